using System.Numerics;
using Fractions;
using ScenarioPrism.Language;
using ScenarioPrism.Studies;
using ScenarioPrism.Summaries;

namespace ScenarioPrism.Native;

/// <summary>Steps the states of an exploration again, in rationals.</summary>
internal sealed class ExactSteps(Exploration exploration, LoopProgram<ExactWeight> loop, ScenarioSpec spec, WorkContext work)
{
    private readonly Stepper<ExactWeight> stepper = new(loop);

    /// <summary>Whether each row is made to sum to exactly 1.</summary>
    public bool Completes { get; init; }

    /// <summary>One step, and the handoff if there is one to apply.</summary>
    public (ExactChain Step, ExactChain? Handoff) Chains()
    {
        (TimedChain floating, _, int stepped, bool[]? atHorizon) = exploration;
        return (
            ChainOf(floating.Step, row => row < stepped, stepper.Step),
            atHorizon is null ? null : ChainOf(floating.Handoff!, row => atHorizon[row], stepper.Handoff));
    }

    private ExactChain ChainOf(SparseChain floating, Func<int, bool> isUsed, Func<long, Outcomes<ExactWeight>> outcomesOf)
    {
        StateIndex index = exploration.Index;
        var rows = new ExactRow[index.Count];
        BigInteger denominator = BigInteger.One;
        for (int row = 0; row < rows.Length; row++)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            try
            {
                rows[row] = isUsed(row) ? RowOf(row, outcomesOf(index.CodeOf(row)), floating) : new ExactRow([], [], Fraction.Zero);
                rows[row] = Completes ? rows[row].Completed() : rows[row];
            }
            catch (EvaluationException fault)
            {
                throw new InputException([fault.In(stepper.Circumstances)]);
            }

            BigInteger own = ExactSummary.CommonDenominator(rows[row].Probabilities.Append(rows[row].Error));
            denominator *= own / BigInteger.GreatestCommonDivisor(denominator, own);
            work.Limits.Check(Limit.RationalBits, denominator.GetBitLength(), spec.At, $"the exact summary of '{spec.Name}'");
        }

        return new ExactChain(rows, denominator);
    }

    // Which rows are used was found in doubles. A move that they lack could lead to an unused row, where its mass would vanish.
    private ExactRow RowOf(int row, Outcomes<ExactWeight> outcomes, SparseChain floating)
    {
        int[] targets = [.. outcomes.Codes.ToArray().Select(exploration.Index.Find)];
        return targets.Except(floating.SuccessorsOf(row)).Any()
            ? throw new EvaluationException(
                spec.At, "a probability is 0 in floating point but not in rationals", "write it without cancellation")
            : new ExactRow(targets, [.. outcomes.Weights.ToArray().Select(weight => weight.Value)], outcomes.Failure.Value);
    }
}
