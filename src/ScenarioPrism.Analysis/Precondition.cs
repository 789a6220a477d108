using Fractions;

namespace ScenarioPrism.Analysis;

/// <summary>The distributions over the boundary states that meet every constraint; with none, all of them.</summary>
/// <param name="Text">How the study writes it, which results repeat.</param>
/// <param name="Constraints">The constraints.</param>
internal sealed record Precondition(string Text, IReadOnlyList<Constraint> Constraints)
{
    public static Precondition True { get; } = new("true", []);
}

/// <summary>x·Weights + Σ Factor·(x·b of Sequence) ≤ Bound, or = Bound. The sequences have no choice in them.</summary>
internal sealed record Constraint(string Text, StateWeights Weights, IReadOnlyList<ErrorTerm> Errors, bool IsEquality, Fraction Bound);

internal sealed record ErrorTerm(Fraction Factor, Sequence Sequence);

/// <summary>An exact number for each boundary state. A million states have few different ones, so each is stored once.</summary>
internal sealed record StateWeights(int[] LevelOfState, IReadOnlyList<Fraction> Levels)
{
    public Fraction this[int state] => Levels[LevelOfState[state]];
}
