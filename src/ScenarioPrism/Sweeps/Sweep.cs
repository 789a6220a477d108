namespace ScenarioPrism;

/// <summary>
/// A study's analyses at every combination of some constants. Finished points are kept in a folder, which several threads and
/// processes may share, so a sweep that was stopped goes on where it was.
/// </summary>
public sealed class Sweep
{
    private readonly SweepPlan plan;
    private readonly SweepFolder folder;
    private int computed;

    /// <summary>Starts the folder, or goes on with it.</summary>
    /// <param name="study">The study's file.</param>
    /// <param name="folder">Where its points and results go.</param>
    /// <param name="varied">Axes to add to the study's <c>sweep</c> or to replace, as <c>1,2,5</c> or <c>first:step:last</c>.</param>
    /// <param name="options">How each point is computed.</param>
    /// <exception cref="InputException">The study is at fault, or the folder holds a different sweep.</exception>
    public Sweep(string study, string folder, IReadOnlyDictionary<string, string>? varied = null, WorkbenchOptions? options = null)
    {
        plan = new SweepPlan(study, varied ?? new Dictionary<string, string>(), options ?? new());
        this.folder = new SweepFolder(folder, plan);
    }

    /// <summary>The number of points. They count from 0, and the last axis changes fastest.</summary>
    public int Count => plan.Count;

    /// <summary>The points that have no result, or one that deserves another try.</summary>
    public IReadOnlyList<int> Missing() => folder.Missing(Shard.Whole);

    /// <summary>Computes and stores the missing points of a shard, or all of them, and returns their number.</summary>
    public int Compute(Shard? shard = null)
    {
        List<int> missing = folder.Missing(shard ?? Shard.Whole);
        plan.Compute(missing, folder.Store);
        computed += missing.Count;
        return missing.Count;
    }

    /// <summary>Gathers the finished points, and writes <c>sweep.csv</c> and the report.</summary>
    public SweepResults Gather() => new(plan, folder, computed);

    /// <summary>
    /// Passes on the warnings of a shard's finished points, and returns their worst <see cref="ExitCode"/>. It writes nothing.
    /// </summary>
    public int Review(Shard shard)
    {
        (int Number, PointResult Result)[] finished = [.. folder.Finished(shard)];
        SweepWarnings.Of(plan, folder.Folder, finished).ForEach(plan.Work.Warn);
        return finished.Select(point => point.Result.Code).DefaultIfEmpty().Max();
    }
}
