using ScenarioPrism.Presentation;
using ScenarioPrism.Studies;

namespace ScenarioPrism;

/// <summary>The PRISM runs of one study in shards. They meet in the cache, where a shard also notes that it is done.</summary>
public sealed class PrismShards
{
    private readonly Session session;
    private readonly WorkCache cache;
    private readonly string identity;

    /// <summary>For a study whose engine is PRISM, and whose cache all the shards share.</summary>
    public PrismShards(Workbench workbench)
    {
        ArgumentNullException.ThrowIfNull(workbench);
        session = workbench.Session;
        session.PrepareSummaries();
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
            json.WriteString("release", Product.Version);
        }));
    }

    /// <summary>The most shards that have something to do.</summary>
    public long Pieces => session.Study.Scenarios.Count(scenario => scenario is not (ScenarioSpec.Inline or ScenarioSpec.Stored))
        * (long)(session.Options.Batch ? 1 : session.States.Count);

    /// <summary>A folder in the cache for a scheduler's files about just this work.</summary>
    public string Folder => Path.Combine(session.Options.CacheFolder!, "slurm", identity[..16]);

    /// <summary>Makes a shard's runs into the cache.</summary>
    public void Run(Shard shard)
    {
        ArgumentNullException.ThrowIfNull(shard);
        session.Routes.FillCache(shard.Number - 1, shard.Count);
        cache.Write(NoteOf(shard), []);
        if (!IsDone(shard))
        {
            throw new OutsideException($"the runs of shard {shard} could not be kept", "name a writable folder with --cache");
        }
    }

    /// <summary>Whether some process has run a shard.</summary>
    public bool IsDone(Shard shard) => cache.Read(NoteOf(shard)) is not null;

    private string NoteOf(Shard shard) => Sha256.Of($"{identity} {shard}");
}
