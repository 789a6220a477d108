using System.Buffers.Binary;
using System.Globalization;
using System.Text;

namespace ScenarioPrism.NumPy;

/// <summary>The start of a <c>.npy</c> file: a Python dictionary with the dtype, the order and the shape.</summary>
internal sealed record NpyHeader(string Descriptor, bool IsFortranOrder, int[] Shape)
{
    private const int Longest = 1 << 16;
    private const int MostDimensions = 64;
    private const int Alignment = 64;

    /// <summary>The bytes before the elements, in a header that was read.</summary>
    public int Length { get; private init; }

    public static ReadOnlySpan<byte> Magic => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    /// <exception cref="InvalidDataException">It is not such a header.</exception>
    public static NpyHeader Read(Stream stream)
    {
        Span<byte> start = stackalloc byte[12];
        start.Clear();
        stream.ReadExactly(start[..10]);
        if (!start.StartsWith(Magic) || start[6] is < 1 or > 3)
        {
            throw new InvalidDataException("it does not start as a NumPy array does");
        }

        int prefix = start[6] == 1 ? 10 : 12;
        stream.ReadExactly(start[10..prefix]);
        uint length = BinaryPrimitives.ReadUInt32LittleEndian(start[8..]);
        byte[] bytes = length <= Longest ? new byte[length] : throw Malformed();
        stream.ReadExactly(bytes);
        string text = Encoding.Latin1.GetString(bytes).Replace('"', '\'').Replace(" ", "", StringComparison.Ordinal);
        string descriptor = text.Contains("'descr':[", StringComparison.Ordinal) ? "records" : Between(text, "'descr':'", "'");
        bool isFortranOrder = Between(text, "'fortran_order':", "e") switch { "Tru" => true, "Fals" => false, _ => throw Malformed() };
        string[] sizes = Between(text, "'shape':(", ")").Split(',', StringSplitOptions.RemoveEmptyEntries);
        return sizes.Length <= MostDimensions
            ? new NpyHeader(descriptor, isFortranOrder, Array.ConvertAll(sizes, ParseSize)) { Length = prefix + bytes.Length }
            : throw Malformed();
    }

    /// <summary>Writes it as NumPy does, padded so that the elements are aligned.</summary>
    public void Write(Stream stream)
    {
        string sizes = string.Join(", ", Shape.Select(size => size.ToText())) + (Shape.Length == 1 ? "," : "");
        string text = $"{{'descr': '{Descriptor}', 'fortran_order': {(IsFortranOrder ? "True" : "False")}, 'shape': ({sizes}), }}";
        text = text.PadRight(((text.Length + 10 + Alignment) / Alignment * Alignment) - 11) + "\n";
        stream.Write([.. Magic, 1, 0, (byte)text.Length, (byte)(text.Length >> 8), .. Encoding.ASCII.GetBytes(text)]);
    }

    // Python 2 wrote a long as 3L.
    private static int ParseSize(string text) =>
        int.TryParse(text.TrimEnd('L'), NumberStyles.None, CultureInfo.InvariantCulture, out int size) ? size : throw Malformed();

    private static string Between(string text, string before, string after) =>
        text.IndexOf(before, StringComparison.Ordinal) is int key and >= 0
        && text.IndexOf(after, key + before.Length, StringComparison.Ordinal) is int end and >= 0
            ? text[(key + before.Length)..end]
            : throw Malformed();

    private static InvalidDataException Malformed() => new("its header is malformed");
}
