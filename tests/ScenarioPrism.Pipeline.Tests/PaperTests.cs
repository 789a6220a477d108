using System.Text;
using System.Text.Json;

namespace ScenarioPrism.Tests;

public class PaperTests
{
    [SkippableTheory]
    [InlineData("taxinet")]
    [InlineData("f1tenth")]
    public void The_papers_studies_give_the_reference_forward_values(string name)
    {
        AssertReferenceValues(name, Needs.Shared($"paper/{name}/study.yaml"));
    }

    [SkippableTheory]
    [InlineData("gzip")]
    [InlineData("Parquet")]
    [InlineData("JSON Lines")]
    [InlineData("no header")]
    [InlineData("class names")]
    public void The_TaxiNet_counts_give_Table_2_from_a_log_in_each_form(string form)
    {
        using var scratch = new Scratch();
        string study = File.ReadAllText(Needs.Shared("paper/taxinet/study.yaml"));
        string[] names = ["centre", "left", "right", "far left", "far right"];
        foreach (string file in new[] { "bright.csv", "dark.csv" })
        {
            string[] rows = [.. File.ReadLines(Needs.Shared($"paper/taxinet/{file}")).Skip(1)
                .SelectMany(line => Enumerable.Repeat(line[..7], int.Parse(line[8..], null)))];
            new Random(1).Shuffle(rows);
            string log = $"cte,he,cte_est,he_est\n{string.Join('\n', rows)}\n";
            scratch.Write(file, form switch
            {
                "gzip" => Packing.Gzip(log),
                "Parquet" => Packing.Parquet(log),
                "JSON Lines" => Encoding.UTF8.GetBytes(Packing.JsonLines(log)),
                "no header" => Encoding.UTF8.GetBytes(string.Join('\n', rows)),
                _ => Encoding.UTF8.GetBytes(string.Concat(log.Select(c => char.IsDigit(c) ? names[c - '0'] : $"{c}"))),
            });
            study = form != "no header" ? study
                : study.Replace(file, $"{{file: {file}, header: false, columns: {{cte: 1, he: 2, cte_est: 3, he_est: 4}}}}");
        }

        string Labels(int count) => $"{{{string.Join(", ", names.Take(count).Select((name, value) => $"{name}: {value}"))}}}";
        study += form == "class names" ? $"labels: {{cte: {Labels(5)}, cte_est: {Labels(5)}, he: {Labels(3)}, he_est: {Labels(3)}}}" : "";
        AssertReferenceValues("taxinet", scratch.Write("study.yaml", study));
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

    private static void AssertReferenceValues(string name, string study)
    {
        JsonElement[] expected = [.. JsonDocument.Parse(File.ReadAllText(Needs.Shared("paper/expected.json"))).RootElement
            .GetProperty(name).GetProperty("forward").EnumerateArray()];

        JsonElement[] results = [.. Tool.Run("run", study, "--json", "--strict").Exits(0).Results
            .Where(result => result.GetProperty("kind").GetString() == "forward")];

        Assert.Equal((15, 15), (expected.Length, results.Length));
        foreach ((JsonElement reference, JsonElement result) in expected.Zip(results))
        {
            Assert.Equal(reference.GetProperty("sequence").GetString(), result.GetProperty("sequence").GetString());
            Assert.Equal(reference.GetProperty("precondition").GetString(), result.GetProperty("precondition").GetString());
            Assert.Equal(reference.GetProperty("error").GetDouble(), result.GetProperty("error").GetDouble(), 1e-9);
        }
    }
}
