using System.Text;

namespace ScenarioPrism.Perception.Tests;

public sealed class SavedFormsTests : IDisposable
{
    private const string Clean = "cte,he,cte_est,count\n0,-1,0,12\n0,-1,2,3\n2,1,2,1500\n";
    private const string Counts = "0,-1>0:12 0,-1>2:3 2,1>2:1500";

    private readonly Bench bench = new();

    public void Dispose() => bench.Dispose();

    [Theory]
    [InlineData(Clean)]
    [InlineData("cte,he,cte_est,count\r\n0,-1,0,12\r\n0,-1,2,3\r\n2,1,2,1500")]
    [InlineData("cte,he,cte_est,count\r0,-1,0,12\r0,-1,2,3\r2,1,2,1500\r\u001A")]
    [InlineData("cte\the\tcte_est\tcount\n0\t-1\t0\t12\n0\t-1\t2\t3\n2\t1\t2\t1500\n")]
    [InlineData("sep=;\ncte;he;cte_est;count\n0,0;-1,0;0,0;12,0\n0,0;-1,0;2,0;3,0\n2,0;1,0;2,0;1500,0\n")]
    [InlineData("\"cte\",\"he\",\"cte_est\",\"count\"\n\"0\",\"-1\",\"0\",\"12\"\n\"0\", \"-1\",\"2\",\"3\"\n\"2\",\"1\",\"2\",\"1500\"\n")]
    [InlineData(" CTE , He,Cte_Est\u00A0,COUNT\n 0 ,\u22121, 0,12 \n0,-1,+2,3\n2,1,2,1500\n")]
    [InlineData("# cte he cte_est count\n0.000e+00  -1.000e+00 0.0 1.200000000000000000e+01\n 0 -1 2. 3\n2 1 2 1.5E3\n")]
    [InlineData("Counts of cte he cte_est, by night\n,,,\n\ncte,he,cte_est,count\n\n0,-1,0,12\n,,,\n0,-1,2,3\n2,1,2,1500\n\n\n")]
    [InlineData(",count,note,cte_est,he,cte,\n0,12,\"a, \"\"b\"\"\nc\",0,-1,0,\n1,3,,2,-1,0,\n2,1500,x;y,2,1,2,\n")]
    [InlineData("cte,he,cte_est,count\n2,1,2,1500\n0,-1,0,5\n1,1,1,0\n\uFEFFcte,he,cte_est,count\n0,-1,2,3\n0,-1,0,7\n")]
    public void A_table_gives_the_same_counts_however_it_is_typed(string text) => Assert.Equal(Counts, bench.Read(text));

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("windows-1252", false)]
    public void A_table_gives_the_same_counts_in_any_encoding(string name, bool marked)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        var encoding = Encoding.GetEncoding(name);
        string text = "cte,he,cte_est,Häufigkeit,Licht\n0,-1,0,12,Dämmerung\n0,-1,2,3,DÄMMERUNG\n1,1,1,1,Tag\n2,1,2,1500,Dämmerung\n";
        bench.Files.Write("t.csv", [.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes(text)]);
        Assert.Equal(Counts, Bench.Show(bench.Table("{file: t.csv, columns: {count: Häufigkeit}, where: {Licht: Dämmerung}}")));
    }

    [Theory]
    [InlineData("cte;cte_est;count\n0;0;1.500\n", "t.csv:2:3: count is '1.500'")]
    [InlineData("cte;cte_est;count\n0;0;12\n0;1;2.000\n", "t.csv:3:3: '2.000' is ambiguous")]
    [InlineData("cte,cte_est,count\n0,0,\"2,000\"\n", "t.csv:2:3: '2,000' is ambiguous")]
    [InlineData("cte;cte_est;count\n0,0;0;2.000\n", "t.csv:2:3: '2.000' has '.' where earlier numbers have ','")]
    public void A_mark_that_may_stand_for_thousands_is_not_guessed_at(string text, string fault) =>
        Assert.StartsWith(fault, bench.Refusal(text));

    [Fact]
    public void An_accent_may_be_a_mark_of_its_own() =>
        Assert.Equal("1>1:1", bench.Read("cte,cte_est,Ho\u0308he\n1,1,e\u0301te\u0301\n0,0,ete\n", "{file: t.csv, where: {Höhe: été}}"));

    [Fact]
    public void Another_cell_can_show_that_a_mark_is_decimal() =>
        Assert.Equal("0>1:2", bench.Read("cte;cte_est;count\n0,000;1,000;2,000\n"));

    [Theory]
    [InlineData("cte,cte_est,note\n0,0,\"open\n1,1,x\n2,2,x\n")]
    [InlineData("cte,cte_est,note\n0,0,\"open\n1,1,x\n2,2,\"shut\"\n")]
    [InlineData("cte,cte_est,note\n0,0,5\" wide\n1,1,x\n2,2,7\" wide\n")]
    public void An_open_quote_swallows_no_rows(string text) => Assert.StartsWith("t.csv:2:3: a stray quote", bench.Refusal(text));

    [Fact]
    public void An_endless_row_is_refused() =>
        Assert.Contains("does not end", bench.Refusal("cte,cte_est\n0," + new string('1', 17_000_000)));

    [Fact]
    public void A_workbook_gives_the_same_counts()
    {
        bench.SaveWorkbook(
            ("Empty", ""), ("Notes", "Read me"), ("Night", ",Results\n\n," + Clean.Replace("\n", "\n,", StringComparison.Ordinal)));
        Assert.Equal(Counts, Bench.Show(bench.Table("t.xlsx")));
    }

    [Fact]
    public void One_of_several_sheets_must_be_named()
    {
        bench.SaveWorkbook(("Day", "cte,cte_est\n1,1"), ("Night", Clean));
        Assert.Contains("Day, Night", bench.Refusal(() => bench.Table("t.xlsx")));
        Assert.Contains("did you mean 'Night'", bench.Refusal(() => bench.Table("{file: t.xlsx, sheet: Nigth}")));
        Assert.Equal(Counts, Bench.Show(bench.Table("{file: t.xlsx, sheet: night}")));
    }

    [Fact]
    public void A_row_of_error_cells_is_not_taken_for_an_empty_one()
    {
        bench.SaveWorkbook(("Day", "cte,cte_est\n1,1\n\n#N/A,#N/A\n2,2"));
        Assert.StartsWith("t.xlsx:4:1:", bench.Refusal(() => bench.Table("t.xlsx")));
    }

    [Fact]
    public void A_workbook_that_unpacks_past_the_limit_is_refused()
    {
        bench.SaveWorkbook(("Day", Clean));
        bench.Work = bench.Work with { Limits = Limits.Default.With("archive", 1000) };
        Assert.Contains("limit 'archive'", bench.Refusal(() => bench.Table("t.xlsx")));
    }

    [Fact]
    public void A_mutated_log_is_read_or_refused() => bench.Fuzz("t.csv", Bench.Mutations(Encoding.UTF8.GetBytes(Clean), 1500), "t.csv");

    [Fact]
    public void A_mutated_workbook_is_read_or_refused()
    {
        bench.SaveWorkbook(("Day", Clean));
        bench.Fuzz("t.xlsx", Bench.Mutations(File.ReadAllBytes(bench.Files.PathOf("t.xlsx")), 200), "t.xlsx");
    }
}
