using Fractions;
using ScenarioPrism.Summaries;

namespace ScenarioPrism.Analysis;

/// <summary>Whether x·objective ≤ 0 for every distribution x of a region. Either answer comes with exact evidence.</summary>
internal abstract record Decision
{
    private Decision()
    {
    }

    /// <summary>No multiplier is negative, and objective ≤ Σ multiplier·row in every column.</summary>
    public sealed record Proved(IReadOnlyList<Fraction> Multipliers) : Decision;

    /// <summary>The worst distribution of the region, whose value is above zero.</summary>
    public sealed record Refuted(Optimum Worst) : Decision;

    /// <summary>The solver gave no answer. This never counts as a proof.</summary>
    public sealed record Undecided : Decision;
}

/// <summary>A solver that settles obligations.</summary>
internal abstract class Decider : IDisposable
{
    /// <exception cref="OutsideException">The solver is not installed.</exception>
    public static Decider For(Solver solver, WorkContext work) => solver == Solver.Z3 ? new Z3Decider(work) : new LpDecider(work);

    public abstract Decision Decide(Region region, ExactVector objective);

    public abstract void Dispose();

    protected static Decision BySimplex(Region region, ExactVector objective, int[] promising, WorkContext work)
    {
        try
        {
            Optimum optimum = ExactSimplex.Maximize(objective, region.Rows, promising, work);
            return optimum.Value.Numerator.Sign > 0 ? new Decision.Refuted(optimum) : new Decision.Proved(optimum.Multipliers);
        }
        catch (TimeoutException)
        {
            return new Decision.Undecided();
        }
    }
}
