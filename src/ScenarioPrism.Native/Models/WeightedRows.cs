using System.Runtime.InteropServices;

namespace ScenarioPrism.Native.Models;

/// <summary>A sparse matrix that grows a row at a time, up to the limit on transitions.</summary>
internal sealed class WeightedRows<T>(Effort effort)
{
    private readonly long most = effort.Limits[Limit.Transitions];
    private readonly List<int> starts = [0];
    private readonly List<int> targets = [];
    private readonly List<T> weights = [];

    /// <summary>The number of finished rows.</summary>
    public int Count => starts.Count - 1;

    public int Entries => targets.Count;

    public ReadOnlySpan<int> Targets(int row) => CollectionsMarshal.AsSpan(targets)[starts[row]..starts[row + 1]];

    public ReadOnlySpan<T> Weights(int row) => CollectionsMarshal.AsSpan(weights)[starts[row]..starts[row + 1]];

    /// <summary>Adds an entry to the unfinished row.</summary>
    public void Add(int target, T weight)
    {
        targets.Add(targets.Count < most ? target : throw effort.Exceeded(Limit.Transitions, "the model"));
        weights.Add(weight);
    }

    public void EndRow() => starts.Add(targets.Count);

    public void RemoveLastRow()
    {
        starts.RemoveAt(Count);
        CollectionsMarshal.SetCount(targets, starts[^1]);
        CollectionsMarshal.SetCount(weights, starts[^1]);
    }
}
