using ScenarioPrism.NumPy;
using ScenarioPrism.Studies;

namespace ScenarioPrism.Perception;

/// <summary>Streams a NumPy array. Its last index runs along a row, so an array of matrices gives them one under another.</summary>
internal sealed class ArrayRecords : Records
{
    private readonly NpzArchive archive;
    private readonly NpyArray array;
    private readonly double[] row;

    private ArrayRecords(TableSpec spec, NpzArchive archive, NpyArray array)
        : base(spec.Path)
    {
        Count = array.Shape.Count > 1 ? array.Shape[^1] : 1;
        archive.Limits.Check(Limit.TableCells, Count, spec.At, $"a row of '{spec.Path}'");
        (this.archive, this.array, row) = (archive, array, new double[Count]);
    }

    public override bool IsBare => true;

    public override (long Done, long All) Progress => ((long)Line * Count, array.Count);

    public override ReadOnlySpan<char> this[int column] => row[column].ToText();

    public static Records Open(TableSpec spec, Limits limits)
    {
        var archive = NpzArchive.Open(spec.Path, spec.At, limits);
        try
        {
            return new ArrayRecords(spec, archive, archive.Read(spec.Array, "add 'array: NAME'"));
        }
        catch
        {
            archive.Dispose();
            throw;
        }
    }

    public override void Dispose() => archive.Dispose();

    protected override bool Advance()
    {
        if ((long)Line * Count >= array.Count)
        {
            return false;
        }

        array.ReadNext<double>(row);
        Line++;
        return true;
    }
}
