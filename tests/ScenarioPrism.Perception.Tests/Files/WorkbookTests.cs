using System.IO.Compression;
using System.Text.RegularExpressions;
using ClosedXML.Excel;
using OpenMcdf;

namespace ScenarioPrism.Perception.Tests;

/// <summary>What a workbook can hide behind an empty cell or a 0. The counts are synthetic.</summary>
public sealed class WorkbookTests : IDisposable
{
    private const string Sheet = "xl/worksheets/sheet1.xml";

    private readonly Bench bench = new() { Declarations = "state: {lamp: 0..1}\nestimate: {lamp_est: 0..1}" };

    public void Dispose() => bench.Dispose();

    [Fact]
    public void A_failed_cell_on_another_sheet_is_no_fault_of_this_one()
    {
        bench.SaveWorkbook(("notes", "\n\n#N/A,#N/A"), ("runs", "lamp,lamp_est\n0,0\n\n0,0"));
        Assert.Equal("0>0:2", Read("{file: t.xlsx, sheet: runs}"));
    }

    [Fact]
    public void A_row_of_errors_is_refused_though_no_cell_says_where_it_is()
    {
        bench.SaveWorkbook(("runs", "lamp,lamp_est\n0,0\n0,0\n#N/A,#N/A\n1,1"));
        Edit(Sheet, xml => Regex.Replace(xml, " r=\"[A-Z]*[0-9]+\"", ""));
        Assert.Contains("t.xlsx:4:1: lamp is '#ERROR'", bench.Refusal(() => Read()));
    }

    [Theory]
    [InlineData(0x0205, "2A01")]
    [InlineData(0x0006, "02002A000000FFFF0000000000000000")]
    public void A_row_of_errors_in_an_old_workbook_is_refused(int type, string error)
    {
        static byte[] Record(int type, string hex) =>
            [(byte)type, (byte)(type >> 8), (byte)(hex.Length / 2), 0, .. Convert.FromHexString(hex)];
        static byte[] Cell(int type, int row, int column, string hex) => Record(type, $"{row:X2}00{column:X2}000000{hex}");
        const string Start = "0006{0}000000000000000000000000";
        byte[] one = [.. Enumerable.Range(0, 2).SelectMany(column => Cell(0x0203, 0, column, "000000000000F03F"))];
        using (var storage = RootStorage.Create(bench.Files.PathOf("t.xls")))
        using (CfbStream book = storage.CreateStream("Workbook"))
        {
            // The globals take 20 + 13 + 4 bytes, and the sheet starts after them.
            book.Write([.. Record(0x0809, Start.Replace("{0}", "0500")), .. Record(0x0085, "250000000000010061"), .. Record(0x000A, "")]);
            book.Write([.. Record(0x0809, Start.Replace("{0}", "1000")), .. one, .. Cell(type, 1, 0, error), .. Record(0x000A, "")]);
            book.Write(new byte[4096]);
        }

        Assert.Contains(
            "t.xls:2:1: lamp is '#ERROR'", bench.Refusal(() => Read("{file: t.xls, header: false, columns: {lamp: 1, lamp_est: 2}}")));
    }

    [Fact]
    public void A_formulas_0_is_trusted_only_if_the_workbook_was_calculated()
    {
        bench.SaveWorkbook(("runs", "lamp,lamp_est,count\n0,0,50\n0,1,777"));
        Edit(Sheet, xml => xml.Replace("<x:v>777</x:v>", "<x:f>SUM(E1:E9)</x:f><x:v>0</x:v>"));
        Assert.Equal("0>0:50", Read());

        Edit("xl/workbook.xml", xml => xml.Replace("<x:calcPr ", "<x:calcPr fullCalcOnLoad=\"1\" "));
        Assert.Matches("(?s)^t.xlsx:3:3: .*never calculated.*save it first", bench.Refusal(() => Read()));
    }

    [Fact]
    public void Strict_Open_XML_is_named()
    {
        bench.SaveWorkbook(("runs", "lamp,lamp_est\n0,0"));
        Edit("xl/workbook.xml", xml => xml.Replace("schemas.openxmlformats.org/spreadsheetml/2006", "purl.oclc.org/ooxml/spreadsheetml"));
        Assert.Contains("Strict Open XML", bench.Refusal(() => Read()));
    }

    [Theory]
    [InlineData("lamp,lamp_est,count\n0,0,9\n,1,2\n1,0,4\n,1,", "A2:A3 A4:A5 C4:C5", "0>0:9 0>1:2 1>0:4 1>1:4", "")]
    [InlineData("Trial of March\nlamp,lamp_est\n1,\n1,1", "A1:B1 A3:B3", "1>1:2", "")]
    [InlineData("lamp,lamp_est\n0,0\n,\n,1", "A2:A4 B2:B3", "0>0:2 0>1:1", "")]
    [InlineData("lamp,lamp_est,count\n0,0,9\n,,\n0,1,2", "A2:A3 B2:B3 C2:C3", "0>0:9 0>1:2", "")]
    [InlineData("lamp,lamp_est\n0,0\n,\n0,1", "A2:A3 B2:B3", "0>0:1 0>1:1", "empty-rows")]
    public void Merged_cells_repeat_their_value_but_a_tall_row_is_one_row(string csv, string merged, string counts, string warning)
    {
        bench.SaveWorkbook(("runs", csv));
        using (var workbook = new XLWorkbook(bench.Files.PathOf("t.xlsx")))
        {
            Array.ForEach(merged.Split(' '), range => workbook.Worksheet(1).Range(range).Merge());
            workbook.Save();
        }

        Assert.Equal((counts, warning), (Read(), string.Concat(bench.Codes)));
    }

    private string Read(string table = "t.xlsx") => Bench.Show(bench.Table(table));

    private void Edit(string part, Func<string, string> change)
    {
        using ZipArchive zip = ZipFile.Open(bench.Files.PathOf("t.xlsx"), ZipArchiveMode.Update);
        using Stream stream = zip.GetEntry(part)!.Open();
        string before = new StreamReader(stream, leaveOpen: true).ReadToEnd();
        Assert.NotEqual(before, change(before));
        stream.SetLength(0);
        stream.Write(System.Text.Encoding.UTF8.GetBytes(change(before)));
    }
}
