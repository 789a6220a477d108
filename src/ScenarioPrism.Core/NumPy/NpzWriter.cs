using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text;

namespace ScenarioPrism.NumPy;

/// <summary>Writes arrays in C order, as <c>numpy.savez</c> does. Equal arrays give equal bytes. Disposing ends the archive.</summary>
internal sealed class NpzWriter(Stream stream) : IDisposable
{
    private const int ChunkElements = 1 << 17;

    private readonly ZipArchive zip = new(stream, ZipArchiveMode.Create, leaveOpen: true);

    private static char Order => BitConverter.IsLittleEndian ? '<' : '>';

    public void Add(string name, ReadOnlySpan<int> shape, ReadOnlySpan<double> values) => Add(name, "f8", shape, values, 1);

    public void Add(string name, ReadOnlySpan<int> shape, ReadOnlySpan<float> values) => Add(name, "f4", shape, values, 1);

    public void Add(string name, ReadOnlySpan<int> shape, ReadOnlySpan<long> values) => Add(name, "i8", shape, values, 1);

    public void Add(string name, ReadOnlySpan<int> shape, ReadOnlySpan<string> values)
    {
        Rune[][] texts = [.. values.ToArray().Select(text => text.EnumerateRunes().ToArray())];
        int width = texts.Aggregate(1, (widest, text) => Math.Max(widest, text.Length));
        var padded = new Rune[texts.Length * width];
        for (int i = 0; i < texts.Length; i++)
        {
            texts[i].CopyTo(padded, i * width);
        }

        Add<Rune>(name, $"U{width.ToText()}", shape, padded, width);
    }

    public void Dispose() => zip.Dispose();

    private void Add<T>(string name, string type, ReadOnlySpan<int> shape, ReadOnlySpan<T> values, int perElement)
        where T : struct
    {
        int[] sizes = shape.ToArray();
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.Length, sizes.Aggregate((long)perElement, (count, size) => count * size));
        ZipArchiveEntry entry = zip.CreateEntry(name + ".npy", CompressionLevel.NoCompression);
        entry.LastWriteTime = new DateTimeOffset(1980, 1, 1, 0, 0, 0, TimeSpan.Zero);
        using Stream content = entry.Open();
        new NpyHeader(Order + type, IsFortranOrder: false, sizes).Write(content);

        // Each piece is checksummed and written while it is still in the processor's cache.
        for (; !values.IsEmpty; values = values[Math.Min(values.Length, ChunkElements)..])
        {
            content.Write(MemoryMarshal.AsBytes(values[..Math.Min(values.Length, ChunkElements)]));
        }
    }
}
