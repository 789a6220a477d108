using ScenarioPrism.Summaries;

namespace ScenarioPrism.Analysis;

/// <summary>The worst error of a sequence over its orders and over the start distributions of a precondition.</summary>
internal sealed class ForwardAnalysis(StateSpace states, Bases bases, AnalysisOptions options, WorkContext work)
{
    public ForwardResult Answer(ForwardQuestion question)
    {
        Sequence[] sequences = [question.Sequence, .. question.Pre.Sequences];
        ForwardResult result = options.Exact
            ? bases.IfExact(sequences, basis => Worst(question, basis, basis.RegionOf(question.Pre)))!
            : Worst(question, bases.Floating, bases.RegionOf(question.Pre));
        return result with { RestsOnRounded = bases.AreRounded(sequences) };
    }

    private static double Probability(Witness witness) => Math.Min(1, witness.Value.ToNearest());

    private ForwardResult Worst(ForwardQuestion question, Basis basis, Region region)
    {
        var result = new ForwardResult
        {
            Verdict = Verdict.Holds,
            Sequence = question.Text,
            Precondition = question.Pre.Text,
            AtMost = question.AtMost,
            Arithmetic = basis.Arithmetic,
        };
        try
        {
            return Maximize(result, question, basis.Errors(question.Sequence), region);
        }
        catch (TimeoutException)
        {
            return result with { Verdict = Verdict.Unknown, Reason = Reasons.TimedOut };
        }
    }

    private ForwardResult Maximize(ForwardResult result, ForwardQuestion question, Frontier<StateValues> frontier, Region region)
    {
        (Witness? worst, Order order) = (null, Order.Empty);
        foreach (Outcome<StateValues> outcome in frontier.Reached)
        {
            if (region.Maximize(outcome.Values, work) is not Witness witness)
            {
                return result with { Verdict = Verdict.Vacuous, Reason = Reasons.Empty(question.Pre) };
            }

            (worst, order) = worst is null || witness.Value > worst.Value ? (witness, outcome.Order) : (worst, order);
        }

        result = result with { Witness = worst!.In(states), Order = question.Sequence.HasChoice ? order.Names() : null };
        if (frontier.Ceiling is not null && region.Maximize(frontier.Ceiling, work) is Witness upper && upper.Value > worst.Value)
        {
            return result with
            {
                Verdict = Verdict.Unknown,
                Reason = Reasons.TooManyOrders,
                LowerBound = Probability(worst),
                UpperBound = Probability(upper),
            };
        }

        return result with { Error = Probability(worst), ExactError = result.Arithmetic == Arithmetic.Exact ? worst.Value.Reduce() : null };
    }
}
