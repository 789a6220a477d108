using ScenarioPrism.Tests.Reliability;

namespace ScenarioPrism.Tests.Sweeps;

/// <summary>What one local cluster cannot show, with shell scripts in the place of Slurm's programs. They reach no cluster.</summary>
public sealed class SlurmStandInTests : IDisposable
{
    private const string Prelude = "here=$(dirname \"$0\"); echo \"$(basename \"$0\") $*\" >> \"$here/calls\"\n";

    private const string Sbatch = """
        for word; do case $word in --job-name=*) echo "${word#*=}" > "$here/name";; esac; echo "$word" > "$here/script"; done
        echo '7;far'
        """;

    // Only the cluster 'far' knows the job. Each look shows the next line of 'states', and after the last the job's work is done.
    private const string Squeue = """
        [ "$1" = --clusters=far ] && [ -f "$here/name" ] || exit 0
        echo 'CLUSTER: far'
        read -r state reason < "$here/states" || exit 0
        sed -i 1d "$here/states"
        if [ "$state" = END ]; then
          (sleep "$reason"; SLURM_ARRAY_TASK_ID=0 bash "$(cat "$here/script")") > /dev/null 2>&1 &
          [ "$reason" = 0 ] && wait
        else
          echo "$state 0 $(cat "$here/name") $reason"
        fi
        exit 0
        """;

    private readonly Walk walk = new();

    private string[] Calls => File.ReadAllLines(walk.Scratch.PathOf("bin/calls"));

    public void Dispose() => walk.Dispose();

    [SkippableFact]
    public void A_job_on_another_cluster_is_followed_through_a_requeue_and_a_hold()
    {
        Outcome outcome = Sweep("R None\nCG None\nPD JobHeldAdmin\nPD JobHeldAdmin\nR None\nEND 0\n").Exits(0);

        Assert.Equal(6, Calls.Count(call => call.StartsWith("squeue --clusters=far", StringComparison.Ordinal)));
        Assert.Equal(["slurm"], outcome.Codes);
        Assert.Contains("is held (JobHeldAdmin)", outcome.Errors);
    }

    [SkippableFact]
    public void The_variable_that_only_sbatch_heeds_is_passed_on_to_the_others()
    {
        Sweep("END 0\n", ("SBATCH_CLUSTERS", "far")).Exits(0);
        Assert.Contains("scontrol --clusters=far show config", Calls);
        Assert.DoesNotContain(Calls, call => call.StartsWith("squeue --me", StringComparison.Ordinal));
    }

    [SkippableFact]
    public void Files_that_show_late_are_waited_for() => Assert.Contains("waiting a little", Sweep("END 0.5\n").Exits(0).Errors);

    private Outcome Sweep(string states, params (string Name, string Value)[] variables)
    {
        walk.Scratch.WriteProgram("bin/sbatch", Prelude + Sbatch);
        walk.Scratch.WriteProgram("bin/squeue", Prelude + Squeue);
        walk.Scratch.WriteProgram("bin/scontrol", Prelude + "echo 'MaxArraySize = 10'");
        walk.Scratch.WriteProgram("bin/scancel", Prelude);
        walk.Scratch.Write("bin/states", states);
        Dictionary<string, string> environment = variables.ToDictionary();
        environment["PATH"] = $"{walk.Scratch.PathOf("bin")}:{Environment.GetEnvironmentVariable("PATH")}";
        return Tool.RunProcess(walk.Arguments("out", "--vary", "dusk=0,1", "--slurm", "--shards", "1", "--no-cache"), environment);
    }
}
