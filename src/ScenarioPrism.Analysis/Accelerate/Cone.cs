using ScenarioPrism.Summaries;

namespace ScenarioPrism.Analysis;

/// <summary>x·Weights ≤ 0: what survives the choices <c>Before</c> fails in <c>Last</c> with at most ε.</summary>
internal sealed record InvariantRow(string Before, Sequence Last, double[] Weights)
{
    /// <summary>Whether it asks more than that, by more than rounding.</summary>
    public bool IsTightened { get; init; }
}

/// <summary>
/// The rows of a growing invariant, in OR-Tools. Whether they imply another does not change when a column is scaled, so each
/// is scaled to about 1: errors of 1e-15 then stand beside errors of 1.
/// </summary>
internal sealed class Cone(Choices choices, double epsilon, WorkContext work) : IDisposable
{
    // What a solve costs for each coefficient, in multiplications.
    private const double SolveCost = 100;

    // A weight this small beside the largest is taken to be on its way to zero.
    private const double Vanishing = 1e-3;

    private readonly Glop glop = new(choices.Size, work);
    private readonly double[] sizes = Array.ConvertAll(choices.LargestErrors, error => error + epsilon > 0 ? error + epsilon : 1);

    public List<InvariantRow> Rows { get; } = [];

    public bool IsEmpty => Maximize(new double[sizes.Length]) is null;

    public void Add(InvariantRow row)
    {
        Rows.Add(row);
        glop.Add(Scaled(row.Weights));
    }

    /// <summary>Whether the rows imply one more; null if they leave no distribution.</summary>
    public bool? Implies(double[] weights) =>
        Rows.Exists(row => new FloatVector(weights).IsAtMost(new(row.Weights))) ? true : Implies(weights, tolerance: 1e-14);

    /// <summary>Takes a row out if the others imply it with room to spare.</summary>
    public bool TryDrop(int row)
    {
        glop.SetActive(row, false);
        bool isImplied = Implies(Rows[row].Weights, tolerance: -1e-9) == true;
        glop.SetActive(row, !isImplied);
        return isImplied;
    }

    /// <summary>A stronger row, with the negative weights that are vanishing set to zero, which they would never reach.</summary>
    public InvariantRow AtLimit(InvariantRow row)
    {
        double least = -Vanishing * Scaled(row.Weights).Max();
        double[] weights = [.. row.Weights.Zip(sizes, (weight, size) => weight < 0 && weight / size > least ? 0 : weight)];
        return row with { Weights = weights, IsTightened = row.IsTightened || !weights.SequenceEqual(row.Weights) };
    }

    public void Dispose() => glop.Dispose();

    // The solver's tolerances are too wide for this, so its multipliers are tried on the rows themselves.
    private bool? Implies(double[] weights, double tolerance)
    {
        if (!Array.Exists(weights, weight => weight > 0))
        {
            return true;
        }

        if (Maximize(weights) is not LpSolution estimate)
        {
            return null;
        }

        double[] rest = Array.ConvertAll(weights, weight => weight - (tolerance * Math.Abs(weight)));
        foreach ((double multiplier, InvariantRow row) in estimate.Multipliers.Zip(Rows).Where(term => term.First > 0))
        {
            for (int state = 0; state < rest.Length; state++)
            {
                rest[state] -= multiplier * (row.Weights[state] + (tolerance * Math.Abs(row.Weights[state])));
            }
        }

        return !Array.Exists(rest, excess => excess > 0);
    }

    private LpSolution? Maximize(double[] weights)
    {
        work.Cancellation.ThrowIfCancellationRequested();
        choices.Spend(SolveCost * (Rows.Count + 10.0) * sizes.Length);
        return glop.Maximize(Scaled(weights));
    }

    private double[] Scaled(double[] weights) => [.. weights.Zip(sizes, (weight, size) => weight / size)];
}
