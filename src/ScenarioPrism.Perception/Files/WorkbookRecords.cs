using System.Globalization;
using System.Text;
using ExcelDataReader;
using ScenarioPrism.Studies;

namespace ScenarioPrism.Perception;

/// <summary>Streams one sheet of an Excel workbook.</summary>
internal sealed class WorkbookRecords : Records
{
    private readonly IExcelDataReader reader;
    private readonly HashSet<string> failedCells;

    private WorkbookRecords(string path, IExcelDataReader reader, HashSet<string> failedCells)
        : base(path) => (this.reader, this.failedCells) = (reader, failedCells);

    public override char? Separator => null;

    public override (long Done, long All) Progress => (Line, Math.Max(Line, reader.RowCount));

    public override ReadOnlySpan<char> this[int column] => reader.GetValue(column) switch
    {
        null => failedCells.Count > 0 && failedCells.Contains(Letters(column) + Line.ToText()) ? "#ERROR" : "",
        double number => number.ToText(),
        DateTime date => date.ToString(date.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture),
        var other => Convert.ToString(other, CultureInfo.InvariantCulture).AsSpan().Trim(),
    };

    public static Records Open(TableSpec spec, Stream stream, Limits limits) => Guarded(spec.Path, () =>
    {
        HashSet<string> failedCells = stream.ReadByte() == 'P' ? WorkbookScan.FailedCells(spec, stream, limits) : [];
        stream.Position = 0;
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        IExcelDataReader reader = ExcelReaderFactory.CreateReader(stream);
        int sheet = FindSheet(spec, reader);
        reader.Reset();
        for (int i = 0; i < sheet; i++)
        {
            reader.NextResult();
        }

        return new WorkbookRecords(spec.Path, reader, failedCells);
    });

    public override void Dispose() => reader.Dispose();

    protected override bool Advance()
    {
        bool found = Guarded(Path, reader.Read);
        (Line, Count) = (Line + 1, reader.FieldCount);
        return found;
    }

    private static string Letters(int column) => (column < 26 ? "" : Letters((column / 26) - 1)) + (char)('A' + (column % 26));

    private static int FindSheet(TableSpec spec, IExcelDataReader reader)
    {
        List<(string Name, bool IsFilled)> sheets = [];
        do
        {
            sheets.Add((reader.Name, reader.FieldCount > 0));
        }
        while (reader.NextResult());

        if (spec.Sheet is { } name)
        {
            return sheets.FindIndex(sheet => sheet.Name.Trim().Equals(name.Trim(), StringComparison.OrdinalIgnoreCase)) is int found and >= 0
                ? found
                : throw new InputException(spec.At, $"'{spec.Path}' has no sheet '{name}'", Names.OneOf(name, sheets.Select(sheet => sheet.Name)));
        }

        string[] filled = [.. sheets.Where(sheet => sheet.IsFilled).Select(sheet => sheet.Name)];
        return filled.Length <= 1
            ? Math.Max(0, sheets.FindIndex(sheet => sheet.IsFilled))
            : throw new InputException(spec.At, $"'{spec.Path}' has several sheets", $"add 'sheet' with one of: {string.Join(", ", filled)}");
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
            throw new InputException(new SourcePosition(path), $"this is not a readable Excel workbook: {fault.Message}", "save it as .xlsx or .csv, with no password");
        }
    }
}
