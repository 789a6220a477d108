using System.Text;

namespace ScenarioPrism.Perception.Tests;

public sealed class MatrixReaderTests : IDisposable
{
    private const string Matrix = "{matrix: t.csv, rows: he, columns: he_est}";
    private const string Counts = "-1>-1:9 -1>0:1 0>-1:2 0>0:7 0>1:3 1>1:8";

    private readonly Bench bench = new() { Declarations = "state: {cte: 0..2, he: -1..1}\nestimate: {he_est: -1..1}" };

    public void Dispose() => bench.Dispose();

    [Theory]
    [InlineData("9,1,0\n2,7,3\n0,0,8\n")]
    [InlineData("# made by numpy savetxt\n9.000e+00 1.000e+00 0.000e+00\n2.000e+00 7.000e+00 3.000e+00\n0.000e+00 0.000e+00 8.000e+00\n")]
    [InlineData("Night\n\n9,0;1,0;0,0\n2,0;7,0;3,0\n;;\n0,0;0,0;8,0\n")]
    [InlineData(",-1,0,1\n-1,9,1,0\n0,2,7,3\n1,0,0,8\n")]
    [InlineData("he,1,-1,0\n0,3,2,7\n1,8,0,0\n-1,0,9,1\n")]
    [InlineData("-1,0,1\n9,1,0\n2,7,3\n0,0,8\n")]
    [InlineData("-1,9,1,0\n0,2,7,3\n1,0,0,8\n")]
    [InlineData("\"-1\" \"0\" \"1\"\n\"-1\" 9 1 0\n\"0\" 2 7 3\n\"1\" 0 0 8\n")]
    [InlineData(",,predicted\n,true \\ seen,pred -1,pred 0,pred 1,\n,true -1,9,1,0,\n,true 0,2,7,3,\n,true 1,0,0,8,\n")]
    [InlineData("he_est,-1,0,1\nhe,,,\n-1,9,1,0\n0,2,7,3\n1,0,0,8\n")]
    public void A_matrix_gives_the_same_counts_with_or_without_labels(string text) => Assert.Equal(Counts, bench.Read(text, Matrix));

    [Fact]
    public void The_rows_may_be_the_estimates() =>
        Assert.Equal(Counts, bench.Read("9,2,0\n1,7,0\n0,3,8\n", "{matrix: t.csv, rows: he_est, columns: he}"));

    [Fact]
    public void A_workbook_may_hold_it_anywhere()
    {
        bench.SaveWorkbook(("Night", "Results\n\n,,,-1,0,1\n,,-1,9,1,0\n,,0,2,7,3\n,,1,0,0,8"));
        Assert.Equal(Counts, Bench.Show(bench.Table("{matrix: t.xlsx, rows: he, columns: he_est}")));
    }

    [Fact]
    public void Values_that_labels_leave_out_and_rows_of_zeros_have_no_samples() =>
        Assert.Equal("1>0:4 1>1:5", bench.Read(",0,1\n0,0,0\n1,4,5\n", Matrix));

    [Theory]
    [InlineData("0.9,0.1,0\n0,1,0\n0,0.25,0.75\n")]
    [InlineData("90%;10 %;0%\n0;100%;0\n0;25,0%;75%\n")]
    public void Probabilities_stay_exact_and_have_no_total(string text)
    {
        Assert.Equal("-1>-1:0.9 -1>0:0.1 0>0:1 1>0:0.25 1>1:0.75", bench.Read(text, Matrix));
        Assert.All(bench.Table(Matrix).Rows, row => Assert.Null(row.Total));
        Assert.Empty(bench.Warnings);
    }

    [Fact]
    public void Probabilities_that_just_miss_1_are_divided_by_their_sum_with_a_warning()
    {
        const string Third = "0.3333333333333333";
        Assert.Equal("-1>-1:1/3 -1>0:1/3 -1>1:1/3 0>0:1 1>1:1", bench.Read($"{Third},{Third},{Third}\n0,1,0\n0,0,1\n", Matrix));
        Assert.Contains("1 true value(s) miss 1", Assert.Single(bench.Warnings));
    }

    [Theory]
    [InlineData("9,1,0\n2,7,3\n", "has 2 rows and no labels")]
    [InlineData("9,1\n2,7\n1,1\n", "has 2 columns and no labels")]
    [InlineData("9,1,0\n2,,3\n0,0,8\n", "t.csv:2:2: the cell")]
    [InlineData("9,1,0\n2,7\n0,0,8\n", "t.csv:2:3: the cell")]
    [InlineData("9,1,0\n2,-7,3\n0,0,8\n", "t.csv:2:2:")]
    [InlineData("9,1,0\n2,nan,3\n0,0,8\n", "t.csv:2:2:")]
    [InlineData("nan,5,0\n2,7,3\n0,0,8\n", "t.csv:1:1: he against he_est is 'nan'")]
    [InlineData("0.33,0.33,0.33\n0,1,0\n0,0,1\n", "for he=-1 sum to 0.99")]
    [InlineData("0,1,2\n9,1,0\n2,7,3\n0,0,8\n", "t.csv:1:3: he_est is '2', outside its range")]
    [InlineData("-1,0,1\n9,1,0\n2,7,3\n", "t.csv:1:1:")]
    [InlineData("right,left,ahead\n9,1,0\n2,7,3\n0,0,8\n", "he_est is 'right'")]
    [InlineData(",0,0,1\n-1,9,1,0\n0,2,7,3\n1,0,0,8\n", "is repeated")]
    [InlineData("he_est,-1,0,1\n-1,9,1,0\n0,2,7,3\n1,0,0,8\n", "swap 'rows' and 'columns'")]
    public void A_matrix_that_does_not_fit_is_refused(string text, string fault) => Assert.Contains(fault, bench.Refusal(text, Matrix));

    [Fact]
    public void A_first_row_that_may_be_labels_is_refused() =>
        Assert.Contains("may be counts, or labels", bench.Refusal("0,1,2\n9,1,0\n2,7,3\n", "{matrix: t.csv, rows: he_est, columns: cte}"));

    [Fact]
    public void A_matrix_is_held_whole_so_its_file_is_limited()
    {
        bench.Work = bench.Work with { Limits = Limits.Default.With("file-size", 10) };
        Assert.Contains("limit 'file-size'", bench.Refusal("9,1,0\n2,7,3\n0,0,8\n", Matrix));
    }

    [Fact]
    public void A_mutated_matrix_is_read_or_refused() =>
        bench.Fuzz("t.csv", Bench.Mutations(Encoding.UTF8.GetBytes(",-1,0,1\n-1,9,1,0\n0,2,7,3\n1,0,0,8\n"), 2000), Matrix);
}
