using System.Globalization;
using System.Text;
using Parquet.Data;
using Parquet.Schema;

namespace ScenarioPrism.Perception;

/// <summary>One column of a row group, with each value as the text that a CSV export would hold. Rows are asked for in order.</summary>
internal abstract class ParquetColumn : IDisposable
{
    private delegate ReadOnlySpan<char> Format<T>(T value, Span<char> room);

    /// <summary>Stands for a column with a list in each row, which no variable can take.</summary>
    public static ParquetColumn OfLists { get; } = new Opaque("[...]");

    /// <summary>The cell of a row, from 0. It is valid until the next is asked for.</summary>
    public abstract ReadOnlySpan<char> this[int row] { get; }

    public static ParquetColumn Of(RawColumnData raw, DataField field, int rows)
    {
        Typed<T> Formatted<T>(RawColumnData<T> data, Format<T> format)
            where T : struct => new(data, field.MaxDefinitionLevel, rows, format);
        return raw switch
        {
            RawColumnData<long> data => Formatted(data, Plain),
            RawColumnData<int> data => Formatted(data, Plain),
            RawColumnData<short> data => Formatted(data, Plain),
            RawColumnData<sbyte> data => Formatted(data, Plain),
            RawColumnData<ulong> data => Formatted(data, Plain),
            RawColumnData<uint> data => Formatted(data, Plain),
            RawColumnData<ushort> data => Formatted(data, Plain),
            RawColumnData<byte> data => Formatted(data, Plain),
            RawColumnData<double> data => Formatted(data, Plain),
            RawColumnData<float> data => Formatted(data, Plain),
            RawColumnData<Half> data => Formatted(data, Plain),
            RawColumnData<decimal> data => Formatted(data, Plain),
            RawColumnData<Guid> data => Formatted(data, Plain),
            RawColumnData<TimeSpan> data => Formatted(data, Plain),
            RawColumnData<bool> data => Formatted(data, (value, _) => value ? "true" : "false"),
            RawColumnData<DateTime> data => Formatted(data, (value, _) => Cells.Of(value)),
            RawColumnData<DateOnly> data => Formatted(data, (value, _) => Cells.Of(value.ToDateTime(TimeOnly.MinValue))),
            RawColumnData<ReadOnlyMemory<char>> data => Formatted(data, (value, _) => value.Span.Trim()),
            RawColumnData<ReadOnlyMemory<byte>> data => Formatted(data, (value, _) => IsText(value.Span) ? Decode(value.Span) : "(...)"),
            _ => new Opaque("(...)"),
        };
    }

    public abstract void Dispose();

    private static bool IsText(ReadOnlySpan<byte> bytes) =>
        System.Text.Unicode.Utf8.IsValid(bytes) && !bytes.ContainsAnyInRange((byte)0, (byte)31);

    private static string Decode(ReadOnlySpan<byte> bytes) => Encoding.UTF8.GetString(bytes).Trim();

    private static ReadOnlySpan<char> Plain<T>(T value, Span<char> room)
        where T : ISpanFormattable
    {
        value.TryFormat(room, out int length, default, CultureInfo.InvariantCulture);
        return room[..length];
    }

    private sealed class Opaque(string text) : ParquetColumn
    {
        public override ReadOnlySpan<char> this[int row] => text;

        public override void Dispose()
        {
        }
    }

    // Parquet stores no value for a null. A row has one if its definition level is the greatest.
    private sealed class Typed<T> : ParquetColumn
        where T : struct
    {
        private readonly RawColumnData<T> data;
        private readonly int definedLevel;
        private readonly Format<T> format;
        private readonly char[] room = new char[64];
        private int rowsPassed;
        private int valuesPassed;

        public Typed(RawColumnData<T> data, int definedLevel, int rows, Format<T> format)
        {
            (this.data, this.definedLevel, this.format) = (data, definedLevel, format);
            if (data.Values.Length < (definedLevel == 0 ? rows : data.DefinitionLevels[..rows].Count(definedLevel)))
            {
                throw new InvalidDataException();
            }
        }

        public override ReadOnlySpan<char> this[int row]
        {
            get
            {
                if (definedLevel == 0)
                {
                    return format(data.Values[row], room);
                }

                ReadOnlySpan<int> levels = data.DefinitionLevels;
                valuesPassed += levels[rowsPassed..row].Count(definedLevel);
                rowsPassed = row;
                return levels[row] == definedLevel ? format(data.Values[valuesPassed], room) : [];
            }
        }

        public override void Dispose() => data.Dispose();
    }
}
