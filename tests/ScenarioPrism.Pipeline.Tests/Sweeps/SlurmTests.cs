using System.Diagnostics;

namespace ScenarioPrism.Tests.Sweeps;

public sealed class SlurmTests(Cluster cluster) : IClassFixture<Cluster>, IDisposable
{
    private const string Awkward = "it's \"a\" $(touch made) `touch made` %j 100%\n#SBATCH --hold\r\né;";
    private static readonly string[] Axes = ["--vary", "dusk=0:0.25:1.25", "--vary", "steps=1,2"];

    private readonly Walk walk = new();

    public void Dispose() => walk.Dispose();

    [SkippableFact]
    public void Through_Slurm_the_bytes_are_the_same_and_odd_paths_stay_text()
    {
        Skip.If(OperatingSystem.IsWindows(), "Windows allows no such names");
        walk.Sweep("whole", Axes).Exits(2);
        using var odd = new Walk(Awkward);
        string[] command = ["sweep", "study.yaml", "--out", Awkward, .. Axes, "--slurm", "--shards", "4", "--json"];

        Outcome outcome = Tool.Finish(cluster.Start(command, folder: odd.Scratch.PathOf(Awkward))).Exits(2);

        Assert.Equal(walk.Table("whole"), odd.Table($"{Awkward}/{Awkward}"));
        Assert.Equal(2, Listed(outcome, "jobs").Length);
        Assert.Equal(4, Directory.GetFiles(odd.Scratch.PathOf($"{Awkward}/{Awkward}/slurm"), "*.log").Length);
        Assert.Empty(Directory.GetFiles(odd.Scratch.Folder, "made", SearchOption.AllDirectories));
    }

    [SkippableFact]
    public void Started_by_dotnet_it_submits_only_what_is_missing()
    {
        walk.Sweep("out", Axes).Exits(2);
        string whole = walk.Table("out");
        File.Delete(walk.Scratch.PathOf("out/points/0/7.point"));
        string[] command = walk.Arguments("out", [.. Axes, "--slurm", "--shards", "12"]);

        Outcome outcome = Tool.Finish(cluster.Start([typeof(Cli).Assembly.Location, .. command], Needs.Program("dotnet"))).Exits(2);

        Assert.Equal(["8/12"], Listed(outcome, "submitted"));
        Assert.Equal(whole, walk.Table("out"));
        Assert.Empty(Listed(cluster.Run(command).Exits(2), "submitted"));
    }

    [SkippableFact]
    public void What_is_queued_is_not_submitted_twice_and_an_interrupt_cancels_only_its_own_jobs()
    {
        string[] command =
            walk.Arguments("out", [.. Axes, "--slurm", "--partition", "closed", "--time", "7", "--memory", "300M", "-j", "2"]);
        string job = Listed(cluster.Run([.. command, "--shards", "2", "--detach"]).Exits(0), "jobs").Single();
        Assert.Equal(["closed 7:00 300M 2", "closed 7:00 300M 2"], cluster.Queue("%P %l %m %c"));

        Outcome again = cluster.Run([.. command, "--shards", "5", "--detach"]).Exits(0);
        Assert.Empty(Listed(again, "submitted"));
        Assert.Equal(["1/2", "2/2"], Listed(again, "already_queued"));

        cluster.Client("scancel", $"{job}_0").Exits(0);
        Process waiting = cluster.Start([.. command, "--shards", "4"]);
        cluster.Await("the second submission", () => cluster.Queue().Length == 3);
        cluster.Client("sh", "-c", $"kill -TERM {waiting.Id.ToText()}").Exits(0);
        Tool.Finish(waiting).Exits(130);

        Assert.Equal([$"{job}_1"], cluster.Queue());
        cluster.Client("scancel", job).Exits(0);
    }

    [SkippableFact]
    public void Jobs_that_end_early_and_a_refusal_by_sbatch_are_outside_failures()
    {
        walk.Scratch.Write("own/slurm.sh.sbn", "#!/bin/sh\necho shard {{ shards[0] }} gives up\n");
        string[] command = walk.Arguments(@"a\b%j", [.. Axes, "--slurm", "--shards", "1"]);

        Assert.Contains("ended without 12 points", cluster.Run([.. command, "--templates", walk.Scratch.PathOf("own")]).Exits(3).Errors);
        string log = Directory.GetFiles(walk.Scratch.PathOf(@"a\b%j/slurm"), "*.log").Single();
        Assert.Equal("shard 1/1 gives up\n", File.ReadAllText(log));
        Assert.Contains("invalid partition specified: $(x) y", cluster.Run([.. command, "--partition", "$(x) y"]).Exits(3).Errors);
    }

