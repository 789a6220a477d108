using System.IO.Compression;
using ScenarioPrism.Studies;

namespace ScenarioPrism.Perception;

/// <summary>
/// Unpacks a gzip file, and refuses one that was cut short. <see cref="GZipStream"/> just ends there, which would lose rows unseen.
/// So a small gzip member is fed to it after the file: that comes out whole only if the file's last member was complete.
/// </summary>
internal sealed class CheckedGzipStream : ForwardStream
{
    // Logs pack some tens of times, and a file that is made to fill the machine a thousand times.
    private const int GreatestUsualRatio = 100;

    private static readonly byte[] Marker = "the end."u8.ToArray();

    private readonly Feed feed;
    private readonly GZipStream unpacked;
    private readonly TableSpec spec;
    private readonly Limits limits;
    private bool hasEnded;

    public CheckedGzipStream(Stream file, TableSpec spec, Limits limits)
    {
        (feed, this.spec, this.limits) = (new Feed(file), spec, limits);
        unpacked = new GZipStream(feed, CompressionMode.Decompress);
    }

    protected override int ReadMore(Span<byte> buffer)
    {
        try
        {
            // GZipStream asks for more input only once it has given all that the earlier input holds.
            int count = hasEnded ? 0 : unpacked.Read(buffer);
            if (hasEnded || (count > 0 && !feed.IsPastFile))
            {
                limits.Check(Limit.Archive, Position > GreatestUsualRatio * feed.Position ? Position : 0, spec.At, $"'{spec.Path}'");
                return count;
            }

            byte[] rest = new byte[Marker.Length + 1];
            byte[] end = [.. buffer[..count], .. rest[..unpacked.ReadAtLeast(rest, rest.Length, throwOnEndOfStream: false)]];
            hasEnded = true;
            return end.SequenceEqual(Marker) ? 0 : throw Damaged();
        }
        catch (InvalidDataException)
        {
            throw Damaged();
        }
    }

    protected override void Dispose(bool disposing)
    {
        unpacked.Dispose();
        feed.Dispose();
        base.Dispose(disposing);
    }

    private InputException Damaged() =>
        new(new SourcePosition(spec.Path), "this gzip file is cut short or damaged, so rows may be missing", "copy or pack it again");

    private sealed class Feed(Stream file) : ForwardStream
    {
        private MemoryStream? member;

        public bool IsPastFile => member is not null;

        protected override int ReadMore(Span<byte> buffer) =>
            member is null && file.Read(buffer) is int count and > 0 ? count : (member ??= PackedMarker()).Read(buffer);

        protected override void Dispose(bool disposing)
        {
            file.Dispose();
            member?.Dispose();
            base.Dispose(disposing);
        }

        private static MemoryStream PackedMarker()
        {
            var packed = new MemoryStream();
            using (var packer = new GZipStream(packed, CompressionLevel.NoCompression, leaveOpen: true))
            {
                packer.Write(Marker);
            }

            packed.Position = 0;
            return packed;
        }
    }
}
