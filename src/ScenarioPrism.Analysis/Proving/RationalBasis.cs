using System.Numerics;
using Fractions;
using ScenarioPrism.Summaries;

namespace ScenarioPrism.Analysis;

/// <summary>Summaries in rationals, composed exactly: the study's own, or its doubles bit for bit. Certificates rest on these.</summary>
internal sealed class RationalBasis(
    IReadOnlyDictionary<string, ExactSummary> summaries, int size, Arithmetic arithmetic, double budget, WorkContext work) : Basis
{
    // The checker stops at four times this, which leaves room for it to count differently.
    private const double MostWorkToCheck = 1e10;

    private readonly ExactComposer composer = new(summaries, budget, work);
    private readonly Dictionary<string, Frontier<ExactVector>> errors = [];
    private readonly int[] everyState = [.. Enumerable.Range(0, size)];

    public override Arithmetic Arithmetic => arithmetic;

    public IReadOnlyDictionary<string, ExactSummary> Summaries => summaries;

    /// <summary>Whether the certificate checker can repeat what has been computed here.</summary>
    public bool IsCheckable => composer.Spent <= MostWorkToCheck && !composer.HasSquared;

    public override Frontier<StateValues> Errors(Sequence sequence) => ExactErrors(sequence).Widened();

    public Frontier<ExactVector> ExactErrors(Sequence sequence)
    {
        string key = sequence.ToString();
        return errors.GetValueOrDefault(key) ?? (errors[key] = Through(sequence, new(new BigInteger[size], 1), withErrors: true));
    }

    public override Frontier<StateValues> After(Sequence sequence, Constraint inequality, Fraction lean)
    {
        ExactVector row = RowOf(inequality);
        return Through(sequence, row.Plus(lean, row.Abs()), withErrors: false).Widened();
    }

    public override Region RegionOf(Precondition precondition) => new(everyState, size, [.. precondition.Inequalities.Select(RowOf)]);

    public Frontier<ExactVector> Through(Sequence sequence, ExactVector values, bool withErrors)
    {
        composer.CheckBits(sequence, values.Denominator);
        ExactVector Pull(Sequence part, ExactVector later)
        {
            if (sequence.HasChoice)
            {
                // Comparing vectors over different denominators multiplies long numbers by long numbers.
                composer.Spend(sequence, size * Math.Pow(later.Denominator.GetBitLength() / 32.0, 2));
            }

            return composer.Pull(part, later, withErrors);
        }

        // The search counts a comparison as it would for doubles; in rationals one takes some ten times as long.
        return new OrderSearch<ExactVector>(Pull, _ => 0, budget / 10, work).Through(sequence, values);
    }

    private ExactVector RowOf(Constraint inequality) => RowOf(inequality, everyState, sequence => ExactErrors(sequence).Reached[0].Values);
}
