using System.Globalization;
using System.IO.Compression;
using System.Xml;
using ScenarioPrism.Studies;

namespace ScenarioPrism.Perception;

/// <summary>Looks inside an <c>.xlsx</c> file for what ExcelDataReader does not tell.</summary>
internal static class XlsxScan
{
    /// <summary>Refuses a workbook that is too large, or of a kind in which the reader would see no sheets.</summary>
    public static void Check(TableSpec spec, Limits limits)
    {
        using ZipArchive archive = Open(spec);
        limits.Check(Limit.Archive, archive.Entries.Sum(entry => (double)entry.Length), spec.At, $"'{spec.Path}'");

        // Sheets are streamed, but strings and styles are held whole.
        foreach (ZipArchiveEntry entry in archive.Entries.Where(entry => entry.Name.EndsWith(".xml", StringComparison.OrdinalIgnoreCase)
            && !entry.FullName.Contains("worksheets", StringComparison.OrdinalIgnoreCase)))
        {
            limits.Check(Limit.FileSize, entry.Length, spec.At, $"the text in '{spec.Path}'");
        }

        if (Elements(archive, "workbook.xml").Take(1).Any(xml => xml.NamespaceURI.Contains("purl.oclc.org", StringComparison.Ordinal)))
        {
            throw new InputException(
                spec.At, $"'{spec.Path}' is saved as Strict Open XML, which is not read",
                "save it as an ordinary Excel Workbook, or as CSV");
        }
    }

    /// <summary>
    /// The cells of a sheet that hold an error or a formula with no real value, by row from 1 and column from 0.
    /// The reader shows them as empty or as 0, so they would be dropped or miscounted unseen.
    /// </summary>
    public static IEnumerable<(int Row, int Column, string Text)> FailedCells(TableSpec spec, string sheet)
    {
        using ZipArchive archive = Open(spec);

        // A library that cannot calculate stores 0 for each formula, and asks for a calculation when the file is opened.
        bool isUncalculated = Elements(archive, "workbook.xml")
            .Any(xml => xml.LocalName == "calcPr" && xml.GetAttribute("fullCalcOnLoad") is "1" or "true");
        using XmlReader xml = Read(archive, PartOf(archive, sheet));
        (int row, int column, string? type, bool hasFormula, string? value) = (0, 0, null, false, null);
        for (string element = ""; xml.Read();)
        {
            // The place of a row or a cell may be left out, and is then the next one.
            if (xml.NodeType == XmlNodeType.Element && (element = xml.LocalName) == "row")
            {
                (row, column) = (xml.GetAttribute("r") is string number ? int.Parse(number, CultureInfo.InvariantCulture) : row + 1, -1);
            }
            else if (xml is { NodeType: XmlNodeType.Element, LocalName: "c" })
            {
                column = xml.GetAttribute("r") is string name ? ColumnOf(name) : column + 1;
                (type, hasFormula, value) = (xml.GetAttribute("t"), false, null);
            }

            hasFormula |= element == "f";
            value = element == "v" && xml.NodeType == XmlNodeType.Text ? xml.Value : value;
            if (xml is { NodeType: XmlNodeType.EndElement, LocalName: "c" }
                && (type == "e" || (hasFormula && (value is null ? type != "str" : isUncalculated && value == "0"))))
            {
                yield return (row, column, type == "e" ? Cells.Failed : Cells.Uncalculated);
            }
        }
    }

    private static ZipArchive Open(TableSpec spec) => new(InputFile.Open(spec.Path, spec.At), ZipArchiveMode.Read);

    private static int ColumnOf(string name) =>
        name.TakeWhile(char.IsAsciiLetter).Aggregate(0, (number, letter) => (26 * number) + char.ToUpperInvariant(letter) - 'A' + 1) - 1;

    private static string PartOf(ZipArchive archive, string sheet)
    {
        string? id = Elements(archive, "workbook.xml").Where(xml => xml.LocalName == "sheet" && xml.GetAttribute("name") == sheet)
            .Select(xml => xml.GetAttribute("id", "http://schemas.openxmlformats.org/officeDocument/2006/relationships")).First();
        return Elements(archive, "workbook.xml.rels").Where(xml => xml.GetAttribute("Id") == id)
            .Select(xml => xml.GetAttribute("Target")!).First();
    }

    // A part's name is from the top if it starts with a slash, and else from the workbook's folder.
    private static XmlReader Read(ZipArchive archive, string part)
    {
        string name = part.StartsWith('/') ? part : "/" + part;
        ZipArchiveEntry entry = archive.Entries.OrderBy(entry => entry.FullName.Length)
            .First(entry => ("/" + entry.FullName.Replace('\\', '/')).EndsWith(name, StringComparison.OrdinalIgnoreCase));
        return XmlReader.Create(entry.Open(), new XmlReaderSettings { CloseInput = true, IgnoreWhitespace = true });
    }

    private static IEnumerable<XmlReader> Elements(ZipArchive archive, string part)
    {
        using XmlReader xml = Read(archive, part);
        while (xml.Read())
        {
            if (xml.NodeType == XmlNodeType.Element)
            {
                yield return xml;
            }
        }
    }
}
