namespace ScenarioPrism.Native.Models;

/// <summary>
/// Solves a <see cref="QuotientMdp{T}"/> in doubles by interval iteration (Haddad and Monmege), one component at a time. It keeps a
/// bound from each side and rounds both outward, so their distance is a proved error wherever it stops.
/// </summary>
internal sealed class IntervalIteration
{
    /// <summary>The relative distance of the bounds that an answer may have.</summary>
    public const double Precision = 5e-10;

    // Loops are iterated much further, since the errors of components in a row add up.
    private const double Goal = 1e-13;

    private const double Tiny = 1e-290;

    private readonly Mdp<FloatingWeight> mdp;
    private readonly Budget budget;
    private readonly double accuracy;
    private readonly double[] lower;
    private readonly double[] upper;

    // Where outcomes have both signs a value can be 0 by cancellation, so errors are measured against the largest outcome.
    private readonly double scale;
    private (double Value, double Width)[] sorted = new (double, double)[16];

    /// <param name="quotient">The process.</param>
    /// <param name="outcomes">What each outcome is worth.</param>
    /// <param name="budget">Ends the iteration with a <see cref="LimitException"/>.</param>
    public IntervalIteration(QuotientMdp<FloatingWeight> quotient, double[] outcomes, Budget budget)
    {
        (mdp, accuracy, this.budget) = (quotient.Nodes, quotient.Accuracy, budget);
        (lower, upper) = (new double[mdp.States], new double[mdp.States]);
        outcomes.CopyTo(lower, 0);
        outcomes.CopyTo(upper, 0);
        scale = outcomes.Min() < 0 ? outcomes.Max(Math.Abs) : 0;
        (double least, double most) = (outcomes.Min(), outcomes.Max());
        foreach ((int first, int end) in quotient.Components)
        {
            bool isLoop = quotient.IsLoop((first, end));
            (double low, double high) = isLoop ? Exits(first, end) : (least, most);
            lower.AsSpan(first..end).Fill(low);
            upper.AsSpan(first..end).Fill(high);
            while (Sweep(first, end) && isLoop)
            {
            }
        }
    }

    /// <summary>The bounds from above for some nodes; null if rounding has kept any too far from the bound from below.</summary>
    public double[]? ValuesOf(int[] nodes) =>
        Array.TrueForAll(nodes, node => IsWithin(Precision, node)) ? Array.ConvertAll(nodes, node => upper[node]) : null;

    /// <summary>A node's best choice, and whether another is clearly worse.</summary>
    public (int Choice, bool Matters) BestChoice(int node)
    {
        (double Low, double High)[] bounds =
            [.. Enumerable.Range(mdp.FirstChoice[node], mdp.FirstChoice[node + 1] - mdp.FirstChoice[node]).Select(Backup)];
        int best = bounds.Index().MaxBy(choice => choice.Item.Low).Index;
        return (mdp.FirstChoice[node] + best, Array.Exists(bounds, other => other.High < bounds[best].Low));
    }

    private bool IsWithin(double share, int node) => upper[node] - lower[node] <= (share * Math.Max(scale, Math.Abs(upper[node]))) + Tiny;

    // Every run leaves the component, so each of its values lies between those of its ways out.
    private (double Low, double High) Exits(int first, int end)
    {
        (double low, double high) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (int target in mdp.AllTargets[mdp.FirstEntry[mdp.FirstChoice[first]]..mdp.FirstEntry[mdp.FirstChoice[end]]])
        {
            (low, high) = target < first ? (Math.Min(low, lower[target]), Math.Max(high, upper[target])) : (low, high);
        }

        return (low, high);
    }

    // One Gauss-Seidel pass. True if another could help.
    private bool Sweep(int first, int end)
    {
        ReadOnlySpan<int> firstChoice = mdp.FirstChoice;
        budget.Spend(4L * (mdp.FirstEntry[firstChoice[end]] - mdp.FirstEntry[firstChoice[first]] + end - first));
        (bool hasMoved, bool isOpen) = (false, false);
        for (int node = first; node < end; node++)
        {
            (double low, double high) = (lower[node], double.NegativeInfinity);
            for (int choice = firstChoice[node]; choice < firstChoice[node + 1] && lower[node] < upper[node]; choice++)
            {
                (double below, double above) = Backup(choice);
                (low, high) = (below > low ? below : low, above > high ? above : high);
            }

            if (lower[node] < upper[node] && (low > lower[node] || high < upper[node]))
            {
                (lower[node], upper[node], hasMoved) = (low, Math.Min(high, upper[node]), true);
            }

            isOpen = isOpen || !IsWithin(Goal, node);
        }

        return hasMoved && isOpen;
    }

    // The allowance covers the products and sums, and the rounding of the probabilities and of their division by a sum.
    private (double Low, double High) Backup(int choice)
    {
        ReadOnlySpan<int> targets = mdp.Targets(choice);
        if (targets is [int only])
        {
            return (lower[only], upper[only]);
        }

        double allowance = Roundoff.Of((2 * targets.Length) + 4) + accuracy;
        if (mdp.HasRoom(choice))
        {
            return (Robust(choice, lower, -allowance), Robust(choice, upper, allowance));
        }

        ReadOnlySpan<IntervalWeight<FloatingWeight>> weights = mdp.Weights(choice);
        (double low, double high, double size) = (0, 0, 0);
        for (int i = 0; i < targets.Length; i++)
        {
            (double probability, double above) = (weights[i].Low.Nearest, upper[targets[i]]);
            low += probability * lower[targets[i]];
            high += probability * above;
            size += probability * Math.Abs(above);
        }

        return (low - (allowance * (scale == 0 ? low : size + high - low)), high + (allowance * size));
    }

    // The worst distribution fills the best targets first. By duality, any level gives a bound from above, as the level plus what the
    // targets above it can add and those below it must take away. The level at which the probability runs out gives the least.
    private double Robust(int choice, double[] values, double allowance)
    {
        ReadOnlySpan<int> targets = mdp.Targets(choice);
        ReadOnlySpan<IntervalWeight<FloatingWeight>> weights = mdp.Weights(choice);
        sorted = sorted.Length < targets.Length ? new (double, double)[targets.Length] : sorted;
        double room = 1;
        for (int i = 0; i < targets.Length; i++)
        {
            room -= weights[i].Nearest;
            sorted[i] = (values[targets[i]], weights[i].Greatest - weights[i].Nearest);
        }

        sorted.AsSpan(0, targets.Length).Sort();
        int last = targets.Length - 1;
        while (last > 0 && (room -= sorted[last].Width) > 0)
        {
            last--;
        }

        double level = sorted[last].Value;
        (double sum, double size) = (level, 0);
        for (int i = 0; i < targets.Length; i++)
        {
            double gap = values[targets[i]] - level;
            double term = gap * (gap > 0 ? weights[i].Greatest : weights[i].Nearest);
            (sum, size) = (sum + term, size + Math.Abs(term));
        }

        return size == 0 ? level : sum + (allowance * (size + Math.Abs(level)));
    }
}
