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
    private const double Precision = 1e-4;

    // How far a new row is rounded up, relatively.
    private const double Overshoot = 1e-7;

    private readonly bool[]?[] certain = new bool[choices.Sequences.Count][];

    private enum Growth
    {
        Inductive,
        Impossible,
        TooLarge,
    }

    /// <summary>The largest ε that was found to have no invariant.</summary>
    public double Refuted { get; private set; }

    /// <summary>Whether some ε was left open because its invariant outgrew the limits.</summary>
    public bool MetLimit { get; private set; }

    /// <summary>The invariants that bisection finds below <paramref name="upper"/>, least ε first.</summary>
    public IEnumerable<(Fraction Epsilon, Precondition Invariant)> Bisect(Fraction upper)
    {
        choices.ResetBudget();
        var found = new Stack<(Fraction Epsilon, List<InvariantRow> Rows)>();
        (double low, double high) = (0, upper.ToNearest());
        for (int step = 0; step < MostBisections && high - low > Precision * high; step++)
        {
            // The least ε may be anywhere from 1e-15 to 1, so its order of magnitude comes first.
            double middle = step == 0 ? 0 : low == 0 ? high / 16 : high > 2 * low ? Math.Sqrt(low * high) : (low + high) / 2;
            Fraction epsilon = Rounding.Near(middle, digits: 6);
            List<InvariantRow>? rows = Find(epsilon);
            (low, high) = rows is null ? (middle, high) : (low, middle);
            if (rows is not null)
            {
                found.Push((epsilon, rows));
            }
        }

        return found.Select(candidate => (candidate.Epsilon, ToInvariant(candidate.Epsilon, candidate.Rows)));
    }

    /// <summary>The rows of an invariant at one ε; null if it is empty, leaves out some of the start, or outgrows the limits.</summary>
    public List<InvariantRow>? Find(Fraction epsilon)
    {
        double level = epsilon.ToNearest();
        Growth growth = Grow(level, toLimit: false, out List<InvariantRow> rows);
        Refuted = growth == Growth.Impossible ? Math.Max(Refuted, level) : Refuted;

        // Rows may be closing in on an invariant that rules some states out altogether. Jumping there can succeed, but refutes nothing.
        bool isFound = growth == Growth.Inductive
            || (growth == Growth.TooLarge && Grow(level, toLimit: true, out rows) == Growth.Inductive);
        MetLimit |= growth == Growth.TooLarge && !isFound;
        return isFound ? rows : null;
    }

    private static Constraint ToConstraint(InvariantRow row, Fraction epsilon)
    {
        string text = row.Before.Length == 0
            ? $"Error({row.Last}) <= {epsilon.ToExactText()}"
            : $"Error({row.Before};{row.Last}) - {(1 - epsilon).ToExactText()} * Error({row.Before}) <= {epsilon.ToExactText()}";
        var weights = new StateWeights([.. Enumerable.Range(0, row.Weights.Length)], Array.ConvertAll(row.Weights, Rationals.Exactly));
        return new(row.IsTightened ? $"{text}, tightened to rule some states out" : text, weights, [], IsEquality: false, Fraction.Zero);
    }

    private Growth Grow(double epsilon, bool toLimit, out List<InvariantRow> rows)
    {
        rows = [];
        double most = Math.Min(MostRows, Glop.MostRows(choices.Size));
        if (most < choices.Sequences.Count || choices.IsSpent())
        {
            return Growth.TooLarge;
        }

        using var cone = new Cone(choices, epsilon, work);
        rows = cone.Rows;
        var waiting = new Queue<(double[] Needed, InvariantRow Row)>(choices.Sequences.Select(choice => First(choice, epsilon)));
        while (waiting.TryDequeue(out (double[] Needed, InvariantRow Row) next))
        {
            bool? isImplied = cone.Implies(next.Needed);
            if (isImplied == true)
            {
                continue;
            }

            InvariantRow row = toLimit ? cone.AtLimit(next.Row) : next.Row;
            if (isImplied is null || start?.Maximize(new FloatVector(row.Weights), work)!.Value.IsPositive == true)
            {
                return Growth.Impossible;
            }

            if (rows.Count >= most || choices.IsSpent())
            {
                return Growth.TooLarge;
            }

            cone.Add(row);
            for (int choice = 0; choice < choices.Sequences.Count; choice++)
            {
                waiting.Enqueue(Through(choice, row));
            }
        }

        // The last rows may have been implied for no better reason than that nothing is left.
        return cone.IsEmpty ? Growth.Impossible : Growth.Inductive;
    }

    private (double[] Needed, InvariantRow Row) First(Sequence choice, double epsilon)
    {
        double[] weights = Array.ConvertAll(
            choices.Basis.Composer.Errors(choice), error => choices.Raised(choices.Raised(error) - epsilon));
        return (weights, new("", choice, weights));
    }

    // The row Ag as it is, to test, and rounded up, to add: rows that only creep towards a limit then come to be implied. Where a
    // state has one certain successor there is nothing to round, and rounding would keep a state that stays put creeping for ever.
    private (double[] Needed, InvariantRow Row) Through(int choice, InvariantRow row)
    {
        double[] needed = choices.Backup(choice, row.Weights, withErrors: false);
        double[] sizes = choices.Backup(choice, Array.ConvertAll(row.Weights, Math.Abs), withErrors: false);
        bool[] isCertain = certain[choice] ??= WithCertainSuccessor(choice);
        double[] raised = [.. needed.Select((weight, state) =>
            isCertain[state] ? weight : weight + (Math.Max(Overshoot, 4 * choices.Allowance) * sizes[state]))];
        return (needed, row with { Before = $"{choices.Sequences[choice]};{row.Before}".TrimEnd(';'), Weights = raised });
    }

    // Such a state gets back the very number that its successor was given. A mistake here only makes the exact check fail.
    private bool[] WithCertainSuccessor(int choice)
    {
        double[] marks = [.. Enumerable.Range(0, choices.Size).Select(state => Math.Log(state + Math.PI))];
        return Array.ConvertAll(choices.Backup(choice, marks, withErrors: false), mark => Array.BinarySearch(marks, mark) >= 0);
    }

    private Precondition ToInvariant(Fraction epsilon, List<InvariantRow> rows)
    {
        using var cone = new Cone(choices, epsilon.ToNearest(), work);
        rows.ForEach(cone.Add);
        return new("the invariant", [.. rows.Where((_, i) => !cone.TryDrop(i)).Select(row => ToConstraint(row, epsilon))]);
    }
}
