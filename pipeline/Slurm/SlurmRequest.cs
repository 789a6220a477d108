namespace ScenarioPrism.Pipeline;

/// <summary>What <c>--slurm</c> and its flags ask for.</summary>
/// <param name="Arguments">The command line of each task, but for the executable and <c>--shard</c>.</param>
/// <param name="Resources">Flags for <c>sbatch</c>.</param>
/// <param name="Shards">Into how many shards the work is cut; null for the default.</param>
/// <param name="Detach">Whether to return without waiting.</param>
/// <param name="Options">The options, which say where the user's own template may be.</param>
internal sealed record SlurmRequest(
    IReadOnlyList<string> Arguments, IReadOnlyList<string> Resources, int? Shards, bool Detach, WorkbenchOptions Options)
{
    public const int DefaultShards = 32;

    /// <summary>The number of shards for so many pieces of work; none is left empty.</summary>
    public int ShardsFor(long pieces) => (int)Math.Min(Shards ?? DefaultShards, pieces);
}
