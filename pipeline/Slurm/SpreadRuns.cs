using ScenarioPrism.Studies;

namespace ScenarioPrism.Pipeline;

/// <summary>The PRISM runs of one study in shards. They meet in the cache, where a shard also notes that it is done.</summary>
internal sealed class SpreadRuns
{
    private readonly Session session;
    private readonly Host host;
    private readonly WorkCache cache;
    private readonly string identity;

    public SpreadRuns(Session session, Host host)
    {
        (this.session, this.host) = (session, host);
        (Study study, WorkbenchOptions options) = (session.Study, session.Options);
        if (options.Engine != Engine.Prism)
        {
            throw new InputException(
                default, "--shard and --slurm spread the runs of PRISM, and the native engine has none", "add --engine prism");
        }

        cache = session.Work.Cache
            ?? throw new InputException(
                default, "a shard's work would be lost without a cache", "name a folder that all shards share with --cache");
        var inputs = new StudyInputs(InputFile.ReadText(study.File, new SourcePosition(study.File), options.Limits), study, options);
        identity = Sha256.Of(SweepFolder.Json(json =>
        {
            inputs.WriteFields(json);
            json.WriteStrings("scenarios", session.ScenarioNames);
            json.WriteBoolean("batch", options.Batch);

            // Another release may write another model, for which the cache has no runs.
            json.WriteString("release", Cli.Version);
        }));
    }

    public void Run(Shard shard, bool asJson)
    {
        session.Routes.FillCache(shard.Number - 1, shard.Count);
        cache.Write(NoteOf(shard), []);
        if (!IsDone(shard))
        {
            throw new OutsideException($"the runs of shard {shard} could not be kept", "name a writable folder with --cache");
        }

        if (asJson)
        {
            host.PrintJson(json => json.WriteString("shard", shard.ToString()));
        }

        host.Tell($"the runs of shard {shard} are in the cache; once all shards are, the same command without --shard gives the summaries");
    }

    /// <summary>
    /// Submits the shards that are missing. Returns whether all runs are in the cache, which is not so only after detaching.
    /// </summary>
    public bool Submit(SlurmRequest request, bool asJson)
    {
        long scenarios = session.Study.Scenarios.Count(scenario => scenario is not (ScenarioSpec.Inline or ScenarioSpec.Stored));
        int count = request.ShardsFor(scenarios * (session.Options.Batch ? 1 : session.States.Count));
        Shard[] Missing() => [.. Enumerable.Range(1, count).Select(number => new Shard(number, count)).Where(shard => !IsDone(shard))];
        var queue = new SlurmQueue(Path.Combine(session.Options.CacheFolder!, "slurm", identity[..16]), request, host, session.Work);
        Submission submission = queue.Run(queued => Missing().Except(queued));
        int missing = Missing().Length;
        if (missing > 0 && !request.Detach)
        {
            throw queue.EndedWithout($"the runs of {Numbers.Count(missing, "shard")}");
        }

        if (missing > 0 && asJson)
        {
            host.PrintJson(submission.WriteField);
        }

        return missing == 0;
    }

    private bool IsDone(Shard shard) => cache.Read(NoteOf(shard)) is not null;

    private string NoteOf(Shard shard) => Sha256.Of($"{identity} {shard}");
}
