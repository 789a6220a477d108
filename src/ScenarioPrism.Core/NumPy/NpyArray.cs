using System.Numerics;
using System.Text;

namespace ScenarioPrism.NumPy;

/// <summary>
/// One array, whose elements are read once, first to last, and always in C order: the last index runs fastest.
/// Its archive must stay open meanwhile, and disposes of it.
/// </summary>
internal sealed class NpyArray : IDisposable
{
    private const int ChunkBytes = 1 << 18;

    private readonly NpyHeader header;
    private readonly NpzArchive archive;
    private readonly string name;
    private readonly uint? checksum;
    private readonly Checksummed source;
    private Stream? reordered;
    private byte[]? chunk;

    /// <param name="archive">Where it is from.</param>
    /// <param name="name">What messages call it.</param>
    /// <param name="stream">The bytes of a <c>.npy</c> file.</param>
    /// <param name="length">Their number, as far as the archive tells the truth.</param>
    /// <param name="checksum">Their CRC-32, if the archive holds one.</param>
    public NpyArray(NpzArchive archive, string name, Stream stream, long length, uint? checksum)
    {
        (this.archive, this.name, this.checksum, source) = (archive, name, checksum, new Checksummed(stream, checksum is not null));
        header = NpyHeader.Read(source);
        Type = NpyType.Parse(header.Descriptor) ?? throw Fault(
            header.Descriptor.EndsWith('O') ? "holds pickled Python objects, which are never loaded" : "is not of plain numbers or text",
            "save it with a dtype such as float64, int64 or str");
        if (header.Shape.Aggregate((double)Type.Size, (bytes, size) => bytes * size) != length - header.Length)
        {
            throw new InvalidDataException("its length does not fit its shape");
        }

        Count = (length - header.Length) / Type.Size;
    }

    public IReadOnlyList<int> Shape => header.Shape;

    /// <summary>The shape as NumPy shows it: <c>(15, 15)</c>.</summary>
    public string ShapeText => $"({string.Join(", ", Shape.Select(size => size.ToText()))}{(Shape.Count == 1 ? "," : "")})";

    public NpyType Type { get; }

    /// <summary>The number of elements.</summary>
    public long Count { get; }

    /// <summary>All the elements. A Boolean is 0 or 1.</summary>
    public double[] ReadDoubles()
    {
        archive.Limits.Check(Limit.Dense, Count, archive.At, name);
        double[] numbers = GC.AllocateUninitializedArray<double>((int)Count);
        ReadNext<double>(numbers);
        return numbers;
    }

    /// <summary>All the elements of an array of text.</summary>
    public string[] ReadStrings()
    {
        if (!Type.IsText)
        {
            throw Fault("holds numbers, not text", "save it as an array of str");
        }

        archive.Limits.Check(Limit.FileSize, (double)Count * Math.Max(Type.Size, 16), archive.At, name);
        Encoding encoding = Type.Kind == 'S' ? Encoding.UTF8 : new UTF32Encoding(!BitConverter.IsLittleEndian, byteOrderMark: false);
        string[] texts = new string[Count];
        for (int i = 0; i < texts.Length; i++)
        {
            texts[i] = encoding.GetString(NextChunk(1)).TrimEnd('\0');
        }

        return texts;
    }

    /// <summary>The next elements, such as a batch of images. Only an array in Fortran order is ever held whole.</summary>
    public void ReadNext<T>(Span<T> numbers)
        where T : struct, INumberBase<T>
    {
        if (Type.IsText)
        {
            throw Fault("holds text, not numbers", "save it with a dtype such as float64");
        }

        while (!numbers.IsEmpty)
        {
            int count = Math.Min(numbers.Length, ChunkBytes / Type.Size);
            Type.Convert(NextChunk(count), numbers);
            numbers = numbers[count..];
        }
    }

    public void Dispose() => source.Dispose();

    private Span<byte> NextChunk(int count)
    {
        chunk ??= new byte[Math.Min(ChunkBytes, Count * Type.Size)];
        Span<byte> elements = chunk.AsSpan(0, count * Type.Size);
        try
        {
            (header.IsFortranOrder && Shape.Count > 1 ? reordered ??= Reorder() : source).ReadExactly(elements);
            if (source.Position == header.Length + (Count * Type.Size) && checksum is { } expected && source.Checksum != expected)
            {
                throw new InvalidDataException("its checksum is wrong");
            }
        }
        catch (Exception fault) when (NpzArchive.IsDamage(fault))
        {
            throw archive.Damaged(name, fault);
        }

        Type.Unswap(elements);
        return elements;
    }

    private MemoryStream Reorder()
    {
        archive.Limits.Check(Limit.Dense, (double)Count * Type.Size / sizeof(double), archive.At, $"{name}, which is in Fortran order,");
        byte[] bytes = Count * Type.Size <= Array.MaxLength
            ? new byte[Count * Type.Size]
            : throw Fault("is too large for Fortran order", "save numpy.ascontiguousarray of it");
        var stored = new BufferedStream(source, ChunkBytes);
        int[] strides = new int[Shape.Count];
        for (int axis = strides.Length - 1, stride = Type.Size; axis >= 0; stride *= Shape[axis--])
        {
            strides[axis] = stride;
        }

        int[] index = new int[Shape.Count];
        for (long i = 0, place = 0; i < Count; i++)
        {
            stored.ReadExactly(bytes, (int)place, Type.Size);
            for (int axis = 0; axis < index.Length; axis++)
            {
                place += strides[axis];
                if (++index[axis] < header.Shape[axis])
                {
                    break;
                }

                (place, index[axis]) = (place - ((long)strides[axis] * index[axis]), 0);
            }
        }

        return new MemoryStream(bytes);
    }

    private InputException Fault(string cause, string remedy) => new(archive.At, $"{name} {cause}", remedy);
}
