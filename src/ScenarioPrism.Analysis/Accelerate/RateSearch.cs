using Fractions;
using ScenarioPrism.Summaries;

namespace ScenarioPrism.Analysis;

/// <summary>
/// A bound 1 − Scale·(1 − Epsilon)^k, with the vectors that prove it. An entry is the share of the risk that a state has already taken
/// on. Each choice takes each vector u to b + Au ≤ ε + (1 − ε)u′ for some vector u′, and x·u ≤ 1 − Scale at the start.
/// </summary>
internal sealed record RateBound(Fraction Epsilon, Fraction Scale, IReadOnlyList<FloatVector> Vectors)
{
    public double LogSurvival(int k) => Rounding.LogSurvival(Epsilon, Scale, k);
}

/// <summary>
/// Looks for a <see cref="RateBound"/> in doubles. It works with u and not with v, so that errors near 1e-15 keep their digits.
/// </summary>
/// <param name="choices">The choices.</param>
/// <param name="start">The start distributions, of which there is at least one.</param>
/// <param name="work">The limits and the cancellation.</param>
internal sealed class RateSearch(Choices choices, Region start, WorkContext work)
{
    private const int MostRounds = 4_096;
    private const int MostVectors = 128;
    private const int MostExpansions = 400;
    private const int GoldenSteps = 24;

    // The least rate is the one with the least bound after this many scenarios.
    private const int Horizon = 10_000;

    // ε is set this far above the rate, relatively, and each new vector takes a tenth of that, so that iterations end.
    private const double Slack = 1e-6;

    // States whose chance of surviving has fallen below one of these, against the best state's, may be written off.
    private static readonly double[] Cuts = [1e-9, 1e-3];

    /// <summary>The least ε that one vector supports, with the best scale for it; null if the search ran out of its budget.</summary>
    public RateBound? LeastRate()
    {
        choices.ResetBudget();
        (double rate, double[] guess) = Iterate();
        foreach (double slack in (double[])[Slack, 1e-4, 1e-2])
        {
            // Later tries also add a little outright, in case the rate was taken for zero.
            double raised = (rate * (1 + slack)) + (slack > Slack ? slack * slack * Slack : 0);
            Fraction epsilon = Rounding.AtMostOne(Rounding.Up(raised, digits: 6));
            RateBound?[] found = [Settle(epsilon, guess), Settle(epsilon, new double[choices.Size]), Settle(epsilon, WrittenOff(guess))];
            if (found.OfType<RateBound>().MaxBy(bound => bound.Scale) is RateBound best)
            {
                return best;
            }
        }

        return null;
    }

    /// <summary>
    /// The least bound after <paramref name="k"/> scenarios that several vectors give. They follow the orders themselves, where
    /// one vector lets each state pick its own worst choice. The best scale for an ε makes the bound unimodal in ε.
    /// </summary>
    public RateBound Tighten(RateBound single, int k)
    {
        choices.ResetBudget();
        double[] seed = WrittenOff(single.Vectors[0].Values);
        RateBound best = single;
        double Try(Fraction epsilon)
        {
            RateBound? bound = Close(
                epsilon, seed, scale => epsilon < best.Epsilon && Rounding.LogSurvival(epsilon, scale, k) < best.LogSurvival(k));
            best = bound is not null && bound.LogSurvival(k) > best.LogSurvival(k) * (1 - Slack) ? bound : best;
            return bound?.LogSurvival(k) ?? double.NegativeInfinity;
        }

        Try(single.Epsilon);
        double least = single.Epsilon.IsZero ? (1 - single.Scale).ToNearest() / 1_000 / k : single.Epsilon.ToNearest() / 4;

        // Past this ε, even a scale of 1 would be no better.
        double most = Rounding.ComplementOfExp(best.LogSurvival(k) / k);
        if (least > 0 && most > least)
        {
            GoldenSection(Math.Log(least), Math.Log(most), log => Try(Rounding.Near(Math.Exp(log), digits: 6)));
        }

        return best;
    }

    // Closes in on the largest value. Ties move up, because values are -∞ where ε is too small.
    private static void GoldenSection(double low, double high, Func<double, double> value)
    {
        double ratio = (Math.Sqrt(5) - 1) / 2;
        (double left, double right) = (high - (ratio * (high - low)), low + (ratio * (high - low)));
        (double atLeft, double atRight) = (value(left), value(right));
        for (int step = 0; step < GoldenSteps; step++)
        {
            if (atLeft > atRight)
            {
                (high, right, atRight) = (right, left, atLeft);
                atLeft = value(left = high - (ratio * (high - low)));
            }
            else
            {
                (low, left, atLeft) = (left, right, atRight);
                atRight = value(right = low + (ratio * (high - low)));
            }
        }
    }

    private static double[] WrittenOff(double[] u) => Array.ConvertAll(u, entry => entry < 1 ? 0.0 : 1);

    private double[] Overshot(double[] u, Fraction epsilon)
    {
        double share = epsilon.ToNearest() * Slack / 10;
        return Array.ConvertAll(u, entry => Math.Min(1, choices.Raised(entry) + (share * (1 - entry))));
    }

