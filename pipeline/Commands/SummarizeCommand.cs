using System.CommandLine;

namespace ScenarioPrism.Pipeline;

internal static class SummarizeCommand
{
    public static Command Create(Host host, StudyFlags flags)
    {
        var scenario = new Option<string[]>("--scenario") { HelpName = "NAME", Description = "Only this scenario; repeatable" };
        var format = new Option<string>("--format")
        {
            HelpName = "npz|csv",
            Description = "What --out writes: summaries.npz or summaries.csv. Default: npz",
        };
        var spread = new SpreadFlags(flags, "the PRISM runs, into the cache");
        Command command = flags.Command(
            "summarize",
            "Compute each scenario's summary (A, b).\nExample: scenario-prism summarize study.yaml --engine prism --batch --out results",
            [scenario, flags.Out, format, .. spread.All]);
        command.SetAction(parsed =>
        {
            bool asCsv = StudyFlags.Word(parsed, format) == "csv";
            if (parsed.GetValue(format) is not null && parsed.GetValue(flags.Out) is null)
            {
                host.Warn(StudyFlags.NoEffect(format, "--out"));
            }

            (Shard? shard, SlurmRequest? slurm) = spread.Read(parsed);
            Workbench study = flags.Load(parsed);
            study = parsed.GetValue(scenario) is [_, ..] names ? study.Only(names) : study;
            bool asJson = parsed.GetValue(flags.Json);
            if (shard is not null)
            {
                RunShard(new PrismShards(study), shard, host, asJson);
            }
            else if (slurm is null || Submit(new PrismShards(study), slurm, host, asJson))
            {
                SummarySet summaries = study.Summaries();
                if (parsed.GetValue(flags.Out) is string folder)
                {
                    string path = Path.Combine(folder, asCsv ? "summaries.csv" : "summaries.npz");
                    Action<string> save = asCsv ? summaries.SaveCsv : summaries.SaveArchive;
                    save(path);
                    host.Tell($"wrote {path}");
                }

                flags.Print(parsed, summaries);
            }
        });
        return command;
    }

    private static void RunShard(PrismShards runs, Shard shard, Host host, bool asJson)
    {
        runs.Run(shard);
        if (asJson)
        {
            host.PrintJson(new("", json => json.WriteString("shard", shard.ToString())));
        }

        host.Tell($"the runs of shard {shard} are in the cache; once all shards are, the same command without --shard gives the summaries");
    }

    /// <summary>
    /// Submits the shards that are missing. Returns whether all runs are in the cache, which is not so only after detaching.
    /// </summary>
    private static bool Submit(PrismShards runs, SlurmRequest request, Host host, bool asJson)
    {
        int count = request.ShardsFor(runs.Pieces);
        Shard[] Missing() => [.. Enumerable.Range(1, count).Select(number => new Shard(number, count)).Where(shard => !runs.IsDone(shard))];
        var queue = new SlurmQueue(runs.Folder, request, host);
        Submission submission = queue.Run(queued => Missing().Except(queued));
        int missing = Missing().Length;
        if (missing > 0 && !request.Detach)
        {
            throw queue.EndedWithout($"the runs of {Wording.Count(missing, "shard")}");
        }

        if (missing > 0 && asJson)
        {
            host.PrintJson(new("", submission.WriteField));
        }

        return missing == 0;
    }
}
