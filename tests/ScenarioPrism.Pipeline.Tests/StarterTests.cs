using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using Json.Schema;
using ScenarioPrism.Studies;

namespace ScenarioPrism.Tests;

public sealed class StarterTests : IDisposable
{
    private static readonly JsonSchema Schema = JsonSchema.FromText(Tool.Run("schema").Exits(0).Output);
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void The_starter_study_runs_at_once_and_is_never_overwritten()
    {
        Tool.Run("init", scratch.Folder).Exits(0);
        string study = scratch.PathOf("study.yaml");
        Assert.Equal(10, Tool.Run("run", study, "--json").Exits(0).Results.Length);
        Assert.True(IsValid(File.ReadAllText(study)));

        File.WriteAllText(study, "my work");
        Tool.Run("init", scratch.Folder).Exits(2);

        Assert.Equal("my work", File.ReadAllText(study));
    }

    [Fact]
    public void The_schema_accepts_every_example_and_random_study()
    {
        IEnumerable<string> random =
            Enumerable.Range(0, 20).Select(seed => RandomStudy.Write(seed, Directory.CreateDirectory(scratch.PathOf($"{seed}")).FullName));

        Assert.All(
            Directory.GetFiles(Repository.PathOf("configs"), "*.yaml", SearchOption.AllDirectories).Concat(random),
            path => Assert.True(IsValid(File.ReadAllText(path)), path));
    }

    [Theory]
    [InlineData("when: seen", "wehn: seen")]
    [InlineData("x: 0..2", "x: 3")]
    [InlineData("{condition: day, horizon: steps}", "{condition: day}")]
    [InlineData("- forward:", "- forwards:")]
    public void The_schema_refuses_what_the_reader_refuses(string part, string replacement) =>
        Assert.False(IsValid(Samples.Cart.With(part, replacement)));

    [Fact]
    public void The_schema_has_the_readers_keys() => Assert.Equal(
        StudyDocument.Keys.Order(), Tool.Run("schema").Json.GetProperty("properties").EnumerateObject().Select(key => key.Name).Order());

    private static bool IsValid(string study) =>
        Schema.Evaluate(JsonSerializer.SerializeToElement(
            AsAnEditorSeesIt(StudyDocument.Parse(Analyses.Kinds, "study.yaml", study, Limits.Default).Root)))
            .IsValid;

    private static JsonNode? AsAnEditorSeesIt(Node node) => node switch
    {
        MapNode map => new JsonObject(map.Entries.Select(entry => KeyValuePair.Create(entry.Name, AsAnEditorSeesIt(entry.Value)))),
        ListNode list => new JsonArray([.. list.Values.Select(AsAnEditorSeesIt)]),
        TextNode { Text: "" } => null,
        TextNode { Text: "true" or "false" } truth => truth.Text == "true",
        TextNode text when double.TryParse(text.Text, CultureInfo.InvariantCulture, out double number) => number,
        _ => ((TextNode)node).Text,
    };
}
