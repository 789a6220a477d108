using Fractions;
using ScenarioPrism.Summaries;

namespace ScenarioPrism.Analysis;

/// <summary>
/// Takes OR-Tools' dual solution, rounded to short decimals, and checks it exactly. Where that check fails, because the claim
/// is false or too close to call, the exact simplex starts from OR-Tools' vertex.
/// </summary>
internal sealed class LpDecider(WorkContext work) : Decider
{
    private const int Digits = 12;

    private Region? loaded;
    private Glop? glop;

    public override Decision Decide(Region region, ExactVector objective)
    {
        work.Cancellation.ThrowIfCancellationRequested();
        if (Obvious(region, objective) is { } obvious)
        {
            return new Decision.Proved(obvious);
        }

        LpSolution? estimate = region.Rows.Count > 0 ? Load(region)?.Maximize(objective.ToNearest()) : null;
        if (estimate is not null)
        {
            Fraction[] multipliers = Array.ConvertAll(estimate.Multipliers, multiplier => Rounding.Near(multiplier, Digits));
            ExactVector rest = multipliers.Zip(region.Rows).Aggregate(objective, (sum, term) => sum.Plus(-term.First, term.Second));
            if (!rest.HasPositiveEntry)
            {
                return new Decision.Proved(multipliers);
            }
        }

        return BySimplex(region, objective, estimate?.Support ?? [], work);
    }

    public override void Dispose() => glop?.Dispose();

    // An objective that is nowhere positive, or nowhere above one of the rows. The second is a tie, which floating point cannot call.
    private static Fraction[]? Obvious(Region region, ExactVector objective)
    {
        Fraction[] multipliers = [.. region.Rows.Select(_ => Fraction.Zero)];
        if (!objective.HasPositiveEntry)
        {
            return multipliers;
        }

        for (int i = 0; i < multipliers.Length; i++)
        {
            if (objective.IsAtMost(region.Rows[i]))
            {
                multipliers[i] = Fraction.One;
                return multipliers;
            }
        }

        return null;
    }

    private Glop? Load(Region region)
    {
        if (!ReferenceEquals(region, loaded))
        {
            glop?.Dispose();
            (loaded, glop) = (region, region.ToGlop(work));
        }

        return glop;
    }
}