    [SkippableFact]
    public void The_PRISM_runs_of_one_study_are_spread_through_the_cache()
    {
        string cache = walk.Scratch.PathOf("cache");
        string[] command = ["summarize", walk.Study, "--engine", "prism", "--prism", Needs.Prism(), "--cache", cache, "--json"];
        Tool.Run([.. command, "--shard", "2/3"]).Exits(0);

        Outcome outcome = cluster.Run([.. command, "--slurm", "--shards", "3"]).Exits(0);

        Assert.Contains("submitted 2 shards", outcome.Errors);
        Assert.Equal(
            Walk.Error(0.5, 2), outcome.Json.GetProperty("summaries").GetProperty("evening").GetProperty("b")[1].GetDouble(), 1e-12);
        Assert.DoesNotContain("submitted", cluster.Run([.. command, "--slurm", "--shards", "3"]).Exits(0).Errors);
    }

    [SkippableTheory]
    [InlineData(false, 2)]
    [InlineData(true, 1)]
    public void Shards_leave_no_PRISM_run_for_the_command_that_gathers(bool handWritten, int runsInAShard)
    {
        walk.Scratch.Write("m.pm", "dtmc\nmodule m x : [0..1]; n : [0..2]; [] n = 0 -> 0.25 : (n' = 2) + 0.75 : (n' = 1); endmodule\n");
        string study = handWritten
            ? walk.Scratch.Write("m.yaml", "{version: 1, model: m.pm, state: {x: 0..1}, exit: n = 1, error: n = 2, scenarios: {go: {}}}")
            : walk.Study;
        string cache = walk.Scratch.PathOf("cache");
        string[] command = ["summarize", study, "--engine", "prism", "--prism", Needs.Prism(), "--cache", cache];
        int Entries() => Directory.GetFiles(cache, "*", SearchOption.AllDirectories).Length;

        Tool.Run([.. command, "--shard", "1/2"]).Exits(0);
        Assert.Equal(runsInAShard + 1, Entries());
        Tool.Run([.. command, "--shard", "2/2"]).Exits(0);
        Tool.Run(command).Exits(0);

        Assert.Equal(2 * (runsInAShard + 1), Entries());
    }

    [Theory]
    [InlineData("--shard 1/2", "add --engine prism")]
    [InlineData("--slurm --engine prism", "lost without a cache")]
    public void Summaries_are_spread_only_with_PRISM_and_a_cache(string flags, string words) =>
        Assert.Contains(words, Tool.Run(["summarize", walk.Study, .. flags.Split(' ')]).Exits(2).Errors);

    [Fact]
    public void Without_Slurm_the_error_says_what_else_to_do() =>
        Assert.Contains("is not on PATH", walk.Sweep("out", [.. Axes, "--slurm"]).Exits(3).Errors);

    [Theory]
    [InlineData("MaxArraySize            = 1001\nMaxJobCount = 5\n", 1001)]
    [InlineData("MaxArraySize = 0\n", 0)]
    [InlineData("MaxArraySize = 1001\nSchedulerParameters     = max_array_tasks=40,defer\n", 40)]
    [InlineData("MaxArraySize = 30\nSchedulerParameters     = defer,max_array_tasks=40\n", 30)]
    public void The_array_limit_is_the_least_that_the_cluster_states(string config, int expected) =>
        Assert.Equal(expected, SlurmClient.LargestArray(config));

    [SkippableFact]
    public void Bash_reads_back_any_quoted_word()
    {
        Skip.If(OperatingSystem.IsWindows(), "the script is for a cluster");
        var random = new Random(9);
        string[] words = [Awkward, "", .. Enumerable.Range(0, 200)
            .Select(_ => random.GetString("'\"\\$`(){}!*?~#%&|;<> \t\n\r\u0001\u007fa0é", random.Next(12)))];
        string script = $"printf '%s\\0' {string.Join(' ', words.Select(BatchScript.Quote))}";

        Outcome outcome =
            Tool.Finish(Tool.Start([walk.Scratch.Write("words.sh", script)], program: Needs.Program("bash"), folder: walk.Scratch.Folder));

        Assert.Equal(words, outcome.Exits(0).Output.Split('\0')[..^1]);
        Assert.DoesNotContain('\n', script);
    }

    private static string[] Listed(Outcome outcome, string field) =>
        [.. outcome.Json.GetProperty("slurm").GetProperty(field).EnumerateArray().Select(item => item.GetString()!)];
}
