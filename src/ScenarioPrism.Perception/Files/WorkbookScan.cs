using System.IO.Compression;
using System.Xml;
using ScenarioPrism.Studies;

namespace ScenarioPrism.Perception;

/// <summary>Looks inside an <c>.xlsx</c> file for what ExcelDataReader does not tell.</summary>
internal static class WorkbookScan
{
    /// <summary>
    /// Refuses a workbook that is too large, and gives the names, such as <c>B7</c>, of the cells on any sheet that hold an
    /// error or a formula with no value. The reader shows those as empty, so a row of them would be dropped unseen.
    /// </summary>
    public static HashSet<string> FailedCells(TableSpec spec, Stream stream, Limits limits)
    {
        using var archive = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true);
        limits.Check(Limit.Archive, archive.Entries.Sum(entry => (double)entry.Length), spec.At, $"'{spec.Path}'");
        HashSet<string> failed = [];
        foreach (ZipArchiveEntry entry in archive.Entries.Where(entry => entry.Name.EndsWith(".xml", StringComparison.OrdinalIgnoreCase)))
        {
            // Sheets are streamed, but strings and styles are held whole.
            if (!entry.FullName.Contains("worksheets", StringComparison.OrdinalIgnoreCase))
            {
                limits.Check(Limit.FileSize, entry.Length, spec.At, $"the text in '{spec.Path}'");
                continue;
            }

            foreach (string cell in FailedCells(entry))
            {
                failed.Add(cell);
                limits.Check(Limit.TableCells, failed.Count, spec.At, "the number of failed formulas");
            }
        }

        return failed;
    }

    private static IEnumerable<string> FailedCells(ZipArchiveEntry sheet)
    {
        using var xml = XmlReader.Create(sheet.Open(), new XmlReaderSettings { CloseInput = true, IgnoreWhitespace = true });
        (string? name, string? type, bool hasFormula, bool hasValue) = (null, null, false, false);
        for (string element = ""; xml.Read();)
        {
            if (xml.NodeType == XmlNodeType.Element && (element = xml.LocalName) == "c")
            {
                (name, type, hasFormula, hasValue) = (xml.GetAttribute("r"), xml.GetAttribute("t"), false, false);
            }

            hasFormula |= element == "f";
            hasValue |= element == "v" && xml.NodeType == XmlNodeType.Text;
            if (xml is { NodeType: XmlNodeType.EndElement, LocalName: "c" } && name is not null
                && (type == "e" || (hasFormula && !hasValue && type != "str")))
            {
                yield return name;
            }
        }
    }
}
