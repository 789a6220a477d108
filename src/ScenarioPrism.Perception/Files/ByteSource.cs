using System.Text;
using ScenarioPrism.Studies;

namespace ScenarioPrism.Perception;

/// <summary>The bytes of a table's file, unpacked if it is a gzip file. They can be read more than once.</summary>
internal sealed class ByteSource
{
    private const int StartLength = 1 << 18;

    private readonly TableSpec spec;
    private readonly Limits limits;
    private readonly bool isWhole;
    private Stream file = Stream.Null;

    public ByteSource(TableSpec spec, Limits limits)
    {
        (this.spec, this.limits) = (spec, limits);
        Start = ReadStart();
        IsPacked = BinaryFormat.Of(Start) == BinaryFormat.Gzip;
        Start = IsPacked ? ReadStart() : Start;
        isWhole = Start.Length < StartLength;
    }

    public string Path => spec.Path;

    public bool IsPacked { get; }

    /// <summary>The first bytes, by which the format is told.</summary>
    public byte[] Start { get; }

    public Encoding Encoding => field ??= TextEncoding.Detect(Start, isWhole);

    public string StartText => field ??= Encoding.GetString(Start);

    /// <summary>How far into the file the stream that was opened last has come.</summary>
    public (long Done, long All) Progress => (file.Position, file.Length);

    public Stream Open()
    {
        file = InputFile.Open(spec.Path, spec.At);
        return IsPacked ? new CheckedGzipStream(file, spec, limits) : file;
    }

    /// <summary>Opens it for a reader that keeps the stream, and closes it if that reader cannot be made.</summary>
    public Records Use(Func<Stream, Records> read)
    {
        Stream stream = Open();
        try
        {
            return read(stream);
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    /// <summary>All of it as text.</summary>
    public string ReadText()
    {
        using Stream stream = Open();
        using var bytes = new MemoryStream();
        byte[] chunk = new byte[1 << 16];
        for (int count; (count = stream.Read(chunk)) > 0;)
        {
            limits.Check(Limit.FileSize, bytes.Length + count, spec.At, $"'{spec.Path}'");
            bytes.Write(chunk, 0, count);
        }

        return Encoding.GetString(bytes.GetBuffer(), 0, (int)bytes.Length).ReplaceLineEndings("\n");
    }

    private byte[] ReadStart()
    {
        using Stream stream = Open();
        byte[] start = new byte[stream.CanSeek ? Math.Min(stream.Length, StartLength) : StartLength];
        return start[..stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
    }
}
