using System.ComponentModel;
using System.Globalization;
using CliWrap;
using CliWrap.Buffered;

namespace ScenarioPrism.Pipeline;

/// <summary>A task in Slurm's queue: its job's name, its place in the array, and why it is held, if it is.</summary>
internal sealed record SlurmTask(string Name, int Task, string? Hold);

/// <summary>Slurm's own programs, started with no shell between.</summary>
internal sealed class SlurmClient(Host host)
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    // A user's profile may set these, and they would hide jobs or make a program wait.
    private static readonly Dictionary<string, string?> Unset = new[]
    {
        "SBATCH_WAIT", "SBATCH_ARRAY_INX", "SQUEUE_ACCOUNT", "SQUEUE_NAMES", "SQUEUE_PARTITION", "SQUEUE_QOS",
        "SQUEUE_STATES", "SQUEUE_USERS", "SCANCEL_ACCOUNT", "SCANCEL_INTERACTIVE", "SCANCEL_PARTITION", "SCANCEL_QOS", "SCANCEL_STATE",
    }.ToDictionary(name => name, string? (_) => null);

    /// <summary>The clusters that the environment sends jobs to; null for the local one. Only sbatch heeds the first variable.</summary>
    public string? Clusters => host.Variable("SBATCH_CLUSTERS") ?? host.Variable("SLURM_CLUSTERS");

    /// <summary>The most tasks in one array, by the text of <c>scontrol show config</c>; 0 if arrays are turned off.</summary>
    public static int LargestArray(string config)
    {
        int? Setting(string name) => config.Split('\n', ',').Select(item => item.Split('=', StringSplitOptions.TrimEntries))
            .Select(parts => parts is [.., string key, string value] && key.Equals(name, StringComparison.OrdinalIgnoreCase)
                && int.TryParse(value, NumberStyles.None, CultureInfo.InvariantCulture, out int number) ? number : (int?)null)
            .FirstOrDefault(number => number is not null);
        return Math.Min(
            Setting("MaxArraySize")
                ?? throw new OutsideException("'scontrol show config' gives no MaxArraySize", "check that scontrol is Slurm's"),
            Setting("max_array_tasks") ?? int.MaxValue);
    }

    /// <summary>
    /// The tasks in squeue's text. A task that is completing (CG) is among them, since a requeued one shows so before it waits again.
    /// </summary>
    public static List<SlurmTask> TasksIn(string queue) =>
    [
        .. queue.Split('\n').Select(line => line.Trim().Split(' ', 4)).Where(fields => fields is [not "CLUSTER:", _, _, ..])
            .Select(fields =>
            new SlurmTask(
                fields[2],
                int.TryParse(fields[1], NumberStyles.None, CultureInfo.InvariantCulture, out int task) ? task : 0,
                fields is [var state, _, _, var reason]
                    && (state is "RH" or "RD" or "SE" || reason.Contains("held", StringComparison.OrdinalIgnoreCase)) ? reason : null)),
    ];

    /// <summary>The limit of the cluster that jobs go to, or the least of several. scontrol takes one at a time.</summary>
    public int LargestArray() => (Clusters is null or "all" ? [null] : (string?[])Clusters.Split(','))
        .Min(cluster => LargestArray(Run("scontrol", [.. On(cluster), "show", "config"], host.Cancellation)));

    /// <summary>
    /// Returns the job's number, and its cluster if sbatch names one. An interrupt does not cut it short, or a job might arrive after
    /// it was cancelled.
    /// </summary>
    public (string Job, string? Cluster) Submit(IEnumerable<string> flags, string script)
    {
        string[] answer = Run("sbatch", ["--parsable", .. flags, script], CancellationToken.None).Trim().Split('\n')[^1].Split(';');
        return (answer[0], answer.ElementAtOrDefault(1));
    }

    /// <summary>The user's tasks that have not ended.</summary>
    public List<SlurmTask> Tasks(string? cluster) =>
        TasksIn(Run("squeue", [.. On(cluster), "--me", "--all", "--array", "--noheader", "--format=%t %K %j %r"], host.Cancellation));

    public void Cancel(string name, string? cluster) => Run("scancel", [.. On(cluster), $"--name={name}"], CancellationToken.None);

    private static string[] On(string? cluster) => cluster is null ? [] : [$"--clusters={cluster}"];

    private string Run(string name, string[] arguments, CancellationToken cancellation)
    {
        string program = Programs.Find(name, host)
            ?? throw new OutsideException(
                $"Slurm's '{name}' is not on PATH", "run this on a cluster's login node, or use --shard I/N with another scheduler");
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        stop.CancelAfter(Patience);
        try
        {
            BufferedCommandResult result = CliWrap.Cli.Wrap(program).WithArguments(arguments).WithEnvironmentVariables(Unset)
                .WithValidation(CommandResultValidation.None).ExecuteBufferedAsync(stop.Token).GetAwaiter().GetResult();
            if (result.IsSuccess)
            {
                return result.StandardOutput;
            }

            // Ctrl-C reaches this program as well, which may end before we hear of it.
            host.Cancellation.WaitHandle.WaitOne(result.ExitCode == ExitCode.Interrupted ? 500 : 0);
            throw new OutsideException(
                $"{name} ended with exit code {result.ExitCode}: {result.StandardError.Trim()}",
                "check --partition, --time, --memory and --jobs, and that the cluster is up");
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            throw new OutsideException($"{name} gave no answer in {Patience.TotalSeconds} s", "check that the cluster is up");
        }
        catch (Exception fault) when (fault is Win32Exception or InvalidOperationException)
        {
            throw new OutsideException(
                $"'{program}' could not be started: {fault.GetBaseException().Message}", "check how Slurm is installed", fault);
        }
    }
}
