namespace ScenarioPrism.Perception;

/// <summary>
/// The Cochran-Mantel-Haenszel test of whether an event is likelier in a row after it happened in the row before. Each stratum adds
/// a 2 by 2 table, so only rows of one stratum are ever compared.
/// </summary>
internal sealed class SerialTest
{
    // Chance alone gives this much evidence less than once in a million tests.
    private const double LeastEvidence = 14;
    private const double LeastOddsRatio = 2;

    private double excess;
    private double variance;
    private double concordant;
    private double discordant;
    private double rowsAfterEvent;
    private double eventsAfterEvent;
    private double eventsExpected;

    /// <summary>Whether the dependence is both beyond doubt and large.</summary>
    public bool Fires => Evidence >= LeastEvidence && concordant >= LeastOddsRatio * discordant;

    /// <summary>
    /// Minus the logarithm of a bound on the p-value. A hypergeometric count is a sum of independent trials, so Bennett's
    /// inequality bounds its tail. Unlike the chi-squared approximation, that holds for rare events too.
    /// </summary>
    public double Evidence => excess > 0 && variance > 0 ? ((variance + excess) * Math.Log(1 + (excess / variance))) - excess : 0;

    /// <summary>How often the event follows itself.</summary>
    public double RateAfterEvent => eventsAfterEvent / rowsAfterEvent;

    /// <summary>How often it follows another row, with the strata weighed as for <see cref="RateAfterEvent"/>.</summary>
    public double RateOtherwise => eventsExpected / rowsAfterEvent;

    /// <summary>Adds a stratum's rows: those after the event with and without it, then the others with and without it.</summary>
    public void Add(double again, double ended, double began, double neither)
    {
        (double after, double other, double all) = (again + ended, began + neither, again + ended + began + neither);
        if (after == 0 || other == 0)
        {
            return;
        }

        excess += again - (after * (again + began) / all);
        variance += after * other * (again + began) * (ended + neither) / (all * all * (all - 1));
        concordant += again * neither / all;
        discordant += ended * began / all;
        rowsAfterEvent += after;
        eventsAfterEvent += again;
        eventsExpected += after * began / other;
    }
}
