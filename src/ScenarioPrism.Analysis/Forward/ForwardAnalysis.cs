using Fractions;
using ScenarioPrism.Summaries;

namespace ScenarioPrism.Analysis;

/// <summary>The worst error of a sequence over its orders and over the start distributions of a precondition.</summary>
internal sealed class ForwardAnalysis(StateSpace states, Bases bases, AnalysisOptions options, WorkContext work)
{
    public ForwardResult Answer(ForwardQuestion question)
    {
        Sequence[] sequences = [question.Sequence, .. question.Pre.Sequences];
        bool isRounded = bases.AreRounded(sequences);
        if (question.AtMost is Fraction bound)
        {
            return bases.Settle(sequences, needsSubstochastic: false, basis => Claim(question, bound, basis, isRounded));
        }

        ForwardResult result = options.Exact
            ? bases.IfExact(sequences, basis => Worst(question, basis, basis.RegionOf(question.Pre)))!
            : InDoubles(question);
        return result with
        {
            RestsOnRounded = isRounded,
            Evidence = options.Certify && !isRounded && result.Error is double error
                ? new(() => Certify(question, sequences, error))
                : null,
        };
    }

    private static double Probability(Witness witness) => Math.Min(1, witness.Value.ToNearest());

    // The figure is for every start that may meet the precondition. That matters where some only just do, or only just do not.
    private ForwardResult InDoubles(ForwardQuestion question)
    {
        ForwardResult result = Worst(question, bases.Floating, bases.RegionOf(question.Pre));
        if (result.Error is not double error || bases.SureRegionOf(question.Pre) is not Region sure
            || question.Pre.Constraints.Any(constraint => constraint is { IsEquality: true, Errors.Count: > 0 } && IsCrossed(constraint)))
        {
            return result;
        }

        ForwardResult least = Worst(question, bases.Floating, sure);
        return least.Error >= error * (1 - 1e-6) ? result
            : result with { Verdict = least.Error is null ? Verdict.Unknown : result.Verdict, Reason = Reasons.StartTooClose };
    }

    // No start surely meets an equality, but some does meet it if there are starts on either side.
    private bool IsCrossed(Constraint equality) => new Precondition(equality.Text, [equality]).Inequalities.All(side =>
        bases.Floating.RegionOf(new Precondition(side.Text, [side]).Tightened(bases.MarginOf(side.Errors.Select(term => term.Sequence))))
            .Maximize(new FloatVector(new double[states.Count]), work with { Timeout = null }) is not null);

    private ForwardResult Claim(ForwardQuestion question, Fraction bound, Basis basis, bool isRounded)
    {
        AssertResult claim = Assert(question, bound, basis, isRounded);
        return Worst(question, basis, basis.ShownRegionOf(question.Pre)) with
        {
            Verdict = claim.Verdict,
            Reason = claim.Reason,
            RestsOnRounded = isRounded,
            Evidence = claim.Evidence,
        };
    }

    // The bound stands clear of the margin that a floating claim must keep.
    private Evidence Certify(ForwardQuestion question, Sequence[] sequences, double error)
    {
        Fraction bound = Rounding.Up(Math.Min(1, error * (1 + 1e-8 + (2 * bases.MarginOf(sequences).ToNearest()))), digits: 7);
        Evidence? Prove(Basis basis) =>
            Assert(question, bound, basis, isRounded: false) is { Verdict: Verdict.Holds } claim ? claim.Evidence?.Value : null;
        return bases.IfCheap(sequences, Prove) ?? Evidence.None;
    }

    private AssertResult Assert(ForwardQuestion question, Fraction bound, Basis basis, bool isRounded) =>
        new Assertions(new ProofContext(states, basis, [question.Sequence, .. question.Pre.Sequences], isRounded, options.Solver, work))
            .Assert(new Triple(question.Pre, question.Text, question.Sequence, Precondition.True, bound));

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
            return result with { Verdict = Verdict.Unknown, Reason = Reasons.NoAnswer };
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

internal sealed partial class Analyzer
{
    public ForwardResult Forward(ForwardQuestion question)
    {
        ForwardResult result = new ForwardAnalysis(scenarios.States, bases, options, work).Answer(question);
        return Certified(result) with { Adversary = MovesOf(question.Sequence, result.Order, result.Witness) };
    }
}
