using System.Buffers.Binary;

namespace ScenarioPrism.Perception;

/// <summary>
/// Walks a Parquet file's footer, which is in Thrift's compact protocol, without reading any meaning into it. Parquet.Net trusts the
/// footer: it never returns from one that ends inside a number, and it follows any depth of nesting and any length of list.
/// </summary>
internal sealed class ParquetFooter(byte[] bytes)
{
    private const int Deepest = 64;
    private const int Longest = 1 << 28;
    private const int Struct = 12;

    private int next;

    /// <summary>Whether one whole structure stands before the last 8 bytes, which give its length and the format's mark.</summary>
    public static bool IsWellFormed(Stream file)
    {
        byte[] tail = new byte[8];
        file.Position = file.Length - tail.Length;
        file.ReadExactly(tail);
        int length = BinaryPrimitives.ReadInt32LittleEndian(tail);
        if (length < 0 || length > Math.Min(Longest, file.Length - tail.Length))
        {
            return false;
        }

        byte[] bytes = new byte[length];
        file.Position -= length + tail.Length;
        file.ReadExactly(bytes);
        var footer = new ParquetFooter(bytes);
        return footer.Skip(Struct, depth: 0) && footer.next == length;
    }

    // The types are true, false, a byte, three sizes of whole number, a double, bytes, a list, a set, a map, which no footer has,
    // and a structure.
    private bool Skip(int type, int depth) => depth < Deepest && type switch
    {
        1 or 2 => true,
        3 => Pass(1),
        4 or 5 or 6 => Number() is not null,
        7 => Pass(8),
        8 => Number() is ulong length && Pass(length),
        9 or 10 => SkipList(depth),
        Struct => SkipFields(depth),
        _ => false,
    };

    private bool SkipList(int depth)
    {
        if (Byte() is not byte head || (head >> 4 < 15 ? (ulong)(head >> 4) : Number()) is not ulong count)
        {
            return false;
        }

        // In a list a truth takes a byte.
        int type = (head & 15) is 1 or 2 ? 3 : head & 15;
        while (count > 0 && Skip(type, depth + 1))
        {
            count--;
        }

        return count == 0;
    }

    private bool SkipFields(int depth)
    {
        for (byte? head; (head = Byte()) != 0;)
        {
            // A field's number is a step from the last one's, or follows in full.
            if (head is not byte field || (field >> 4 == 0 && Number() is null) || !Skip(field & 15, depth + 1))
            {
                return false;
            }
        }

        return true;
    }

    private ulong? Number()
    {
        ulong number = 0;
        for (int shift = 0; shift < 64 && Byte() is byte part; shift += 7)
        {
            number |= (ulong)(part & 0x7F) << shift;
            if (part < 0x80)
            {
                return number;
            }
        }

        return null;
    }

    private byte? Byte() => next < bytes.Length ? bytes[next++] : null;

    private bool Pass(ulong count)
    {
        bool fits = count <= (ulong)(bytes.Length - next);
        next += fits ? (int)count : 0;
        return fits;
    }
}
