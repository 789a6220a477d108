using System.Globalization;

namespace ScenarioPrism.Tests.Sweeps;

/// <summary>
/// A study with synthetic counts whose answers are known in closed form. A step fails if the sensor errs, which it does one
/// time in ten by day and four in ten by night, so n steps at dusk d fail with 1 - (0.9 - 0.3 d)^n.
/// </summary>
internal sealed class Walk : IDisposable
{
    public const string Text = """
        version: 1
        name: walk
        constants: {dusk: 0.5, steps: 2, k: 1, most: 1, spare: 0}
        state: {x: 0..1}
        estimate: {wrong: 0..1}
        control: {slip: 0..1}
        controller: [{set: {slip: wrong}}]
        dynamics: [{when: slip = 1, fail: true}, {set: {x: 1 - x}}]
        conditions:
          day: {perception: day.csv}
          night: {perception: night.csv}
          evening: {blend: {day: 1 - dusk, night: dusk}}
        scenarios:
          day: {condition: day, horizon: steps}
          evening: {condition: evening, horizon: steps}
        analyses:
          - forward: {sequences: [evening^k], preconditions: ["true"], at_most: most}

        """;

    public Walk(string folder = "study", string text = Text)
    {
        Study = Scratch.Write(Path.Combine(folder, "study.yaml"), text.ReplaceLineEndings("\n"));
        Scratch.Write(Path.Combine(folder, "day.csv"), "wrong,count\n0,9\n1,1\n");
        Scratch.Write(Path.Combine(folder, "night.csv"), "wrong,count\n0,6\n1,4\n");
    }

    public Scratch Scratch { get; } = new();

    public string Study { get; }

    public static double Error(double dusk, int steps) => 1 - Math.Pow(0.9 - (0.3 * dusk), steps);

    public static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);

    public static int Count(Outcome outcome, string field) => outcome.Json.GetProperty(field).GetInt32();

    public string[] Arguments(string folder, params string[] flags) =>
        ["sweep", Study, "--out", Scratch.PathOf(folder), "--json", .. flags];

    public Outcome Sweep(string folder, params string[] flags) => Tool.Run(Arguments(folder, flags));

    public string Table(string folder) => File.ReadAllText(Scratch.PathOf(Path.Combine(folder, "sweep.csv")));

    /// <summary>The lines of sweep.csv, cut at every comma.</summary>
    public string[][] Cells(string folder) => [.. Table(folder).TrimEnd('\n').Split('\n').Select(line => line.Split(','))];

    public void Dispose() => Scratch.Dispose();
}
