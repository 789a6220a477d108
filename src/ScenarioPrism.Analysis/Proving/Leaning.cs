using Fractions;
using ScenarioPrism.Summaries;

namespace ScenarioPrism.Analysis;

/// <summary>Vectors, and the bound that x·vector must keep for each of them.</summary>
internal sealed record Objectives(Frontier<StateValues> Vectors, Fraction Bound);

/// <summary>
/// The obligations of a claim with all rounding leaning one way. With a positive lean they are never below the true ones, so a proof
/// of them is a proof about the study. With a negative lean they are never above, so a witness against them is a true one.
/// </summary>
internal static class Leaning
{
    /// <summary>That a sequence fails with at most ε.</summary>
    public static Objectives Error(Basis basis, Sequence sequence, Fraction epsilon, Fraction lean)
    {
        Frontier<StateValues> errors = basis.Errors(sequence);
        if (lean.IsZero || epsilon.ToNearest() >= Roundoff.Tiny || (lean.IsNegative && epsilon.IsZero))
        {
            return new(errors, epsilon / (1 + lean));
        }

        double[] canFail = basis.Source.CanFail(sequence);
        return new(Changed(errors, (state, error) => error < Roundoff.Tiny && canFail[state] > 0 ? Padded(error, lean, 1) : error),
            epsilon / (1 + lean));
    }

    /// <summary>That what survives a sequence meets an inequality.</summary>
    /// <param name="basis">The numbers.</param>
    /// <param name="sequence">The sequence.</param>
    /// <param name="inequality">The inequality.</param>
    /// <param name="lean">The margin, or its negative.</param>
    /// <param name="settlesTies">Whether to take the time for a bound that rounding does not touch, too.</param>
    public static Objectives After(Basis basis, Sequence sequence, Constraint inequality, Fraction lean, bool settlesTies)
    {
        inequality = inequality.Loosened(-lean);
        Frontier<StateValues> after = basis.After(sequence, inequality, lean);
        if (lean.IsZero)
        {
            return new(after, Fraction.Zero);
        }

        double[] row = basis.Source.RowOf(inequality);
        double size = Math.Max(1, row.Max(Math.Abs));
        double[]? ceiling = settlesTies ? basis.Source.Composer.Ceiling(sequence, row, withErrors: false) : null;
        after = Changed(after, (state, value) =>
            Math.Min(Math.Abs(value) < Roundoff.Tiny * size ? Padded(value, lean, size) : value, ceiling?[state]
                ?? double.PositiveInfinity));

        // Loops with an adversary are solved from above, and to a share of the greatest outcome.
        bool isFromAbove = lean.IsNegative && !sequence.Scenarios.All(name => basis.Source.Composer.Scenarios[name].IsLinear);
        return new(after, isFromAbove ? -lean * Rationals.Exactly(row.Max(Math.Abs)) : Fraction.Zero);
    }

    private static double Padded(double value, Fraction lean, double size) => value + (lean.Numerator.Sign * Roundoff.Underflow * size);

    // A vector that does not change keeps its rationals.
    private static Frontier<StateValues> Changed(Frontier<StateValues> frontier, Func<int, double, double> change)
    {
        StateValues Of(StateValues values)
        {
            double[] before = values.ToNearest();
            double[] after = [.. before.Select((value, state) => change(state, value))];
            return before.AsSpan().SequenceEqual(after) ? values : new FloatVector(after);
        }

        return new(
            [.. frontier.Reached.Select(outcome => outcome with { Values = Of(outcome.Values) })],
            frontier.Ceiling is null ? null : Of(frontier.Ceiling));
    }
}
