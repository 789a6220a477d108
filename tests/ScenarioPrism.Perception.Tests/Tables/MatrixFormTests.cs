using ScenarioPrism.NumPy;

namespace ScenarioPrism.Perception.Tests;

/// <summary>Matrices as other tools write them. The counts are synthetic.</summary>
public sealed class MatrixFormTests : IDisposable
{
    private const string Matrix = "{matrix: t.csv, rows: lamp, columns: lamp_est}";
    private const string Counts = "0>0:70 0>1:3 1>0:5 1>1:40";
    private const string Stacked = "{matrix: t.csv, rows: lamp, columns: lamp_est, blocks: sure}";
    private const string StackedCounts = "0>0,0:7 0>0,1:63 0>1,0:3 1>0,0:4 1>0,1:1 1>1,0:2 1>1,1:38";

    private readonly Bench bench = new() { Declarations = Declare("") };

    public void Dispose() => bench.Dispose();

    [Theory]
    [InlineData(",red,green\nred,70,3\ngreen,5,40")]
    [InlineData("true\\pred,green,red\ngreen,40,5\nred,3,70")]
    [InlineData("red,green\n70,3\n5,40")]
    [InlineData("red,70,3\ngreen,5,40")]
    [InlineData(",pred red,pred green\ntrue red,70,3\ntrue green,5,40")]
    [InlineData(",red,amber,green\nred,60,2,3\namber,7,1,0\ngreen,1,4,40")]
    [InlineData(",,Predicted\n,,red,green\nActual,red,70,3\n,green,5,40")]
    [InlineData(",,red,green\nActual,red,70,3\n,green,5,40\nActual")]
    [InlineData("Predicted,0,1\nActual\n0,70,3\n1,5,40")]
    [InlineData("rows: true; columns: predicted\n70,3\n5,40")]
    [InlineData("lamp,0,1,All\n0,70,3,73\n1,5,40,45\nAll,75,43,118")]
    [InlineData(",red,green,Row total\nred,70,3,73\ngreen,5,40,45")]
    [InlineData(",red,green\nred,70,3\ngreen,5,40\nSum,75,43")]
    [InlineData("\"0\" \"1\" \"Sum\"\n\"0\" 70 3 73\n\"1\" 5 40 45\n\"Sum\" 75 43 118")]
    [InlineData("70,3,73\n5,40,45\n75,43,118")]
    [InlineData("[[70  3]\n [ 5 40]]")]
    [InlineData("array([[70.,  3.],\n       [ 5.,\n 40.]], dtype=float32)")]
    [InlineData("Confusion matrix: tensor([[7.0e+01, 3.0e+00], [5, 40]])")]
    [InlineData("[\n  [\n    70,\n    3\n  ],\n  [\n    5,\n    40\n  ]\n]")]
    public void Each_form_gives_the_same_counts(string text)
    {
        Assert.Equal(Counts, bench.Read(text, Matrix));
        Assert.Empty(bench.Warnings);
    }

    [Theory]
    [InlineData(",actual 0,actual 1\npredicted 0,70,5\npredicted 1,3,40")]
    [InlineData(",0,1\nlamp_est=0,70,5\nlamp_est=1,3,40")]
    [InlineData(",gt_red,gt_green\nred,70,5\ngreen,3,40")]
    [InlineData("Prediction/Reference,0,1\n0,70,5\n1,3,40")]
    [InlineData(",Reference\n,0,1\n0,70,5\n1,3,40")]
    [InlineData(",,0,1\nOutput,0,70,5\n,1,3,40")]
    [InlineData("Rows are predictions\n70,5\n3,40")]
    public void A_matrix_whose_words_say_the_other_way_round_is_refused(string text)
    {
        Assert.Contains("swap 'rows' and 'columns'", bench.Refusal(text, Matrix));
        Assert.Equal(Counts, bench.Read(text, "{matrix: t.csv, rows: lamp_est, columns: lamp}"));
    }

