using Fractions;
using ScenarioPrism.Summaries;

namespace ScenarioPrism.Analysis;

/// <summary>
/// Looks for an invariant in doubles. It starts from "every choice fails with at most ε" and adds, for each row g and each
/// choice, the row Ag that leads back into it, until each new row is implied by those that it has.
/// </summary>
/// <param name="choices">The choices.</param>
/// <param name="start">What the invariant must contain, which is not empty; null if it need only be not empty itself.</param>
/// <param name="work">The limits and the cancellation.</param>
internal sealed class Strengthening(Choices choices, Region? start, WorkContext work)
{
    private const int MostRows = 200;
    private const int MostBisections = 100;

    // Bisection stops when its ends are this close, relatively.
    private const double Precision = 2e-5;

    /// <summary>The largest ε that is known to have no invariant.</summary>
    public double Refuted { get; private set; }

    /// <summary>Whether some ε was left open because its invariant outgrew the limits.</summary>
    public bool MetLimit { get; private set; }

    /// <summary>The invariants that bisection finds below <paramref name="upper"/>, least ε first.</summary>
    public IEnumerable<(Fraction Epsilon, Precondition Invariant)> Bisect(Fraction upper)
    {
        choices.ResetBudget();
        var found = new Stack<(Fraction Epsilon, List<Row> Rows)>();
        (double low, double high) = (0, upper.ToNearest());
        for (int step = 0; step < MostBisections && high - low > Precision * high; step++)
        {
            // The least ε may be anywhere from 1e-15 to 1, so its order of magnitude comes first.
            double middle = step == 0 ? 0 : low == 0 ? high / 16 : high > 2 * low ? Math.Sqrt(low * high) : (low + high) / 2;
            Fraction epsilon = Rounding.Near(middle, digits: 6);
            if (Grow(epsilon) is List<Row> rows)
            {
                found.Push((epsilon, rows));
                high = middle;
            }
            else
            {
                low = middle;
            }
        }

        return found.Select(candidate => (candidate.Epsilon, ToInvariant(candidate.Epsilon, candidate.Rows)));
    }

    /// <summary>Whether there seems to be an invariant at one ε.</summary>
    public bool Succeeds(Fraction epsilon) => Grow(epsilon) is not null;

    private static bool IsCovered(double[] objective, List<Row> rows, double[] multipliers, double tolerance)
    {
        for (int state = 0; state < objective.Length; state++)
        {
            (double rest, double size) = (objective[state], Math.Abs(objective[state]));
            for (int i = 0; i < multipliers.Length; i++)
            {
                rest -= multipliers[i] * rows[i].Weights[state];
                size += multipliers[i] * Math.Abs(rows[i].Weights[state]);
            }

            if (rest > tolerance * size)
            {
                return false;
            }
        }

        return true;
    }

    private static Constraint ToConstraint(Row row, Fraction epsilon)
    {
        // x·A_w(b − ε) ≤ 0 says that whatever survives w fails in the last choice with at most ε.
        string text = row.Before.Length == 0
            ? $"Error({row.Last}) <= {epsilon.ToExactText()}"
            : $"Error({row.Before};{row.Last}) - {(1 - epsilon).ToExactText()} * Error({row.Before}) <= {epsilon.ToExactText()}";
        var weights = new StateWeights([.. Enumerable.Range(0, row.Weights.Length)], Array.ConvertAll(row.Weights, Rationals.Exactly));
        return new(text, weights, [], IsEquality: false, Fraction.Zero);
    }

    // The rows of the invariant; null if it is empty, leaves out some of the start, or outgrows the limits.
    private List<Row>? Grow(Fraction epsilon)
    {
        double most = Math.Min(MostRows, ((double)Glop.MostCoefficients / choices.Size) - 20);
        if (most < choices.Sequences.Count)
        {
            MetLimit = true;
            return null;
        }

        double level = epsilon.ToNearest();
        using var program = new Cone(choices, level, work);
        var waiting = new Queue<Row>(choices.Sequences.Select(choice =>
            new Row("", choice, Array.ConvertAll(choices.Basis.Composer.Errors(choice), error => Choices.Raised(Choices.Raised(error) - level)))));
        while (waiting.TryDequeue(out Row? row))
        {
            bool? isImplied = program.Implies(row.Weights, tolerance: 1e-14);
            if (isImplied == true)
            {
                continue;
            }

            if (isImplied is null || start?.Maximize(new FloatVector(row.Weights), work)!.Value.IsPositive == true)
            {
                Refuted = Math.Max(Refuted, level);
                return null;
            }

            if (program.Rows.Count >= most || choices.RoundsLeft < 1)
            {
                MetLimit = true;
                return null;
            }

            program.Add(row);
            foreach ((int i, Sequence choice) in choices.Sequences.Index())
            {
                string before = row.Before.Length == 0 ? $"{choice}" : $"{choice};{row.Before}";
                waiting.Enqueue(new(before, row.Last, choices.PullUp(i, row.Weights, withErrors: false)));
            }
        }

        // The last rows may have been implied for no better reason than that nothing is left.
        Refuted = program.IsEmpty ? Math.Max(Refuted, level) : Refuted;
        return program.IsEmpty ? null : program.Rows;
    }

    private Precondition ToInvariant(Fraction epsilon, List<Row> rows)
    {
        using var program = new Cone(choices, epsilon.ToNearest(), work);
        rows.ForEach(program.Add);
        return new("the invariant", [.. rows.Where((_, i) => !program.TryDrop(i)).Select(row => ToConstraint(row, epsilon))]);
    }

    /// <summary>x·Weights ≤ 0: what survives the choices <c>Before</c> fails in <c>Last</c> with at most ε.</summary>
    private sealed record Row(string Before, Sequence Last, double[] Weights);

    /// <summary>
    /// The rows so far, in OR-Tools. Whether they imply another does not change when a column is scaled, so each is scaled to
    /// about 1: errors of 1e-15 then stand beside errors of 1.
    /// </summary>
    private sealed class Cone(Choices choices, double level, WorkContext work) : IDisposable
    {
        private readonly Glop glop = new(choices.Size, work);
        private readonly double[] sizes = choices.Sequences.Select(choice => new FloatVector(choices.Basis.Composer.Errors(choice)))
            .Aggregate((left, right) => left.Max(right)).Values.Select(error => error + level > 0 ? error + level : 1).ToArray();

        public List<Row> Rows { get; } = [];

        public bool IsEmpty => glop.Maximize(new double[sizes.Length]) is null;

        public void Add(Row row)
        {
            Rows.Add(row);
            glop.Add(Scaled(row.Weights));
        }

        /// <summary>Null if the rows leave no distribution.</summary>
        public bool? Implies(double[] weights, double tolerance)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            return !Array.Exists(weights, weight => weight > 0) ? true
                : glop.Maximize(Scaled(weights)) is Estimate estimate ? IsCovered(weights, Rows, estimate.Multipliers, tolerance)
                : null;
        }

        /// <summary>Takes a row out if the others imply it with room to spare.</summary>
        public bool TryDrop(int row)
        {
            glop.SetActive(row, false);
            bool isImplied = Implies(Rows[row].Weights, tolerance: -1e-9) == true;
            glop.SetActive(row, !isImplied);
            return isImplied;
        }

        public void Dispose() => glop.Dispose();

        private double[] Scaled(double[] weights) => [.. weights.Zip(sizes, (weight, size) => weight / size)];
    }
}
