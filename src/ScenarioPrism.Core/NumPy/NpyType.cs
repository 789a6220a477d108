using System.Globalization;
using System.Numerics;
using System.Runtime.InteropServices;

namespace ScenarioPrism.NumPy;

/// <summary>A plain NumPy dtype.</summary>
/// <param name="Kind">NumPy's letter: <c>f</c>, <c>i</c>, <c>u</c>, <c>b</c>, or <c>U</c> and <c>S</c> for text.</param>
/// <param name="Size">The bytes in one element.</param>
/// <param name="IsSwapped">Whether its byte order is not this machine's.</param>
internal sealed record NpyType(char Kind, int Size, bool IsSwapped)
{
    private const int LongestText = 1 << 16;

    public bool IsText => Kind is 'U' or 'S';

    /// <summary>The type that a descriptor such as <c>&lt;f8</c> names; null for objects, records, dates and complex numbers.</summary>
    public static NpyType? Parse(string descriptor)
    {
        if (descriptor is not [('<' or '>' or '|' or '=') and var order, var kind, .. var digits]
            || !int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out int size))
        {
            return null;
        }

        return (kind, size) is ('f', 2 or 4 or 8) or ('i' or 'u', 1 or 2 or 4 or 8) or ('b', 1) or ('U' or 'S', >= 1 and <= LongestText)
            ? new NpyType(kind, kind == 'U' ? 4 * size : size, order == (BitConverter.IsLittleEndian ? '>' : '<'))
            : null;
    }

    /// <summary>Puts elements into this machine's byte order.</summary>
    public void Unswap(Span<byte> elements)
    {
        int word = Kind == 'U' ? 4 : Kind == 'S' ? 1 : Size;
        for (int i = 0; IsSwapped && i < elements.Length; i += word)
        {
            elements.Slice(i, word).Reverse();
        }
    }

    /// <summary>Converts numeric elements that are in this machine's byte order.</summary>
    public void Convert<T>(ReadOnlySpan<byte> elements, Span<T> numbers)
        where T : struct, INumberBase<T>
    {
        switch (Kind, Size)
        {
            case ('f', 8): Convert<double, T>(elements, numbers); break;
            case ('f', 4): Convert<float, T>(elements, numbers); break;
            case ('f', _): Convert<Half, T>(elements, numbers); break;
            case ('i', 8): Convert<long, T>(elements, numbers); break;
            case ('i', 4): Convert<int, T>(elements, numbers); break;
            case ('i', 2): Convert<short, T>(elements, numbers); break;
            case ('i', _): Convert<sbyte, T>(elements, numbers); break;
            case (_, 8): Convert<ulong, T>(elements, numbers); break;
            case (_, 4): Convert<uint, T>(elements, numbers); break;
            case (_, 2): Convert<ushort, T>(elements, numbers); break;
            default: Convert<byte, T>(elements, numbers); break;
        }
    }

    /// <summary>Converts elements of one known type.</summary>
    public static void Convert<TFrom, TTo>(ReadOnlySpan<byte> elements, Span<TTo> numbers)
        where TFrom : struct, INumberBase<TFrom>
        where TTo : struct, INumberBase<TTo>
    {
        ReadOnlySpan<TFrom> stored = MemoryMarshal.Cast<byte, TFrom>(elements);
        for (int i = 0; i < stored.Length; i++)
        {
            numbers[i] = TTo.CreateTruncating(stored[i]);
        }
    }
}
