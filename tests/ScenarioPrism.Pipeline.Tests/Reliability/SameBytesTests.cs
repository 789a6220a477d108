using System.Globalization;

namespace ScenarioPrism.Tests.Reliability;

/// <summary>Nothing that the tool prints or writes depends on the locale, the path, the processor or the number of jobs.</summary>
public sealed class SameBytesTests : IDisposable
{
    // Negative numbers, decimals, exponents, thousands, both cases of 'i', and names that locales sort in different ways.
    private const string Study = """
        version: 1
        name: İzmir Işık
        constants: {Idle: 0.125, tiny: 1e-7, W: 2}
        state: {I: -W..W, idle: bool}
        estimate: {aa: -1..1}
        control: {Z: -1..1}
        controller: [{set: {Z: -aa}}]
        dynamics:
          - branches:
              - {probability: tiny, fail: true}
              - {probability: Idle, set: {idle: "!idle", I: I - 1}}
              - {probability: 1 - Idle - tiny, set: {I: I + Z}}
        error: I < -W | I > W
        bins: {aa: {-1: "[-inf, -0.5)", 0: "[-0.5, 0.5]", 1: "(0.5, inf]"}}
        conditions:
          ICE: {perception: {file: LOG.CSV, columns: {aa: DISTANCE}}}
          ice: {perception: [{set: {aa: "max(-1, min(1, I))"}}]}
        scenarios:
          ICE: {condition: ICE, horizon: 3}
          ice: {condition: ice, horizon: 7}
        preconditions:
          mid: E(I) >= -0.5
        analyses:
          - forward: {sequences: [ICE;ice, (ICE|ice)^3, ice^1500], preconditions: [mid]}
          - backward: {sequences: [ICE], epsilons: [0.25]}
          - assert: {pre: mid, sequence: ice, post: E(I) >= -2.5, epsilon: 0.75}
          - accelerate: {choices: [ICE, ice], method: trivial, k: [2, 1500]}
          - accelerate: {choices: [ice], method: rate}
        sweep: {Idle: "0.1:0.05:0.15"}
        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    // In this process the libraries see a real culture, as in a user's own program. Swedish has a minus sign of its own.
    [SkippableTheory]
    [InlineData("de-DE")]
    [InlineData("tr-TR")]
    [InlineData("sv-SE")]
    public void The_libraries_give_the_same_bytes_in_any_culture(string name)
    {
        Needs.Installed(CultureInfo.GetCultures(CultureTypes.SpecificCultures).Any(culture => culture.Name == name), "ICU");
        var culture = CultureInfo.GetCultureInfo(name);
        Assert.Equal("0,5", 0.5.ToString(culture));
        Assert.Equal(Everything("plain", CultureInfo.InvariantCulture), Everything("plain", culture));
    }

    [Fact]
    public void Spaces_and_accents_in_paths_change_nothing() =>
        Assert.Equal(Everything("plain", CultureInfo.InvariantCulture), Everything("Größe çalışma é 100%", CultureInfo.InvariantCulture));

    [Theory]
    [InlineData("de_DE.UTF-8")]
    [InlineData("tr_TR.UTF-8")]
    public void The_tool_gives_the_same_bytes_in_any_locale(string locale)
    {
        string[] run = ["run", Write("Größe çalışma"), "--no-cache", "--set", "Idle=0.25"];
        Assert.Equal(
            Tool.Run(run).Exits(0), Tool.RunProcess(run, new Dictionary<string, string> { ["LANG"] = locale, ["LC_ALL"] = locale }));
    }

    // The first size is enough to be split between threads, and the second is small enough for A to be squared.
    [Theory]
    [InlineData("DOTNET_EnableAVX512", "2")]
    [InlineData("DOTNET_EnableAVX2", "3")]
    [InlineData("DOTNET_EnableHWIntrinsic", "7")]
    public void Results_are_the_same_at_every_vector_width_and_number_of_jobs(string switchedOff, string jobs)
    {
        string study = Write("plain");
        string[][] commands = [["summarize", study, "--set", "W=75", "--json"], ["run", study, "--set", "W=9", "--json"]];
        foreach (string[] command in commands)
        {
            Assert.Equal(
                Tool.Run([.. command, "--jobs", "1"]).Exits(0),
                Tool.RunProcess([.. command, "--no-cache", "--jobs", jobs], new Dictionary<string, string> { [switchedOff] = "0" }));
        }
    }

    private string Write(string folder)
    {
        scratch.Write($"{folder}/LOG.CSV", "idle,DISTANCE,count\nTRUE,-0.75,1200\nfalse,2.5E-1,9\nfalse,1.5,3\n");
        return scratch.Write($"{folder}/study.yaml", Study);
    }

    private List<string> Everything(string name, CultureInfo culture)
    {
        (string study, string folder) = (Write(name), scratch.PathOf(name));
        string output = Path.Combine(folder, "out");
        (int Code, string[] Args)[] commands =
        [
            (0, ["run", study, "--out", output, "--smt", output]), (0, ["verify", Path.Combine(output, "certificates"), "--study", study]),
            (0, ["summarize", study, "--exact", "--json"]), (0, ["summarize", study, "--format", "csv", "--out", output]),
            (0, ["summarize", study, "--out", output]), (0, ["generate", study, "--out", output]), (0, ["perception", study]),
            (0, ["crosscheck", study]), (0, ["sweep", study, "--out", Path.Combine(output, "sweep")]),
            (2, ["run", study, "--set", "Idle=-1.5"]), (2, ["run", study, "--set", "W=-1500"]), (2, ["run", study, "--set", "IDLE=1"]),
            (2, ["run", study, "--set", "W=1500", "--limit", "states=1500"]), (2, ["run", study, "--set", "tiny=mod(-1, -2)"]),
        ];
        (CultureInfo before, CultureInfo.CurrentCulture) = (CultureInfo.CurrentCulture, culture);
        try
        {
            string[] printed =
                [.. commands.Select(command => Tool.Run(command.Args).Exits(command.Code)).Select(run => run.Output + run.Errors)];
            string[] written = [.. Shell.FilesIn(output).Select(file => $"{file.Key}\n{file.Value}")];
            Directory.Delete(output, recursive: true);
            return [.. printed.Concat(written).SelectMany(text => text.Replace(folder, "").Split('\n'))];
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }
}
