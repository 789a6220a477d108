using System.Text.Json;

namespace ScenarioPrism.Tests.Adversaries;

/// <summary>The paper's studies with conditions that react, against the reference values.</summary>
public sealed class PaperAdversaryTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [SkippableTheory]
    [InlineData("(l|r|s)^2")]
    [InlineData("(l|r|s)^10")]
    [InlineData("(r|s)^10")]
    public void A_track_that_reacts_to_the_car(string sequence)
    {
        Workbench study = Workbench.Load(Needs.Shared("paper/f1tenth/study.yaml"));
        ForwardResult result = study.Adaptive().Forward(sequence, "nominal");
        Assert.Equal(Expected("f1tenth_adaptive_from_nominal", sequence), result.Error!.Value, 1e-9);
        Assert.NotEmpty(result.Adversary!);
        Assert.Null(study.Forward(sequence, "nominal").Adversary);
    }

    [SkippableTheory]
    [InlineData(19)]
    [InlineData(38)]
    public void Light_that_changes_at_any_step(int steps)
    {
        foreach (string table in (string[])["bright.csv", "dark.csv"])
        {
            File.Copy(Needs.Shared($"paper/taxinet/{table}"), scratch.PathOf(table));
        }

        string text = File.ReadAllText(Needs.Shared("paper/taxinet/study.yaml"))
            .With("\nscenarios:", $"\nscenarios:\n  any: {{condition: [bright, dark], horizon: {steps}}}");
        Assert.Equal(
            Expected("taxinet_from_nominal", $"bright_or_dark_at_each_of_{steps}_steps"),
            Workbench.Load(scratch.Write("study.yaml", text)).Forward("any", "nominal").Error!.Value,
            1e-9);
    }

    private static double Expected(string group, string key) =>
        JsonDocument.Parse(File.ReadAllText(Needs.Shared("real/expected.json"))).RootElement.GetProperty(group).GetProperty(key)
            .GetDouble();
}
