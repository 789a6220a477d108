using System.Numerics;
using Fractions;
using ScenarioPrism.Language;
using ScenarioPrism.Perception;
using ScenarioPrism.Studies;
using ScenarioPrism.Summaries;

namespace ScenarioPrism.Native;

/// <summary>A scenario of a study's closed loop, solved natively.</summary>
internal sealed class ChainScenario : Scenario
{
    // About a second of arithmetic, counted in multiplications of short numbers.
    private const double CheapExactWork = 2e7;

    private readonly ScenarioSpec.Computed spec;
    private readonly WorkContext work;
    private readonly IReadOnlyList<Variable> variables;
    private readonly Lazy<Exploration> exploration;
    private readonly TurnedGrid? grid;
    private readonly Lazy<Exploration> forPulls;
    private readonly Lazy<Summary> summary;
    private readonly Lazy<ExactSummary?> cheapExact;
    private readonly Lazy<ExactSummary> exact;

    public ChainScenario(Study study, ScenarioSpec.Computed spec, Func<ConditionPerception> perception, StateSpace states, WorkContext work)
    {
        (this.spec, this.work, Size) = (spec, work, states.Count);
        variables = study.State;
        LoopProgram<T> Compile<T>(StateSpace order)
            where T : struct, IWeight<T> => new(study, spec.Condition, perception(), order, work.Limits);
        Lazy<Exploration> Explored(StateSpace order) =>
            new(() => new Explorer(Compile<FloatingWeight>(order), spec.Horizon, spec.At, work).Explore());
        exploration = Explored(states);
        grid = TurnedGrid.Of(states);
        forPulls = grid is null ? exploration : Explored(grid.States);
        summary = new(() =>
        {
            CheckDense();
            work.Limits.Check(Limit.Steps, PullCost * Size / ColumnKernel.Width, spec.At, $"the summary of '{spec.Name}'");
            return exploration.Value.Chain.Summarize(ColumnKernel.WidestBits, work);
        });
        cheapExact = new(() => TryCheaply(() => Compile<ExactWeight>(states)));
        exact = new(() => cheapExact.Value ?? ComputeExactly(() => Compile<ExactWeight>(states), work.Limits[Limit.Steps] / 100.0)
            ?? throw work.Limits.Exceeded(
                Limit.Steps, spec.At, $"the exact summary of '{spec.Name}', where a transition counts as 100 or more,"));
    }

    public override int Size { get; }

    public override double PullCost => Chain.PullCost;

    public override SourcePosition? FallsShort => forPulls.Value.FallsShort;

    public override IReadOnlyList<StudyWarning> Warnings =>
    [
        .. RoundedState.In(
            new[] { spec.Condition.Dynamics, spec.Condition.Handoff }.SelectMany(list => list.Rules).SelectMany(rule => rule.Branches)
                .SelectMany(branch => branch.Assignments).Select(set => (variables[set.Slot], set.Value))),
    ];

    /// <summary>The chain that <see cref="Pull"/> runs on. A large grid's states are in an order of their own.</summary>
    public TimedChain Chain => forPulls.Value.Chain;

    public override void Explore() => _ = Chain;

    public override double[] Pull(double[] values, double errorValue)
    {
        double[] pulled = Chain.Pull(grid?.Turn(values) ?? values, errorValue, ColumnKernel.WidestBits, work);
        return grid?.TurnBack(pulled) ?? pulled;
    }

    public override Summary Summarize() => summary.Value;

    public override ExactSummary? SummarizeExactly(bool required) => required ? exact.Value : cheapExact.Value;

    private void CheckDense() => work.Limits.Check(Limit.Dense, (double)Size * Size, spec.At, $"the matrix A of '{spec.Name}'");

    private ExactSummary? TryCheaply(Func<LoopProgram<ExactWeight>> compile)
    {
        // Faults of the study itself are thrown here, and not taken for a lack of exactness below.
        Explore();
        try
        {
            return ComputeExactly(compile, CheapExactWork);
        }
        catch (InputException fault) when (fault is InexactException or LimitException)
        {
            return null;
        }
    }

    // Null if it would take more than the budget.
    private ExactSummary? ComputeExactly(Func<LoopProgram<ExactWeight>> compile, double budget)
    {
        double products = (PullCost + Size) * Size;
        if (products + (200.0 * Chain.Step.Transitions) > budget)
        {
            return null;
        }

        (TimedChain floating, _, int stepped, bool[]? atHorizon) = exploration.Value;
        var stepper = new Stepper<ExactWeight>(compile());
        ExactChain step = ExactRows(stepper, floating.Step, row => row < stepped, stepper.Step);
        ExactChain? handoff = atHorizon is null ? null : ExactRows(stepper, floating.Handoff!, row => atHorizon[row], stepper.Handoff);
        double stepBits = BigInteger.Log(step.Denominator, 2);
        double bits = stepBits * spec.Horizon;
        work.Limits.Check(Limit.RationalBits, bits, spec.At, $"the exact summary of '{spec.Name}'");
        work.Limits.Check(
            Limit.Dense, (double)Size * Size * (4 + (bits / 64)), spec.At, $"the exact matrix A of '{spec.Name}', in 64-bit words,");
        return products * (1 + (bits * (64 + stepBits) / 65_536)) > budget
            ? null
            : ExactChain.Summarize(step, spec.Horizon, handoff, Size, work);
    }

    private ExactChain ExactRows(
        Stepper<ExactWeight> stepper, SparseChain floating, Func<int, bool> isUsed, Func<long, Outcomes<ExactWeight>> outcomesOf)
    {
        StateIndex index = exploration.Value.Index;
        var rows = new ExactRow[index.Count];
        BigInteger denominator = BigInteger.One;
        for (int row = 0; row < rows.Length; row++)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            try
            {
                rows[row] = isUsed(row) ? RowOf(row, outcomesOf(index.CodeOf(row)), floating) : new ExactRow([], [], Fraction.Zero);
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
        int[] targets = [.. outcomes.Codes.ToArray().Select(exploration.Value.Index.Find)];
        return targets.Except(floating.SuccessorsOf(row)).Any()
            ? throw new EvaluationException(
                spec.At, "a probability is 0 in floating point but not in rationals", "write it without cancellation")
            : new ExactRow(targets, [.. outcomes.Weights.ToArray().Select(weight => weight.Fraction)], outcomes.Failure.Fraction);
    }
}