    [Theory]
    [InlineData("55,1,0\n1,30,2\n0,4,0", "the matrix is 3 by 3, but lamp against lamp_est is 2 by 2")]
    [InlineData("0,0,1\n0,30,2\n1,4,20", "the matrix is 3 by 3, but lamp against lamp_est is 2 by 2")]
    [InlineData("70,3,9\n5,40,8", "the matrix is 2 by 3")]
    [InlineData("[[0 70 3]\n [1 5 40]]", "the matrix is 2 by 3")]
    [InlineData("[[70 ... 3]\n [5 ... 40]]", "t.csv:1: the matrix was printed with '...'")]
    [InlineData("[[70 3]\n [5 40]", "ends before its brackets close")]
    [InlineData(",0,1,All\n0,70,3,73\n1,5,40,49", "t.csv:3:4: this total is not the sum")]
    [InlineData(",0,1,All\n0,70,x,73\n1,5,40,45", "t.csv:2:3: lamp against lamp_est is 'x'")]
    [InlineData(",red,green,none\nred,70,3,1\ngreen,5,40,2", "'none', which is not")]
    [InlineData("0.9,0.0999\n0,1", "sum to 0.9999")]
    public void A_matrix_that_could_be_misread_is_refused(string text, string fault) => Assert.Contains(fault, bench.Refusal(text, Matrix));

    [Theory]
    [InlineData("0,1\n70,3\n5,40")]
    [InlineData("Predicted,0,1\n0,70,3\n1,5,40")]
    public void A_likely_reading_is_warned_of(string text)
    {
        Assert.Equal(Counts, bench.Read(text, Matrix));
        Assert.Equal(["matrix-labels"], bench.Codes);
    }

    [Fact]
    public void Shares_in_single_floats_are_rescaled_with_a_warning()
    {
        using (Stream file = File.Create(bench.Files.PathOf("t.csv")))
        using (var npz = new NpzWriter(file))
        {
            npz.Add("counts", [2, 2], (ReadOnlySpan<long>)[70, 3, 5, 40]);
            npz.Add("shares", [2, 2], (ReadOnlySpan<float>)[0.7f, 0.3f, 0.1f, 0.9f]);
        }

        Assert.Contains("use one of: counts, shares", bench.Refusal(() => bench.Table(Matrix)));
        Assert.Equal(Counts, Bench.Show(bench.Table(Matrix.Replace("}", ", array: counts}"))));
        CountRow row = bench.Table(Matrix.Replace("}", ", array: shares}")).Rows[1];
        Assert.Equal(0.1, row.Probability(row.Cells[0]), 1e-7);
        Assert.Equal(Fractions.Fraction.One, row.ExactProbability(row.Cells[0]) + row.ExactProbability(row.Cells[1]));
        Assert.Equal(["rescaled"], bench.Codes);
    }

    [Theory]
    [InlineData("7 3\n4 2\n63 0\n1 38")]
    [InlineData("sure = false\n7,3\n4,2\n\nsure = true\n63,0\n1,38")]
    [InlineData(",red,green\nred,7,3\ngreen,4,2\n,green,red\ngreen,38,1\nred,0,63")]
    [InlineData(",red,green\nred,7,3\ngreen,4,2\nred,63,0\ngreen,1,38")]
    [InlineData("[[[ 7  3]\n  [ 4  2]]\n\n [[63  0]\n  [ 1 38]]]")]
    public void Stacked_matrices_are_one_sample_for_each_true_value(string text)
    {
        bench.Declarations = Declare(", sure: bool");
        Assert.Equal(StackedCounts, bench.Read(text, Stacked));
        Assert.Empty(bench.Warnings);
    }

    [Fact]
    public void Of_several_estimates_the_last_runs_fastest()
    {
        bench.Declarations = Declare(", sure: bool, near: bool");
        Assert.Equal(
            "0>0,0,0:1 0>0,0,1:3 0>0,1,0:2 0>0,1,1:4",
            bench.Read("1,0\n0,0\n2,0\n0,0\n3,0\n0,0\n4,0\n0,0", Stacked.Replace("blocks: sure", "blocks: [near, sure]")));
    }

    [Theory]
    [InlineData("7,3\n4,2\n63,0", "the file has 3 rows")]
    [InlineData("7,3\n4,2\n63,0\n1,38\n1,1\n2,2", "the matrix is 3 by 2")]
    [InlineData("sure: true\n63,0\n1,38\nsure: false\n7,3\n4,2", "t.csv:1: by its place, the block under this title is for sure=false")]
    public void Blocks_that_do_not_fit_are_refused(string text, string fault)
    {
        bench.Declarations = Declare(", sure: bool");
        Assert.Contains(fault, bench.Refusal(text, Stacked));
    }

    private static string Declare(string more) =>
        $"state: {{lamp: 0..1}}\nestimate: {{lamp_est: 0..1{more}}}\nlabels: {{lamp: &l {{red: 0, amber: 0, green: 1}}, lamp_est: *l}}";
}
