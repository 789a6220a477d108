using MathNet.Numerics;

namespace ScenarioPrism.Native;

/// <summary>
/// Clopper-Pearson bounds on a probability from its count, rounded outward. They also hold for the mean of unequal
/// probabilities, which is what a pool's count estimates.
/// </summary>
/// <param name="risk">The most probability with which any one bound may miss.</param>
internal sealed class BinomialBounds(double risk)
{
    // MathNet's tail is good to a relative 1e-6 up to this many samples. Past it, Chernoff's bounds are used, which are a little wider.
    private const long MostExact = 100_000_000;
    private const double TailMargin = 1e-5;
    private const double Rounding = 1e-15;
    private const int Halvings = 40;

    private readonly Dictionary<(long, long), double> known = [];
    private readonly double surprise = -Math.Log(Math.Max(risk, 0)) * (1 + TailMargin);

    public double Low(long count, long total)
    {
        if (!known.TryGetValue((count, total), out double low))
        {
            known[(count, total)] = low = count == 0 ? 0
                : count == 1 ? risk / total * (1 - Rounding)
                : total > MostExact ? Math.Max(0, (count * (1 - Rounding)) - Math.Sqrt(2 * surprise * count)) / total
                : Bisect(count, total);
        }

        return low;
    }

    public double High(long count, long total) => Math.Min(1, total > MostExact
        ? (count + surprise + Math.Sqrt(surprise * (surprise + (2.0 * count)))) / total * (1 + Rounding)
        : 1 - Low(total - count, total) + Rounding);

    // MathNet's own inverse stops at an absolute accuracy, on either side of the root; this keeps to the safe side.
    // Unequal probabilities have the lighter tail only from one above their mean (Hoeffding), so the search ends at count − 1.
    // For the same reason a count of 1 takes Markov's inequality above.
    private double Bisect(long count, long total)
    {
        (double low, double high) = (0, (count - 1.0) / total);
        for (int i = 0; i < Halvings; i++)
        {
            double middle = (low + high) / 2;
            bool isSafe = SpecialFunctions.BetaRegularized(count, total - count + 1, middle) < risk * (1 - TailMargin);
            (low, high) = isSafe ? (middle, high) : (low, middle);
        }

        return low;
    }
}
