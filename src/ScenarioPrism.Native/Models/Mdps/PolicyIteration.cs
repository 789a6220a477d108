using Fractions;

namespace ScenarioPrism.Native.Models;

/// <summary>
/// Solves a <see cref="QuotientMdp{T}"/> in rationals. In a loop it fixes a distribution for each node, solves that chain by
/// elimination, and switches wherever another is strictly better, until none is (Howard). It takes no longer on a slow loop.
/// </summary>
internal sealed class PolicyIteration
{
    private readonly Mdp<ExactWeight> mdp;
    private readonly Budget budget;

    public PolicyIteration(QuotientMdp<ExactWeight> quotient, IReadOnlyList<Fraction> outcomes, Budget budget)
    {
        (mdp, this.budget) = (quotient.Nodes, budget);
        Values = [.. outcomes, .. Enumerable.Repeat(Fraction.Zero, mdp.States - outcomes.Count)];
        foreach ((int first, int end) in quotient.Components)
        {
            if (quotient.IsLoop((first, end)))
            {
                SolveLoop(first, end);
            }
            else
            {
                Values[first] = Best(first).Value;
            }
        }
    }

    /// <summary>What each node is worth.</summary>
    public Fraction[] Values { get; }

    private Fraction Paid(Fraction value)
    {
        budget.SpendOn(1, Math.Max(1, value.Bits()));
        return value;
    }

    private (Fraction Value, (int Target, Fraction Probability)[] Row) Best(int node) =>
        Enumerable.Range(mdp.FirstChoice[node], mdp.FirstChoice[node + 1] - mdp.FirstChoice[node]).Select(WorstRow)
            .Select(row => (Value: ValueOf(row), row)).MaxBy(option => option.Value);

    private Fraction ValueOf(IEnumerable<(int Target, Fraction Probability)> row) =>
        row.Aggregate(Fraction.Zero, (sum, entry) => Paid(sum + (entry.Probability * Values[entry.Target])));

    // Each entry gets its lower end, and what is left goes to the best targets first.
    private (int Target, Fraction Probability)[] WorstRow(int choice)
    {
        (int Target, IntervalWeight<ExactWeight> Weight)[] entries = [.. mdp.Targets(choice).ToArray().Zip(mdp.Weights(choice).ToArray())];
        if (!mdp.HasRoom(choice))
        {
            return Array.ConvertAll(entries, entry => (entry.Target, entry.Weight.Low.Value));
        }

        Fraction room = entries.Aggregate(Fraction.One, (rest, entry) => rest - entry.Weight.Low.Value);
        List<(int, Fraction)> row = [];
        foreach ((int target, (ExactWeight low, ExactWeight high)) in entries.OrderByDescending(entry => Values[entry.Target]))
        {
            Fraction more = Paid(high.Value - low.Value < room ? high.Value - low.Value : room);
            room -= more;
            row.Add((target, low.Value + more));
        }

        return [.. row];
    }

    private void SolveLoop(int first, int end)
    {
        var policy = new (int Target, Fraction Probability)[end - first][];
        for (bool hasSwitched = true; hasSwitched;)
        {
            hasSwitched = false;
            for (int node = first; node < end; node++)
            {
                if (Best(node) is var best && (policy[node - first] is null || best.Value > Values[node]))
                {
                    (policy[node - first], hasSwitched) = (best.Row, true);
                }
            }

            if (hasSwitched)
            {
                Evaluate(policy, first);
            }
        }
    }

    // Gaussian elimination: each row in turn is written in terms of later nodes alone, and the values are then read off backward.
    private void Evaluate((int Target, Fraction Probability)[][] policy, int first)
    {
        var rows = new (Fraction Constant, SortedDictionary<int, Fraction> Later)[policy.Length];
        for (int i = 0; i < rows.Length; i++)
        {
            Fraction constant = ValueOf(policy[i].Where(entry => entry.Target < first));
            SortedDictionary<int, Fraction> row = [];
            void Add(int target, Fraction weight) => row[target] = Paid(row.GetValueOrDefault(target, Fraction.Zero) + weight);
            Array.ForEach(Array.FindAll(policy[i], entry => entry.Target >= first), entry => Add(entry.Target, entry.Probability));
            while (row.Count > 0 && row.First() is var (earlier, share) && earlier < first + i)
            {
                row.Remove(earlier);
                constant = Paid(constant + (share * rows[earlier - first].Constant));
                foreach ((int target, Fraction weight) in rows[earlier - first].Later)
                {
                    Add(target, share * weight);
                }
            }

            Fraction leaving = row.Remove(first + i, out Fraction staying) ? 1 - staying : Fraction.One;
            rows[i] = (constant / leaving, new(row.ToDictionary(entry => entry.Key, entry => Paid(entry.Value / leaving))));
        }

        for (int i = rows.Length - 1; i >= 0; i--)
        {
            Values[first + i] = rows[i].Constant + ValueOf(rows[i].Later.Select(entry => (entry.Key, entry.Value)));
        }
    }
}
