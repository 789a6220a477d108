using Fractions;

namespace ScenarioPrism.Analysis;

/// <summary>The distributions over the boundary states that meet every constraint; with none, all of them.</summary>
/// <param name="Text">How the study writes it, which results repeat.</param>
/// <param name="Constraints">The constraints.</param>
internal sealed record Precondition(string Text, IReadOnlyList<Constraint> Constraints)
{
    public static Precondition True { get; } = new("true", []);

    /// <summary>The constraints with each equality as two inequalities.</summary>
    public IEnumerable<Constraint> Inequalities => Constraints.SelectMany(constraint => constraint.IsEquality
        ? [constraint with { IsEquality = false }, Negated(constraint)]
        : new[] { constraint });

    /// <summary>The sequences whose errors the constraints speak of.</summary>
    public IEnumerable<Sequence> Sequences => Constraints.SelectMany(constraint => constraint.Errors).Select(term => term.Sequence);

    /// <summary>All that could meet the constraints if each error in them were off by a relative <paramref name="margin"/>.</summary>
    public Precondition Loosened(Fraction margin) =>
        margin.IsZero || !Sequences.Any() ? this : new(Text, [.. Inequalities.Select(inequality => inequality.Loosened(margin))]);

    /// <summary>What meets the constraints even if each error in them is off by a relative <paramref name="margin"/>.</summary>
    public Precondition Tightened(Fraction margin) => Loosened(-margin);

    private static Constraint Negated(Constraint constraint) => new(
        constraint.Text,
        constraint.Weights with { Levels = [.. constraint.Weights.Levels.Select(level => -level)] },
        [.. constraint.Errors.Select(term => term with { Factor = -term.Factor })],
        IsEquality: false,
        -constraint.Bound);
}

/// <summary>x·Weights + Σ Factor·(x·b of Sequence) ≤ Bound, or = Bound. The sequences have no choice in them.</summary>
internal sealed record Constraint(string Text, StateWeights Weights, IReadOnlyList<ErrorTerm> Errors, bool IsEquality, Fraction Bound)
{
    /// <summary>This inequality with each error moved its way by a relative <paramref name="margin"/>.</summary>
    public Constraint Loosened(Fraction margin) =>
        this with { Errors = [.. Errors.Select(term => term with { Factor = term.Factor - (margin * term.Factor.Abs()) })] };

    /// <summary>Whether this inequality implies another by its form alone, whatever the errors in them are.</summary>
    public bool Implies(Constraint other) => Bound <= other.Bound
        && Errors.Select(TextOf).SequenceEqual(other.Errors.Select(TextOf))
        && Enumerable.Range(0, Weights.LevelOfState.Length).All(state => Weights[state] >= other.Weights[state]);

    private static (Fraction, string) TextOf(ErrorTerm term) => (term.Factor, term.Sequence.ToString());
}

internal sealed record ErrorTerm(Fraction Factor, Sequence Sequence);

/// <summary>An exact number for each boundary state. A million states have few different ones, so each is stored once.</summary>
internal sealed record StateWeights(int[] LevelOfState, IReadOnlyList<Fraction> Levels)
{
    public Fraction this[int state] => Levels[LevelOfState[state]];
}
