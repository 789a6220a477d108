using System.Text.Json;

namespace ScenarioPrism.Pipeline;

/// <summary>The jobs that one command submitted, the shards in them, and the shards that an earlier one had queued.</summary>
internal sealed record Submission(IReadOnlyList<string> Jobs, IReadOnlyList<Shard> Submitted, IReadOnlyList<Shard> Queued)
{
    public void WriteField(Utf8JsonWriter json)
    {
        json.WriteStartObject("slurm");
        json.WriteStrings("jobs", Jobs);
        json.WriteStrings("submitted", Submitted.Select(shard => shard.ToString()));
        json.WriteStrings("already_queued", Queued.Select(shard => shard.ToString()));
        json.WriteEndObject();
    }
}

/// <summary>
/// Runs the shards of one piece of work as job arrays. Each array has a random name, under which <paramref name="folder"/>
/// lists its shards before it is submitted. So Slurm's queue alone tells what is under way, however a submission ended.
/// </summary>
internal sealed class SlurmQueue(string folder, SlurmRequest request, Host host, WorkContext work)
{
    private const int MostFailedLooks = 5;
    private const double LongestPause = 15;

    private readonly SlurmClient slurm = new(host);
    private readonly List<string> ownNames = [];

    /// <summary>
    /// Submits the shards that <paramref name="missing"/> gives beside those queued, and waits for all unless told to detach.
    /// </summary>
    public Submission Run(Func<IReadOnlyList<Shard>, IEnumerable<Shard>> missing)
    {
        try
        {
            Submission submission = Submit(missing);
            int underWay = submission.Submitted.Count + submission.Queued.Count;
            if (underWay > 0)
            {
                host.Tell(Describe(submission, request.Detach));
                Wait(request.Detach ? 0 : underWay);
            }

            return submission;
        }
        catch (Exception) when (work.Cancellation.IsCancellationRequested)
        {
            CancelOwn();
            throw;
        }
    }

    public OutsideException EndedWithout(string what) => new(
        $"Slurm's jobs ended without {what}",
        $"read the logs in {folder}, raise --time or --memory if need be, and run the same command for what is missing");

    // Slurm takes the whole path for a pattern, unless it has a backslash. Then it fills in nothing, and the tasks share one log.
    private static string LogOf(string path, bool asArray) => path.Contains('\\')
        ? path.Replace(@"\", @"\\", StringComparison.Ordinal) + ".log"
        : path.Replace("%", "%%", StringComparison.Ordinal) + (asArray ? "-%a.log" : ".log");

    private static string Describe(Submission submission, bool detaches) => string.Join("; ", new[]
    {
        submission.Jobs.Count > 0
            ? $"submitted {Numbers.Count(submission.Submitted.Count, "shard")} as job {string.Join(", ", submission.Jobs)}"
            : null,
        submission.Queued.Count > 0 ? $"{Numbers.Count(submission.Queued.Count, "shard")} already queued" : null,
        detaches ? "run the same command again to gather the results" : "waiting",
    }.OfType<string>());

    private Submission Submit(Func<IReadOnlyList<Shard>, IEnumerable<Shard>> missing)
    {
        using IDisposable turn = FolderLock.Take(folder, work.Cancellation);

        // The queue is read before the results, so a shard that ends in between is in one or the other.
        List<Shard> queued = Queued();
        Shard[] shards = [.. missing(queued).Distinct().OrderBy(shard => shard.Number)];
        int largest = shards.Length == 0 ? 0 : slurm.LargestArray();
        return new Submission([.. shards.Chunk(Math.Max(1, largest)).Select(chunk => Submit(chunk, asArray: largest > 0))], shards, queued);
    }

    // Tasks count from 0 whatever their shards are, since MaxArraySize bounds the indexes and not just their number.
    private string Submit(Shard[] shards, bool asArray)
    {
        work.Cancellation.ThrowIfCancellationRequested();
        string name = $"{Cli.Name}-{Random.Shared.GetHexString(12, lowercase: true)}";
        string path = Path.GetFullPath(Path.Combine(folder, name));
        AtomicFile.WriteText($"{path}.sh", SlurmScript.Render(request, shards, work));
        AtomicFile.WriteText($"{path}.shards", string.Concat(shards.Select(shard => $"{shard}\n")));
        ownNames.Add(name);
        string[] flags = [$"--job-name={name}", $"--output={LogOf(path, asArray)}", "--open-mode=append"];
        string[] array = asArray ? [$"--array=0-{(shards.Length - 1).ToText()}"] : [];
        return slurm.Submit([.. flags, .. array, .. request.Resources], $"{path}.sh");
    }

    private List<Shard> Queued()
    {
        Dictionary<string, string> lists =
            Directory.GetFiles(folder, "*.shards").ToDictionary(path => Path.GetFileNameWithoutExtension(path));
        return
        [
            .. slurm.Tasks().Where(task => lists.ContainsKey(task.Name)).GroupBy(task => task.Name, task => task.Task).SelectMany(job =>
            {
                string[] lines = File.ReadAllLines(lists[job.Key]);
                return job.Select(task => Shard.Parse(lines.ElementAtOrDefault(task) ?? "")).OfType<Shard>();
            }).OrderBy(shard => shard.Number),
        ];
    }

    // A busy controller drops a request now and then, which must not end a wait of hours.
    private void Wait(int total)
    {
        (int left, int failures) = (total, 0);
        for (double pause = 0.25; left > 0; pause = Math.Min(pause * 1.25, LongestPause))
        {
            work.Progress("Slurm: shards", Math.Max(0, total - left), total);
            work.Cancellation.WaitHandle.WaitOne(TimeSpan.FromSeconds(failures > 0 ? LongestPause : pause));
            work.Cancellation.ThrowIfCancellationRequested();
            try
            {
                (left, failures) = (Queued().Count, 0);
            }
            catch (OutsideException) when (++failures < MostFailedLooks)
            {
                host.Tell("Slurm's queue could not be read; trying again");
            }
        }
    }

    private void CancelOwn()
    {
        foreach (string name in ownNames)
        {
            try
            {
                slurm.Cancel(name);
            }
            catch (OutsideException fault)
            {
                host.Warn(new StudyWarning(
                    WarningCode.Slurm, default, $"a job may still run\n{fault.Message}", $"end it with 'scancel --name={name}'"));
            }
        }
    }
}
