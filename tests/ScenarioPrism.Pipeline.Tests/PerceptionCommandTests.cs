using System.Text.Json;

namespace ScenarioPrism.Tests;

public sealed class PerceptionCommandTests : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly string study;

    public PerceptionCommandTests()
    {
        scratch.Write("day.csv", "x,x_est,count\n0,0,150\n0,1,46\n1,1,4\n");
        study = scratch.Write("study.yaml", """
            version: 1
            name: test
            state: {x: 0..2}
            estimate: {x_est: 0..2}
            dynamics: [{set: {x: 0}}]
            conditions:
              day: {perception: day.csv}
              exact: {perception: [{set: {x_est: x}}]}
            scenarios:
              day: {condition: day, horizon: 1}
            """);
    }

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void The_tables_show_accuracy_and_the_thin_and_missing_states()
    {
        string output = Tool.Run("perception", study).Exits(0).Output;
        Assert.Contains("under 100 samples in 1 state: (x=1) has 4\n  no samples in 1 state: (x=2)\n", output);
        Assert.Contains("  x \\ x_est  0    1\n  0          150  46\n  1          .    4\n", output);
        Assert.EndsWith("  day       77.00%\n  exact     100.00%\n", output);
    }

    [Fact]
    public void The_JSON_holds_the_same_for_the_conditions_asked_for()
    {
        JsonElement json = Tool.Run("perception", study, "--json", "--condition", "day", "--thin", "200").Exits(0).Json;
        JsonElement day = json.GetProperty("conditions").EnumerateArray().Single();
        JsonElement matrix = day.GetProperty("matrices")[0];
        Assert.Equal(0.77, day.GetProperty("variables")[0].GetProperty("accuracy").GetDouble());
        Assert.Equal([1, 0], matrix.GetProperty("thin").EnumerateArray().Select(state => state.GetProperty("x").GetInt32()));
        Assert.Equal(46, matrix.GetProperty("rows")[0].GetProperty("estimates")[1].GetProperty("count").GetInt32());
    }

    [Fact]
    public void An_unknown_condition_is_bad_input() =>
        Assert.Contains("did you mean 'day'", Tool.Run("perception", study, "--condition", "dag").Exits(2).Errors);
}
