using System.IO.Hashing;

namespace ScenarioPrism.NumPy;

/// <summary>Counts and checksums what is read through it, since .NET does not check a zip entry's CRC-32 itself.</summary>
internal sealed class Checksummed(Stream inner, bool isSummed) : ForwardStream
{
    private readonly Crc32 crc = new();

    public uint Checksum => crc.GetCurrentHashAsUInt32();

    protected override int ReadMore(Span<byte> buffer)
    {
        int count = inner.Read(buffer);
        crc.Append(buffer[..(isSummed ? count : 0)]);
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        inner.Dispose();
        base.Dispose(disposing);
    }
}
