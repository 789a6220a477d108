using System.Text.Json;

namespace ScenarioPrism.Tests;

/// <summary>What the executable does, done by a program with the public API alone.</summary>
public sealed class LibraryTests : IDisposable
{
    private const string Coin = """
        version: 1
        constants: {slip: 0.1}
        state: {x: 0..0}
        dynamics: [{branches: [{probability: slip, fail: true}, {probability: 1 - slip, set: {}}]}]
        conditions: {c: {}}
        scenarios: {s: {condition: c, horizon: 2}}
        analyses: [{forward: {sequences: [s], at_most: 0.5}}]
        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_program_can_report_verify_and_cross_check()
    {
        Workbench study = Workbench.Load(scratch.Write("study.yaml", Coin));
        RunResults results = study.Show(study.Run());
        results.Save(scratch.PathOf("out"));
        Assert.Contains("0.19 holds", results.ToString());
        Assert.Contains("0.19", File.ReadAllText(scratch.PathOf("out/report.html")));
        Assert.True(new Verification([scratch.PathOf("out/certificates")], Limits.Default, study).Checks.Single().Result.IsProved);
        Assert.Equal((null, 2), (study.CrossCheck().Disagreement, study.CrossCheck().Routes.Count));
        Assert.Equal(0.19, ((BackwardResult)study.Ask("backward", new() { { "sequences", "s" } })[0]).Errors[0], 1e-15);
    }

    [Fact]
    public void A_program_can_sweep()
    {
        var sweep =
            new Sweep(scratch.Write("study.yaml", Coin), scratch.PathOf("out"), new Dictionary<string, string> { ["slip"] = "0.1,0.5" });
        Assert.Equal((2, 0), (sweep.Compute(), sweep.Compute()));
        SweepResults results = sweep.Gather();
        JsonElement last = JsonDocument.Parse(results.ToJson([])).RootElement.GetProperty("points")[1];
        Assert.Equal(0.75, last.GetProperty("results")[0].GetProperty("error").GetDouble());
        Assert.Equal(ExitCode.ClaimDoesNotHold, results.CodeOf(Shard.Whole));
    }

    [Fact]
    public void A_program_can_build_a_summary()
    {
        Summary paper = Summary.Of([[0.6, 0.2], [0.2, 0.7]], [0.2, 0.1]);
        Assert.Equal(0.2 + (0.6 * 0.2) + (0.2 * 0.1), paper.Then(paper).Errors[0], 1e-15);
        Assert.Throws<ArgumentException>(() => Summary.Of([[0.6]], [0.2]));
        Assert.Throws<ArgumentException>(() => Summary.Of([[1.5]], [-0.5]));
    }

    [Fact]
    public void The_executable_sees_no_internals() => Assert.DoesNotContain(
        typeof(Workbench).Assembly.GetCustomAttributes(false).OfType<System.Runtime.CompilerServices.InternalsVisibleToAttribute>(),
        friend => friend.AssemblyName == Product.Name);
}
