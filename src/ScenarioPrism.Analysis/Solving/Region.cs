using System.Runtime.CompilerServices;
using Fractions;
using ScenarioPrism.Summaries;

namespace ScenarioPrism.Analysis;

/// <summary>A start distribution, and what it gives the objective. The fractions are not in lowest terms.</summary>
internal sealed record Witness(Fraction Value, IReadOnlyList<(int State, Fraction Mass)> Point)
{
    /// <summary>The optimum's point, with each column's mass on the state that it stands for.</summary>
    public static Witness Of(Optimum optimum, int[] states) =>
        new(optimum.Value, [.. optimum.Point.Select(part => (State: states[part.Column], part.Mass)).OrderBy(part => part.State)]);

    public IReadOnlyList<StateProbability> In(StateSpace states) =>
        [.. Point.Select(part => new StateProbability(states[part.State], part.Mass.ToNearest()) { Exact = part.Mass.Reduce() })];
}

/// <summary>
/// A precondition as a linear program: the distributions x with x·row ≤ 0 for each row, where x·a ≤ θ gives the row a − θ.
/// States that no constraint tells apart share a column, which stands for the worst of them.
/// </summary>
/// <param name="ColumnOf">The column of each state.</param>
/// <param name="Columns">The number of columns.</param>
/// <param name="Rows">One for each inequality, with an entry for each column.</param>
internal sealed record Region(int[] ColumnOf, int Columns, IReadOnlyList<ExactVector> Rows)
{
    // A program this small is solved exactly in less time than OR-Tools takes to load.
    private const int FewColumns = 16;

    /// <summary>The state with the largest value in each column.</summary>
    public int[] WorstStates(StateValues values)
    {
        int[] worst = new int[Columns];
        Array.Fill(worst, -1);
        for (int state = 0; state < ColumnOf.Length; state++)
        {
            ref int known = ref worst[ColumnOf[state]];
            known = known < 0 || values.IsAbove(state, known) ? state : known;
        }

        return worst;
    }

    /// <summary>The exact optimum for the values as they are given; null if the region is empty.</summary>
    /// <exception cref="TimeoutException">The work's timeout passed.</exception>
    public Witness? Maximize(StateValues values, WorkContext work)
    {
        int[] states = WorstStates(values);
        ExactVector objective = values.At(states);
        int[] promising = Columns > FewColumns && Rows.Count > 0 ? Estimate(objective, work)?.Support ?? [] : [];
        return ExactSimplex.Maximize(objective, Rows, promising, work) is { Point.Count: > 0 } optimum
            ? Witness.Of(optimum, states)
            : null;
    }

    /// <summary>OR-Tools' answer, if it has one. Inlining would load it for every caller.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private LpSolution? Estimate(ExactVector objective, WorkContext work)
    {
        using Glop? glop = ToGlop(work);
        return glop?.Maximize(objective.ToNearest());
    }

    /// <summary>The rows, rounded; null if they are too many.</summary>
    public Glop? ToGlop(WorkContext work)
    {
        if (Rows.Count > Glop.MostRows(Columns))
        {
            return null;
        }

        var glop = new Glop(Columns, work);
        foreach (ExactVector row in Rows)
        {
            glop.Add(row.ToNearest());
        }

        return glop;
    }
}