    // The power method for v ← min Av, rescaled. Each iterate supports some ε, and the best of them is kept.
    private (double Rate, double[] Vector) Iterate()
    {
        double[] u = new double[choices.Size];
        ((bool, double) Score, double Rate, double[] Vector) best = ((false, double.NegativeInfinity), 1, u);
        double rounds = Math.Clamp(choices.RoundsLeft / 4, 1, MostRounds);
        for (int round = 1; round <= rounds; round++)
        {
            double[] next = choices.Worst(choice => choices.Backup(choice, u, withErrors: true));
            double least = next.Min();

            // Keeping a little of the old vector lets a periodic chain converge too.
            double[] previous = u;
            u = least >= 1 ? u : [.. next.Zip(u, (entry, old) => entry >= 1 ? 1 : (0.9 * (entry - least) / (1 - least)) + (0.1 * old))];
            bool isLast = round + 1 > rounds || u.Zip(previous).All(pair => Math.Abs(pair.First - pair.Second) <= 1e-14 * pair.First);
            if (round + 1 > rounds)
            {
                choices.NoteUnsettled(rounds, MostRounds);
            }

            if (isLast || int.IsPow2(round))
            {
                best = Cuts.Select(cut => Judge(u, cut)).Append(best).MaxBy(candidate => candidate.Score);
            }

            rounds = isLast ? 0 : rounds;
        }

        return (best.Rate, best.Vector);
    }

    private ((bool HasScale, double Log) Score, double Rate, double[] Vector) Judge(double[] iterate, double cut)
    {
        double[] u = Array.ConvertAll(iterate, entry => 1 - entry < cut ? 1 : entry);
        double[] next = choices.Worst(choice => choices.Backup(choice, u, withErrors: true));

        // A gap that is only rounding is left for Settle to close, or it would drown a rate near 1e-15.
        double rate = Math.Clamp(
            u.Zip(next, (now, then) => now < 1 ? ((then * (1 - choices.Allowance)) - now) / (1 - now) : 0).Max(), 0, 1);
        Fraction scale = ScaleOf([new(u)]);
        return ((!scale.IsZero, Rounding.LogSurvival(Rationals.Exactly(rate), scale.IsZero ? 1 : scale, Horizon)), rate, u);
    }

    // Raises u until it supports ε. From zero, that ends at the least such vector, and so at the best scale.
    private RateBound? Settle(Fraction epsilon, double[] u)
    {
        double rounds = Math.Clamp(choices.RoundsLeft / 3, 1, MostRounds);
        for (int round = 0; round < rounds; round++)
        {
            var needed = new FloatVector(choices.Worst(choice => Needed(choice, u, epsilon)));
            if (needed.IsAtMost(new(u)))
            {
                return new(epsilon, ScaleOf([new(u)]), [new(u)]);
            }

            u = [.. u.Zip(needed.Values, Overshot(needed.Values, epsilon))
                .Select(entry => entry.Second > entry.First ? entry.Third : entry.First)];
        }

        choices.NoteUnsettled(rounds, MostRounds);
        return null;
    }

    // Adds what each choice needs of each vector, worst first, until all that is needed is below one of them. The scale only
    // falls on the way, so it is looked at now and then to see whether going on is hopeless.
    private RateBound? Close(Fraction epsilon, double[] seed, Func<Fraction, bool> isHopeless)
    {
        List<FloatVector> kept = [new(seed)];
        List<FloatVector> waiting = [.. kept];
        double most = Math.Min(MostVectors, work.Limits[Limit.Dense] / 4.0 / choices.Size);
        for (int expansions = 0; waiting.MaxBy(vector => vector.Values.Sum()) is FloatVector u; expansions++)
        {
            if (expansions > MostExpansions || kept.Count > most || choices.IsSpent()
                || (expansions % 8 == 7 && isHopeless(ScaleOf([u]))))
            {
                return null;
            }

            waiting.Remove(u);
            for (int choice = 0; choice < choices.Sequences.Count; choice++)
            {
                var needed = new FloatVector(Needed(choice, u.Values, epsilon));
                if (!kept.Exists(needed.IsAtMost))
                {
                    var added = new FloatVector(Overshot(needed.Values, epsilon));
                    kept = [.. kept.Where(vector => !vector.IsAtMost(added)), added];
                    waiting = [.. waiting.Where(vector => !vector.IsAtMost(added)), added];
                }
            }
        }

        return new(epsilon, ScaleOf(kept), kept);
    }

    // The least u′ with b + Au ≤ ε + (1 − ε)u′, rounded up. Rows sum to at most 1, so 1 is always enough; and raising an
    // entry that has run far below zero is always safe.
    private double[] Needed(int choice, double[] u, Fraction epsilon)
    {
        (double lost, double kept) = (epsilon.ToNearest(), (1 - epsilon).ToNearest());
        double[] errors = choices.Backup(choice, Array.ConvertAll(u, choices.Raised), withErrors: true);
        return kept == 0
            ? u
            : Array.ConvertAll(errors, error => Math.Clamp(choices.Raised((choices.Raised(error) - lost) / kept), -1_000, 1));
    }

    private Fraction ScaleOf(IEnumerable<FloatVector> vectors) =>
        1 - Rounding.AtMostOne(Rounding.Up(vectors.Max(vector => start.Maximize(vector, work)!.Value), digits: 7));
}
