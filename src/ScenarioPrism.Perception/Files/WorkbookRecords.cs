using System.Globalization;
using System.Text;
using ExcelDataReader;
using ScenarioPrism.Studies;

namespace ScenarioPrism.Perception;

/// <summary>Streams one sheet of an Excel workbook.</summary>
internal sealed class WorkbookRecords : Records
{
    private const double BytesInACell = 16;

    private readonly IExcelDataReader reader;
    private readonly Dictionary<(int Row, int Column), string> failedCells;
    private readonly MergedCells merged;

    private WorkbookRecords(TableSpec spec, IExcelDataReader reader, Dictionary<(int, int), string> failedCells, Limits limits)
        : base(spec.Path)
    {
        // The reader makes up every empty cell before the last, however far away that is. Its count of rows can overflow.
        double bytes = BytesInACell * (uint)reader.RowCount * Math.Max(reader.FieldCount, 4);
        limits.Check(Limit.Archive, bytes, spec.At, $"the sheet '{reader.Name}' of '{spec.Path}', with its empty cells,");
        (this.reader, this.failedCells, merged) = (reader, failedCells, new MergedCells(reader.MergeCells ?? []));
    }

    public override (long Done, long All) Progress => (Line, Math.Max(Line, reader.RowCount));

    public override ReadOnlySpan<char> this[int column] => Own(column) is { Length: > 0 } own ? own : merged[column];

    public static Records Open(TableSpec spec, Stream stream, Limits limits, Func<string, bool> isExpected) => Guarded(spec.Path, () =>
    {
        bool isZip = stream.ReadByte() == 'P';
        if (isZip)
        {
            XlsxScan.Check(spec, limits);
        }

        stream.Position = 0;
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        IExcelDataReader reader = ExcelReaderFactory.CreateReader(stream);
        int sheet = FindSheet(spec, reader, limits, isExpected);
        reader.Reset();
        for (int i = 0; i < sheet; i++)
        {
            reader.NextResult();
        }

        var failedCells = new Dictionary<(int, int), string>();
        foreach ((int row, int column, string text) in isZip ? XlsxScan.FailedCells(spec, reader.Name) : XlsScan.FailedCells(spec, sheet))
        {
            failedCells[(row, column)] = text;
            limits.Check(Limit.TableCells, failedCells.Count, spec.At, "the number of failed formulas");
        }

        return new WorkbookRecords(spec, reader, failedCells, limits);
    });

    public override void Dispose() => reader.Dispose();

    protected override bool Advance()
    {
        while (Guarded(Path, reader.Read))
        {
            (Line, Count) = (Line + 1, reader.FieldCount);
            if (merged.MoveTo(Line - 1, Own, Count))
            {
                return true;
            }

            MergedRows = MergedRows.With(Line);
        }

        return false;
    }

    private string Own(int column) => failedCells.GetValueOrDefault((Line, column)) ?? reader.GetValue(column) switch
    {
        double number => number.ToText(),
        DateTime date => Cells.Of(date),
        var other => Convert.ToString(other, CultureInfo.InvariantCulture)?.Trim() ?? "",
    };

    // With no sheet named, a sheet of notes may stand beside the data, but a second sheet of data may not.
    private static int FindSheet(TableSpec spec, IExcelDataReader reader, Limits limits, Func<string, bool> isExpected)
    {
        List<string> names = [];
        List<int> fitting = [];
        do
        {
            if (spec.Sheet is { } wanted ? Text.Canonical(reader.Name) == Text.Canonical(wanted)
                : StartsWithData(new WorkbookRecords(spec, reader, [], limits), isExpected))
            {
                fitting.Add(names.Count);
            }

            names.Add(reader.Name);
        }
        while (reader.NextResult());

        return fitting.Count == 1 ? fitting[0]
            : spec.Sheet is { } name ? throw new InputException(spec.At, $"'{spec.Path}' has no sheet '{name}'", Names.OneOf(name, names))
            : names.Count == 1 ? 0
            : throw new InputException(spec.At, $"'{spec.Path}' has several sheets", $"add 'sheet'; {Names.OneOf("", names)}");
    }

    private static bool StartsWithData(WorkbookRecords sheet, Func<string, bool> isExpected)
    {
        for (int row = 0; row < MostTitleRows && sheet.Next(); row++)
        {
            if (sheet.Copy().Any(isExpected))
            {
                return true;
            }
        }

        return false;
    }

    // The library reports a damaged file with whatever exception its parser happens to meet.
    private static T Guarded<T>(string path, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception fault) when (fault is not InputException)
        {
            throw new InputException(
                new SourcePosition(path),
                $"this is not a readable Excel workbook: {string.Concat(fault.Message.Where(c => c is >= ' ' and < '\x7F'))}",
                "save it as .xlsx or .csv, with no password");
        }
    }
}
