using ScenarioPrism.NumPy;

namespace ScenarioPrism.Tests;

public sealed class GivenSummaryTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("{A: [[0.6, 0.2], [0.2, 0.7]], b: [0.2, 0.101]}", "sums with its b to 1.001")]
    [InlineData("{A: [[0.6, 0.2, 0], [0.2, 0.7]], b: [0.2, 0.1]}", "this row has 3 entries")]
    [InlineData("{A: [[1]], b: [0]}", "each of the 2 boundary states")]
    [InlineData("{A: [[1.2, -0.2], [0, 1]], b: [0, 0], rounded: true}", "not a probability")]
    public void Numbers_that_are_no_summary_are_refused(string scenario, string words) =>
        Assert.Contains(words, Assert.Throws<InputException>(() => Load(scenario).Run()).Message, StringComparison.Ordinal);

    [Fact]
    public void Rounded_numbers_are_used_as_they_are_and_prove_nothing()
    {
        Workbench study = Load("{A: [[0.6, 0.2], [0.2, 0.7]], b: [0.201, 0.1], rounded: true}");

        Assert.Equal(0.201 + (0.6 * 0.201) + (0.2 * 0.1), study.Forward("c;c").Error!.Value, 1e-15);
        Assert.Equal(Verdict.Unknown, study.Assert("true", "c", "true", 0.9m).Verdict);
    }

    [Fact]
    public void States_in_a_file_are_matched_by_name_and_value()
    {
        WriteArchive(["err", "s"], [0, 2, 0, 1, 1, -1], [0.7, 0.2, 0.3, 0.5]);

        Summary summary = Load("{summary: c.npz, index: 1}").Summarize("c");

        Assert.Equal([0.5, 0.3, 0.2, 0.7, 0.2, 0.1], [.. summary.Row(0), .. summary.Row(1), .. summary.Errors]);
    }

    [Theory]
    [InlineData("t", 1, 0.7, "has no 's'")]
    [InlineData("s", 3, 0.7, "(s=3) is not a boundary state")]
    [InlineData("s", 2, 0.7, "listed twice")]
    [InlineData("s", 1, double.NaN, "holds NaN")]
    [InlineData("s", 1, 0.699, "add 'rounded: true'")]
    public void A_file_that_does_not_fit_the_study_is_refused(string name, long second, double entry, string words)
    {
        WriteArchive(["err", name], [0, 2, 0, second], [entry, 0.2, 0.3, 0.5]);

        Assert.Contains(
            words, Assert.Throws<InputException>(() => Load("{summary: c.npz, index: 1}").Run()).Message, StringComparison.Ordinal);
    }

    private Workbench Load(string scenario) =>
        Workbench.Load(scratch.Write("study.yaml", $"version: 1\nstate: {{s: 1..2}}\nscenarios:\n  c: {scenario}\n"));

    private void WriteArchive(string[] header, long[] list, double[] a)
    {
        using FileStream file = File.Create(scratch.PathOf("c.npz"));
        using var archive = new NpzWriter(file);
        archive.Add("states_header", [2], header);
        archive.Add("states_list", [list.Length / 2, 2], list);
        archive.Add("A_1", [2, 2], a);
        archive.Add("b_1", [2], [0.1, 0.2]);
    }
}
