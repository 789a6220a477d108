using System.IO.Hashing;

namespace ScenarioPrism.NumPy;

/// <summary>Counts and checksums what is read through it, since .NET does not check a zip entry's CRC-32 itself.</summary>
internal sealed class Checksummed(Stream inner, bool isSummed) : Stream
{
    private readonly Crc32 crc = new();
    private long position;

    public uint Checksum => crc.GetCurrentHashAsUInt32();

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => position; set => throw new NotSupportedException(); }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        int count = inner.Read(buffer);
        crc.Append(buffer[..(isSummed ? count : 0)]);
        position += count;
        return count;
    }

    public override void Flush()
    {
    }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        inner.Dispose();
        base.Dispose(disposing);
    }
}
