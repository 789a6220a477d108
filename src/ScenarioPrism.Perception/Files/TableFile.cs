using System.IO.Compression;
using ScenarioPrism.NumPy;
using ScenarioPrism.Studies;

namespace ScenarioPrism.Perception;

/// <summary>Opens a table by its content, whatever its name ends in.</summary>
internal static class TableFile
{
    private const string Workbook = "an Excel workbook";

    /// <param name="spec">The file, and its sheet or array.</param>
    /// <param name="work">Bounds what an archive may unpack to.</param>
    /// <param name="isExpected">True of the cells that the caller looks for. They tell the separator, or the sheet.</param>
    public static Records Open(TableSpec spec, WorkContext work, Func<string, bool> isExpected)
    {
        var source = new ByteSource(spec, work.Limits);
        string? format = BinaryFormat.Of(source.Start) switch
        {
            string packed when source.IsPacked => throw new InputException(
                spec.At, $"'{spec.Path}' holds {packed}, and only text is read through gzip", "unpack it first"),
            BinaryFormat.Zip => WhatZipHolds(source),
            BinaryFormat.Compound => Workbook,
            var other => other,
        };
        if (spec.Sheet is not null && format != Workbook)
        {
            throw new InputException(spec.At, $"'{spec.Path}' is not a workbook, so it has no sheets", "remove 'sheet'");
        }

        if (spec.Array is not null && format != BinaryFormat.NumPy)
        {
            throw new InputException(spec.At, $"'{spec.Path}' is not a NumPy file, so it has no arrays", "remove 'array'");
        }

        return format switch
        {
            Workbook => source.Use(stream => WorkbookRecords.Open(spec, stream, work.Limits, isExpected)),
            BinaryFormat.Parquet => ParquetRecords.Open(spec, work.Limits),
            BinaryFormat.NumPy => ArrayRecords.Open(spec, work.Limits),
            null when JsonLinesRecords.Fits(source) => new JsonLinesRecords(source, work),
            null when spec is TableSpec.Matrix && PrintedRecords.Fits(source) => new PrintedRecords(source),
            null => source.Use(stream => new TextRecords(source, stream, isExpected)),
            _ => throw new InputException(
                spec.At,
                $"'{spec.Path}' is {format}, which is not read as a table",
                "unpack or export it as CSV, JSON Lines, Parquet, .xlsx or .npy; text may be packed with gzip"),
        };
    }

    private static string WhatZipHolds(ByteSource source)
    {
        using Stream stream = source.Open();
        try
        {
            using var zip = new ZipArchive(stream, ZipArchiveMode.Read);
            bool Has(string end) => zip.Entries.Any(entry => entry.FullName.EndsWith(end, StringComparison.OrdinalIgnoreCase));
            return Has("workbook.xml") ? Workbook
                : Has("workbook.bin") ? "an Excel binary workbook (.xlsb)"
                : Has(".npy") ? BinaryFormat.NumPy
                : Has("content.xml") ? "an OpenDocument file (.ods)"
                : Has("data.pkl") ? "a PyTorch file"
                : Has(".iwa") ? "an Apple Numbers file"
                : Has("word/document.xml") ? "a Word document"
                : BinaryFormat.Zip;
        }
        catch (Exception fault) when (NpzArchive.IsDamage(fault))
        {
            throw new InputException(
                new SourcePosition(source.Path), "this is a damaged ZIP archive, so not a readable Excel workbook or .npz",
                "save it again");
        }
    }
}
