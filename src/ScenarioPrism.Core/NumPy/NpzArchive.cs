using System.IO.Compression;

namespace ScenarioPrism.NumPy;

/// <summary>Reads a <c>.npz</c> archive of NumPy arrays, or a <c>.npy</c> file as an archive of one. It never unpickles.</summary>
internal sealed class NpzArchive : IDisposable
{
    /// <summary>What <c>numpy.savez</c> calls an array that was given no name, and so the name of a <c>.npy</c> file's array.</summary>
    public const string Unnamed = "arr_0";

    private const string Suffix = ".npy";

    private readonly string path;
    private readonly ZipArchive? zip;
    private readonly List<IDisposable> opened = [];

    private NpzArchive(string path, SourcePosition at, Limits limits)
    {
        (this.path, At, Limits) = (path, at, limits);
        Stream stream = InputFile.Open(path, at);
        opened.Add(stream);
        try
        {
            zip = stream.ReadByte() == NpyHeader.Magic[0] ? null : new ZipArchive(stream, ZipArchiveMode.Read);
            Names = zip is null
                ? [Unnamed]
                : [.. zip.Entries.Select(entry => entry.FullName).Where(IsArray).Select(name => name[..^Suffix.Length])];
            if (Names.Distinct().Count() < Names.Count)
            {
                throw new InvalidDataException("two of its arrays have one name");
            }
        }
        catch (Exception fault) when (IsDamage(fault))
        {
            Dispose();
            throw Damaged($"'{path}'", fault);
        }
    }

    /// <summary>The arrays, in the file's order.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>Where the file was named.</summary>
    public SourcePosition At { get; }

    public Limits Limits { get; }

    /// <exception cref="InputException">The file is missing, or is not of NumPy arrays.</exception>
    public static NpzArchive Open(string path, SourcePosition namedAt, Limits limits) => new(path, namedAt, limits);

    public static bool IsDamage(Exception fault) =>
        fault is InvalidDataException or IOException or NotSupportedException or ArgumentException;

    /// <summary>An array's shape and type. Its elements are read when they are asked for.</summary>
    /// <exception cref="InputException">There is no such array, or it is damaged, too large, or not of plain numbers or text.</exception>
    public NpyArray Read(string name)
    {
        if (!Names.Contains(name))
        {
            throw new InputException(At, $"'{path}' has no array '{name}'", ScenarioPrism.Names.OneOf(name, Names));
        }

        ZipArchiveEntry? entry = zip?.GetEntry(name + Suffix);
        string called = entry is null ? $"'{path}'" : $"the array '{name}' in '{path}'";
        if (entry is not null && entry.Length != entry.CompressedLength)
        {
            Limits.Check(Limit.Archive, entry.Length, At, called);
        }

        try
        {
            Stream stream = entry?.Open() ?? InputFile.Open(path, At);
            opened.Add(stream);
            var array = new NpyArray(this, called, stream, entry?.Length ?? stream.Length, entry?.Crc32);
            opened.Add(array);
            return array;
        }
        catch (Exception fault) when (IsDamage(fault))
        {
            throw Damaged(called, fault);
        }
    }

    /// <summary>The named array, or with no name the only one. <paramref name="howToName"/> is the remedy if there are several.</summary>
    public NpyArray Read(string? name, string howToName) => Read(name ?? (Names is [var only] ? only : throw new InputException(
        At, $"'{path}' does not hold exactly one array", $"{howToName}; {ScenarioPrism.Names.OneOf("", Names)}")));

    public InputException Damaged(string what, Exception fault) =>
        new(At, $"{what} is damaged, or is not NumPy data: {fault.Message}", "save it again with numpy.save or numpy.savez");

    public void Dispose()
    {
        zip?.Dispose();
        opened.ForEach(item => item.Dispose());
    }

    private static bool IsArray(string entry) => entry.EndsWith(Suffix, StringComparison.Ordinal);
}
