using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using ScenarioPrism.Studies;

namespace ScenarioPrism.Perception;

/// <summary>Streams one sheet of an Excel workbook.</summary>
internal sealed class WorkbookRecords : Records
{
    // A workbook's strings are held in memory, at several times their size in the file.
    private const string SharedStrings = "sharedStrings";

    private readonly IExcelDataReader reader;

    private WorkbookRecords(string path, IExcelDataReader reader)
        : base(path) => this.reader = reader;

    public override char? Separator => null;

    public override (long Done, long All) Progress => (Line, Math.Max(Line, reader.RowCount));

    public override ReadOnlySpan<char> this[int column] => reader.GetValue(column) switch
    {
        null => "",
        double number => number.ToText(),
        DateTime date => date.ToString(date.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture),
        var other => Convert.ToString(other, CultureInfo.InvariantCulture).AsSpan().Trim(),
    };

    public static Records Open(TableSpec spec, Stream stream, Limits limits) => Guarded(spec.Path, () =>
    {
        CheckSize(spec, stream, limits);
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        IExcelDataReader reader = ExcelReaderFactory.CreateReader(stream);
        int sheet = FindSheet(spec, reader);
        reader.Reset();
        for (int i = 0; i < sheet; i++)
        {
            reader.NextResult();
        }

        return new WorkbookRecords(spec.Path, reader);
    });

    public override void Dispose() => reader.Dispose();

    protected override bool Advance()
    {
        bool found = Guarded(Path, reader.Read);
        (Line, Count) = (Line + 1, reader.FieldCount);
        return found;
    }

    private static void CheckSize(TableSpec spec, Stream stream, Limits limits)
    {
        if (stream.ReadByte() == 'P')
        {
            using var archive = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true);
            limits.Check(Limit.Archive, archive.Entries.Sum(entry => (double)entry.Length), spec.At, $"'{spec.Path}'");
            foreach (ZipArchiveEntry entry in archive.Entries.Where(entry => entry.Name.Contains(SharedStrings, StringComparison.OrdinalIgnoreCase)))
            {
                limits.Check(Limit.FileSize, entry.Length, spec.At, $"the text in '{spec.Path}'");
            }
        }

        stream.Position = 0;
    }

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
