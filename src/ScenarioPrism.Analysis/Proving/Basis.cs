using System.Runtime.CompilerServices;
using Fractions;
using ScenarioPrism.Summaries;

namespace ScenarioPrism.Analysis;

/// <summary>The numbers that an answer rests on: summaries in rationals, or vectors in doubles.</summary>
internal abstract class Basis
{
    private readonly ConditionalWeakTable<Precondition, Region> regions = [];

    public virtual Arithmetic Arithmetic => Margin.IsZero ? Arithmetic.Exact : Arithmetic.Floating;

    /// <summary>What a verdict must stand clear of, relatively: a proved bound on the rounding. It is 0 in exact arithmetic.</summary>
    public Fraction Margin { get; init; } = Fraction.Zero;

    /// <summary>The engines' own scenarios in doubles, which know what can be reached, and which a sparse certificate holds.</summary>
    public abstract FloatingBasis Source { get; }

    /// <summary>The same scenarios in doubles, to search with.</summary>
    public abstract FloatingBasis InDoubles { get; }

    /// <summary>What the user should know about how these numbers differ from the study's, as a sentence.</summary>
    public string? Caveat { get; init; }

    /// <summary>b for the worst orders of a sequence.</summary>
    public abstract Frontier<StateValues> Errors(Sequence sequence);

    /// <summary>
    /// A·g for the worst orders, where g = a − θ is the row of an inequality, moved by <paramref name="lean"/>·|g|. What
    /// survives from x meets the inequality if x·Ag ≤ 0.
    /// </summary>
    public abstract Frontier<StateValues> After(Sequence sequence, Constraint inequality, Fraction lean);

    public Region RegionOf(Precondition precondition) => regions.GetValue(precondition, Build);

    /// <summary>A region to show a worst case over. It loses no start to rounding.</summary>
    public Region ShownRegionOf(Precondition precondition) => RegionOf(precondition.Loosened(Margin / 4));

    protected abstract Region Build(Precondition precondition);

    /// <summary>The row of an inequality at some states, given the errors of a sequence at the same states.</summary>
    protected static ExactVector RowOf(Constraint inequality, int[] states, Func<Sequence, ExactVector> errors)
    {
        ExactVector levels = ExactVector.Of(inequality.Weights.Levels).Minus(inequality.Bound);
        ExactVector weights = levels.At(Array.ConvertAll(states, state => inequality.Weights.LevelOfState[state]));
        return inequality.Errors.Aggregate(weights, (row, term) => row.Plus(term.Factor, errors(term.Sequence)));
    }
}
