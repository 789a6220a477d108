using System.Runtime.InteropServices;

namespace ScenarioPrism.Native.Models;

/// <summary>
/// A solved chain, as sums without loops. The first nodes are the outcomes, and each later one is a weighted sum of earlier ones.
/// Equal sums are one node, so states that differ only in what is never read again cost nothing more.
/// </summary>
internal sealed class Circuit<T> : IEqualityComparer<int>
    where T : struct, IWeight<T>
{
    private readonly Budget budget;
    private readonly HashSet<int> known;
    private readonly List<int> nodes = [];
    private readonly List<T> weights = [];

    // For each node, the most operations on a way from it to an outcome, and the most sums.
    private readonly List<(int Operations, int Sums)> depths = [];

    public Circuit(int outcomes, Budget budget)
    {
        (Outcomes, this.budget) = (outcomes, budget);
        Sums = new WeightedRows<T>(budget);
        known = new HashSet<int>(this);
        while (Sums.Count < outcomes)
        {
            Sums.EndRow();
            depths.Add(default);
        }
    }

    public int Outcomes { get; }

    /// <summary>A row for each node; an outcome's is empty.</summary>
    public WeightedRows<T> Sums { get; }

    /// <summary>What eliminating its loops has added to the relative error of a value.</summary>
    public double LoopError { get; set; }

    /// <summary>The relative error of a node's value in doubles, given that of the model's weights.</summary>
    public double AccuracyOf(int node, double weightError) =>
        Roundoff.Of(depths[node].Operations) + (depths[node].Sums * weightError) + LoopError;

    public void AddTerm(int node, T weight)
    {
        nodes.Add(node);
        weights.Add(weight);
    }

    /// <summary>The node for the sum of the terms added since the last call.</summary>
    public int EndSum()
    {
        Span<int> terms = CollectionsMarshal.AsSpan(nodes);
        Span<T> factors = CollectionsMarshal.AsSpan(weights);
        terms.Sort(factors);
        (int operations, int sums) = (0, 0);
        foreach (int term in terms)
        {
            (operations, sums) = (Math.Max(operations, depths[term].Operations), Math.Max(sums, depths[term].Sums));
        }

        // A row may also miss 1 by the rounding of its terms.
        (operations, sums) = ((int)Math.Min(int.MaxValue, operations + (4L * terms.Length) + 18), sums + 1);
        for (int i = 0; i < terms.Length; i++)
        {
            T weight = factors[i];
            while (i + 1 < terms.Length && terms[i + 1] == terms[i])
            {
                weight += factors[++i];
                budget.SpendOn(1, weight.Bits);
            }

            Sums.Add(terms[i], weight);
        }

        nodes.Clear();
        weights.Clear();
        Sums.EndRow();
        int node = Shared(Sums.Count - 1);
        CollectionsMarshal.SetCount(depths, Sums.Count);
        depths[node] = (Math.Max(operations, depths[node].Operations), Math.Max(sums, depths[node].Sums));
        return node;
    }

    bool IEqualityComparer<int>.Equals(int x, int y) =>
        Sums.Targets(x).SequenceEqual(Sums.Targets(y)) && Sums.Weights(x).SequenceEqual(Sums.Weights(y));

    int IEqualityComparer<int>.GetHashCode(int obj)
    {
        ReadOnlySpan<int> terms = Sums.Targets(obj);
        ReadOnlySpan<T> factors = Sums.Weights(obj);
        int hash = 0;
        for (int i = 0; i < terms.Length; i++)
        {
            hash = (((hash * 1_000_003) + terms[i]) * 1_000_003) + factors[i].GetHashCode();
        }

        return hash;
    }

    private int Shared(int fresh)
    {
        int same;
        if (Sums.Targets(fresh) is [int only] && Sums.Weights(fresh)[0].Equals(T.One))
        {
            same = only;
        }
        else if (!known.TryGetValue(fresh, out same))
        {
            known.Add(fresh);
            return fresh;
        }

        Sums.RemoveLastRow();
        return same;
    }
}
