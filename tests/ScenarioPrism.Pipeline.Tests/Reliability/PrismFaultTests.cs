using System.Diagnostics;

namespace ScenarioPrism.Tests.Reliability;

/// <summary>The tool as a process, around a stand-in for PRISM that replays recorded answers.</summary>
public sealed class PrismFaultTests : IDisposable
{
    // The last of the four runs gives all its answers, and then does what the file 'fault' says, if there is one.
    private const string StandIn = """
        cd "$(dirname "$0")"
        [ "$1" = -version ] && exec cat version.txt
        start=$(echo "$4" | sed 's/[^,]*=//g; s/,/-/')
        echo "$start" >> calls
        cat "start-$start.txt"
        [ "$start" = 1-1 ] && [ -f fault ] && . ./fault
        exit 0
        """;

    private const string Hang = "sleep 600 & echo $$ $! > ids.new; mv ids.new ids; wait";

    private readonly Scratch scratch = new();

    public PrismFaultTests()
    {
        foreach (string file in Directory.GetFiles(Repository.PathOf("tests/ScenarioPrism.StandInPrism/recorded")))
        {
            File.Copy(file, scratch.PathOf(Path.GetFileName(file)));
        }

        Directory.CreateDirectory(scratch.PathOf("temporary"));
    }

    private int Calls => File.ReadAllLines(scratch.PathOf("calls")).Length;

    public void Dispose() => scratch.Dispose();

    [SkippableTheory]
    [InlineData("INT")]
    [InlineData("TERM")]
    [InlineData("HUP")]
    public void A_signal_ends_PRISM_and_its_child_and_keeps_the_finished_runs(string signal)
    {
        scratch.Write("fault", Hang);
        Process process = Start();
        Shell.WaitUntil(() => File.Exists(scratch.PathOf("ids")), "PRISM hangs");
        Shell.Signal(signal, process.Id);
        Assert.Equal("", Shell.Finish(process).Exits(130).Output);
        AssertNoProcessIsLeft();
        Assert.Empty(Directory.GetDirectories(scratch.PathOf("temporary")));
        AssertOnlyTheLastRunIsRepeated();
    }

    [SkippableFact]
    public void A_PRISM_that_hangs_is_ended_with_its_child_at_the_timeout()
    {
        scratch.Write("fault", Hang);
        Assert.Contains("raise --timeout", Shell.Finish(Start("--timeout", "5")).Exits(3).Errors);
        AssertNoProcessIsLeft();
        AssertOnlyTheLastRunIsRepeated();
    }

    [SkippableFact]
    public void The_answers_of_a_PRISM_that_was_killed_are_not_used()
    {
        scratch.Write("fault", "kill -s KILL $$");
        Outcome run = Shell.Finish(Start()).Exits(3);
        Assert.Contains("exit code 137", run.Errors);
        Assert.Equal("", run.Output);
        AssertOnlyTheLastRunIsRepeated();
    }

    [SkippableFact]
    public void A_corrupt_cache_entry_is_computed_again()
    {
        string sound = Shell.Finish(Start()).Exits(0).Output;

        // The damage leaves a number, so only the checksum can tell.
        string entry = Directory.GetFiles(scratch.PathOf("cache"), "*", SearchOption.AllDirectories)[0];
        byte[] bytes = File.ReadAllBytes(entry);
        bytes[^1] ^= 1;
        File.WriteAllBytes(entry, bytes);
        Assert.Equal(sound, Shell.Finish(Start()).Exits(0).Output);
        Assert.Equal(5, Calls);
    }

    [SkippableFact]
    public void Two_runs_on_one_cache_agree_and_fill_it()
    {
        Process[] both = [Start(), Start()];
        string[] outputs = [.. both.Select(process => Shell.Finish(process).Exits(0).Output)];
        int calls = Calls;
        Assert.All(outputs.Append(Shell.Finish(Start()).Exits(0).Output), output => Assert.Equal(outputs[0], output));
        Assert.Equal((calls, 4), (Calls, Shell.FilesIn(scratch.PathOf("cache")).Count));
    }

    // A test run that was started in the background ignores SIGINT, and so would its children.
    private Process Start(params string[] flags) => Shell.Start(
        "exec env --default-signal \"$@\"",
        [
            "summarize", scratch.PathOf("study.yaml"), "--json", "--jobs", "1", "--cache", scratch.PathOf("cache"), "--engine", "prism",
            "--prism", File.Exists(scratch.PathOf("prism")) ? scratch.PathOf("prism") : scratch.WriteProgram("prism", StandIn), .. flags,
        ],
        new Dictionary<string, string> { ["TMPDIR"] = scratch.PathOf("temporary") });

    private void AssertNoProcessIsLeft() =>
        Shell.WaitUntil(() => !File.ReadAllText(scratch.PathOf("ids")).Split(' ').Any(Shell.IsRunning), "PRISM and its child are gone");

    private void AssertOnlyTheLastRunIsRepeated()
    {
        File.Delete(scratch.PathOf("fault"));
        Shell.Finish(Start()).Exits(0);
        Assert.Equal(5, Calls);
    }
}
