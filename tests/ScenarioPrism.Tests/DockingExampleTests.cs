namespace ScenarioPrism.Tests;

public class DockingExampleTests
{
    // The figure is PRISM 4.9's.
    [Fact]
    public void The_hand_written_example_runs_as_it_is_and_its_claims_hold()
    {
        IReadOnlyList<AnalysisResult> results = Workbench.Load(Repository.PathOf("configs/docking/study.yaml")).Run();
        Assert.Equal(0.001014905166417, results.OfType<ForwardResult>().First().Error!.Value, 1e-14);
        Assert.Equal(Verdict.Holds, Assert.Single(results.OfType<AssertResult>()).Verdict);
    }
}
