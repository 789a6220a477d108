using System.Numerics;
using ScenarioPrism.Perception;
using ScenarioPrism.Studies;
using ScenarioPrism.Summaries;

namespace ScenarioPrism.Native;

/// <summary>A scenario of a study's closed loop, solved natively.</summary>
internal sealed class ChainScenario : Scenario
{
    // About a second of arithmetic, counted in multiplications of short numbers.
    public const double CheapExactWork = 2e7;

    private readonly ScenarioSpec.Computed spec;
    private readonly WorkContext work;
    private readonly IReadOnlyList<Variable> variables;
    private readonly Lazy<Exploration> exploration;
    private readonly TurnedGrid? grid;
    private readonly Lazy<Exploration> forBackups;
    private readonly Lazy<Summary> summary;
    private readonly Lazy<double> accuracy;
    private readonly Lazy<ExactSummary?> cheapExact;
    private readonly Lazy<ExactSummary> exact;

    public ChainScenario(Study study, ScenarioSpec.Computed spec, Func<ConditionPerception> perception, StateSpace states, WorkContext work)
    {
        (this.spec, this.work, Size) = (spec, work, states.Count);
        variables = study.State;
        LoopProgram<T> Compile<T>(StateSpace order)
            where T : struct, IWeight<T> => new(study, spec.Condition, perception(), order, work.Limits);
        Lazy<Exploration> Explored(StateSpace order) =>
            new(() => new Explorer([Compile<FloatingWeight>(order)], spec.Horizon, spec.At, work).Explore());
        exploration = Explored(states);
        grid = TurnedGrid.Of(states);
        forBackups = grid is null ? exploration : Explored(grid.States);
        accuracy = new(() => forBackups.Value.Accuracy);
        Steps = new(() =>
        {
            double[] nodes = [.. Enumerable.Range(0, Size)];
            int[] boundary = Array.ConvertAll(grid?.TurnBack(nodes) ?? nodes, node => (int)node);
            return StepModel.Of([Chain], boundary, forBackups.Value.Precision.Value, FallsShort is not null);
        });
        summary = new(() =>
        {
            CheckDense();
            work.Limits.Check(Limit.Steps, BackupCost * Size / ColumnKernel.Width, spec.At, $"the summary of '{spec.Name}'");
            return exploration.Value.Chain.Summarize(ColumnKernel.WidestBits, work);
        });
        cheapExact = new(() => TryCheaply(() => Compile<ExactWeight>(states)));
        exact = new(() => cheapExact.Value ?? ComputeExactly(() => Compile<ExactWeight>(states), work.Limits[Limit.Steps] / 100.0)
            ?? throw work.Limits.Exceeded(
                Limit.Steps, spec.At, $"the exact summary of '{spec.Name}', where a transition counts as 100 or more,"));
    }

    public override int Size { get; }

    public override double BackupCost => Chain.BackupCost;

    public override double Accuracy => accuracy.Value;

    public override Lazy<StepModel> Steps { get; }

    public override SourcePosition? FallsShort => forBackups.Value.FallsShort;

    public override IReadOnlyList<StudyWarning> Warnings => [.. RoundedState.In([spec.Condition], variables)];

    /// <summary>The chain that <see cref="Backup"/> runs on. A large grid's states are in an order of their own.</summary>
    public TimedChain Chain => forBackups.Value.Chain;

    public override void Explore() => _ = Chain;

    public override double[] Backup(double[] values, double errorValue)
    {
        double[] earlier = Chain.Backup(grid?.Turn(values) ?? values, errorValue, ColumnKernel.WidestBits, work);
        return grid?.TurnBack(earlier) ?? earlier;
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
        double products = (BackupCost + Size) * Size;
        if (products + (200.0 * Chain.Step.Transitions) > budget)
        {
            return null;
        }

        (ExactChain step, ExactChain? handoff) = new ExactSteps(exploration.Value, compile(), spec, work).Chains();
        double stepBits = BigInteger.Log(step.Denominator, 2);
        double bits = stepBits * spec.Horizon;
        work.Limits.Check(Limit.RationalBits, bits, spec.At, $"the exact summary of '{spec.Name}'");
        work.Limits.Check(
            Limit.Dense, (double)Size * Size * (4 + (bits / 64)), spec.At, $"the exact matrix A of '{spec.Name}', in 64-bit words,");
        return products * (1 + (bits * (64 + stepBits) / 65_536)) > budget
            ? null
            : ExactChain.Summarize(step, spec.Horizon, handoff, Size, work);
    }
}
