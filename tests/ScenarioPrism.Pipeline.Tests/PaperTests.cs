using System.Text.Json;

namespace ScenarioPrism.Tests;

public class PaperTests
{
    [SkippableTheory]
    [InlineData("taxinet")]
    [InlineData("f1tenth")]
    public void The_papers_studies_give_the_reference_forward_values(string name)
    {
        JsonElement[] expected = [.. JsonDocument.Parse(File.ReadAllText(Needs.Shared("paper/expected.json"))).RootElement
            .GetProperty(name).GetProperty("forward").EnumerateArray()];

        JsonElement[] results = [.. Tool.Run("run", Needs.Shared($"paper/{name}/study.yaml"), "--json").Exits(0).Results
            .Where(result => result.GetProperty("kind").GetString() == "forward")];

        Assert.Equal((15, 15), (expected.Length, results.Length));
        foreach ((JsonElement reference, JsonElement result) in expected.Zip(results))
        {
            Assert.Equal(reference.GetProperty("sequence").GetString(), result.GetProperty("sequence").GetString());
            Assert.Equal(reference.GetProperty("precondition").GetString(), result.GetProperty("precondition").GetString());
            Assert.Equal(reference.GetProperty("error").GetDouble(), result.GetProperty("error").GetDouble(), 1e-9);
        }
    }

    [SkippableFact]
    public void With_twenty_steps_dark_twice_gives_the_figure_for_the_papers_text()
    {
        Outcome outcome =
            Tool.Run("forward", Needs.Shared("paper/taxinet/study.yaml"), "dark;dark", "--pre", "nominal", "--set", "steps=20", "--json");

        Assert.Equal(0.566961, outcome.Exits(0).Results[0].GetProperty("error").GetDouble(), 1e-6);
    }

    [SkippableTheory]
    [InlineData(100, 10, 0.04899013731545573)]
    [InlineData(2500, 100, 0.048889872806237356)]
    public void The_lane_study_gives_the_answer_of_SciPy(int width, int angle, double expected)
    {
        Outcome outcome = Tool.Run("run", Needs.Shared("bench/lane.yaml"), "--set", $"W={width}", "--set", $"A={angle}", "--json");

        Assert.Equal(expected, outcome.Exits(0).Results[0].GetProperty("error").GetDouble(), 1e-9);
    }

    [SkippableTheory]
    [InlineData("taxinet")]
    [InlineData("f1tenth")]
    public void The_generated_model_gives_the_native_summaries(string name)
    {
        JsonElement check =
            Tool.Run("crosscheck", Needs.Shared($"paper/{name}/study.yaml"), "--tolerance", "1e-10", "--exact", "--json").Exits(0).Json;

        Assert.Equal(["native", "generated", "exact"], check.GetProperty("routes").EnumerateArray().Select(route => route.GetString()));
        Assert.InRange(check.GetProperty("max_difference").GetDouble(), 0, 1e-10);
    }
}
