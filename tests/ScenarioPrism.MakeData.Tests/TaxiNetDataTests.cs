namespace ScenarioPrism.MakeData.Tests;

public sealed class TaxiNetDataTests
{
    private static readonly string Study = Repository.PathOf("configs/taxinet/study.yaml");

    [Fact]
    public void The_data_in_configs_is_what_the_program_makes()
    {
        using var scratch = new Scratch();
        TaxiNetData.Write(scratch.Folder, Sampling.Seed);
        Assert.All(["bright.csv", "dark.csv", "rain-log.csv"], name =>
            Assert.Equal(File.ReadAllText(Repository.PathOf($"configs/taxinet/{name}")), File.ReadAllText(scratch.PathOf(name))));
    }

    [Theory]
    [InlineData("bright", 0.9125)]
    [InlineData("dark", 0.5387)]
    public void The_heading_accuracy_is_near_the_papers(string condition, double accuracy) =>
        Assert.Equal(accuracy, Reports.Accuracy(Study, condition, "he"), 0.015);

    [Fact]
    public void Every_claim_of_the_study_holds()
    {
        IReadOnlyList<AnalysisResult> results = Workbench.Load(Study).Run();
        Assert.Equal(Verdict.Holds, results.OfType<AssertResult>().Single().Verdict);
        Assert.Equal(Verdict.Holds, results.OfType<ChainResult>().Single().Verdict);
        Assert.Equal(Verdict.Holds, results.OfType<AccelerateResult>().Single().Verdict);
    }

    [Theory]
    [InlineData("0", "bright")]
    [InlineData("1", "dark")]
    public void Dusk_runs_from_bright_to_dark(string dusk, string same)
    {
        var workbench = Workbench.Load(Study, new WorkbenchOptions { Constants = new Dictionary<string, string> { ["dusk"] = dusk } });
        Assert.Equal(workbench.Summarize(same).Errors, workbench.Summarize("dusk").Errors);
    }
}
