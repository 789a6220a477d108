using System.Numerics;
using System.Numerics.Tensors;
using ScenarioPrism.Perception;
using ScenarioPrism.Studies;
using ScenarioPrism.Summaries;

namespace ScenarioPrism.Native;

/// <summary>A scenario whose condition an adversary picks at each step, solved by value iteration over the horizon.</summary>
internal sealed class SwitchingScenario : NonlinearScenario
{
    private readonly Study study;
    private readonly ScenarioSpec.Switching spec;
    private readonly Func<Condition, ConditionPerception> perception;
    private readonly StateSpace states;
    private readonly WorkContext work;
    private readonly Lazy<Exploration[]> explored;
    private readonly Lazy<Layer[]> steps;
    private readonly Lazy<Layer[]> handoffs;
    private readonly Lazy<IExactMap> exact;

    public SwitchingScenario(
        Study study, ScenarioSpec.Switching spec, Func<Condition, ConditionPerception> perception, StateSpace states, WorkContext work)
        : base(spec.Name, spec.At)
    {
        (this.study, this.spec, this.perception, this.states, this.work) = (study, spec, perception, states, work);
        explored = new(() => new Explorer([.. spec.Conditions.Select(Compile<FloatingWeight>)], spec.Horizon, spec.At, work).ExploreAll());
        steps = new(() => Array.ConvertAll(explored.Value, each => LayerOf(each.Chain.Step)));
        handoffs = new(() => Array.ConvertAll(explored.Value, each => LayerOf(each.Chain.Handoff!)));
        exact = new(ComputeExactly);
        Steps = new(() => StepModel.Of(
            [.. explored.Value.Select(each => each.Chain)],
            [.. Enumerable.Range(0, Size)],
            explored.Value.Max(each => each.Precision.Value),
            FallsShort is not null));
    }

    public override int Size => states.Count;

    public override double BackupCost => explored.Value.Sum(each => each.Chain.BackupCost);

    public override double Accuracy => explored.Value.Max(each => each.Accuracy) + Roundoff.Of(2 * (spec.Horizon + 1.0));

    public override Lazy<StepModel> Steps { get; }

    public override SourcePosition? FallsShort => explored.Value.Select(each => each.FallsShort).FirstOrDefault(at => at is not null);

    public override IReadOnlyList<StudyWarning> Warnings => [.. RoundedState.In(spec.Conditions, study.State)];

    private int Reached => explored.Value[0].Index.Count;

    public override void Explore() => _ = explored.Value;

    public override double[] Backup(double[] values, double errorValue)
    {
        double[][] first = FirstStep(values, errorValue);
        return [.. Enumerable.Range(0, Size).Select(state => first.Max(option => option[state]) / SparseChain.Magnification)];
    }

    public override IEnumerable<AdversaryMove> Moves(double[] values, IReadOnlyList<int> starts) =>
        Strategy.Best(FirstStep(values, 1), starts)
        .Select(best => new AdversaryMove($"the first step of '{Name}'", states[best.State], spec.Conditions[best.Option].Name));

    public override IExactMap? Exactly(bool required)
    {
        Explore();
        try
        {
            return required || 200 * BackupCost <= ChainScenario.CheapExactWork ? exact.Value : null;
        }
        catch (InputException fault) when (!required && fault is InexactException or LimitException)
        {
            return null;
        }
    }

    private LoopProgram<T> Compile<T>(Condition condition)
        where T : struct, IWeight<T> => new(study, condition, perception(condition), states, work.Limits);

    // A row that no run uses is empty, and lacks everything. Nothing reads its value.
    private Layer LayerOf(SparseChain chain)
    {
        if (FallsShort is null)
        {
            return new Layer(chain, null);
        }

        double[] sums = new double[chain.Size];
        double rounding = explored.Value.Max(each => each.Precision.Value) + chain.Accuracy(fallsShort: true);
        chain.Backup([.. Enumerable.Repeat(1.0, chain.Size)], 1, sums, ColumnKernel.WidestBits, work);
        return new Layer(chain, Array.ConvertAll(sums, sum => sum < 1 ? 1 - sum + rounding : 0));
    }

    // What each state is worth under each condition for the first step, magnified, if the adversary does its worst after that.
    private double[][] FirstStep(double[] values, double errorValue)
    {
        double[] current = new double[Reached];
        TensorPrimitives.Multiply(values, SparseChain.Magnification, current.AsSpan(0, Size));
        double[][] options = [.. spec.Conditions.Select(_ => new double[Reached])];
        for (int done = 0; done <= spec.Horizon; done++)
        {
            foreach ((Layer layer, double[] option) in (done == 0 ? handoffs : steps).Value.Zip(options))
            {
                layer.Chain.Backup(current, errorValue * SparseChain.Magnification, option, ColumnKernel.WidestBits, work);
                if (layer.Lacks is not null)
                {
                    TensorPrimitives.MultiplyAdd(layer.Lacks, errorValue * SparseChain.Magnification, option, option);
                }
            }

            options[0].CopyTo(current, 0);
            Array.ForEach(options, option => TensorPrimitives.Max(current, option, current));
        }

        return options;
    }

    private ExactMap ComputeExactly()
    {
        (ExactChain Step, ExactChain? Handoff)[] chains = [.. spec.Conditions.Zip(explored.Value, (condition, each) =>
            new ExactSteps(each, Compile<ExactWeight>(condition), spec, work) { Completes = true }.Chains())];
        return new ExactMap(this, Array.ConvertAll(chains, each => each.Step), Array.ConvertAll(chains, each => each.Handoff!));
    }

    private sealed record Layer(SparseChain Chain, double[]? Lacks);

    private sealed class ExactMap(SwitchingScenario owner, ExactChain[] steps, ExactChain[] handoffs) : IExactMap
    {
        public double Bits { get; } = (owner.spec.Horizon * BitsOf(steps)) + BitsOf(handoffs);

        public double Products => owner.BackupCost / owner.Size;

        public ExactVector Backup(ExactVector values, bool withErrors)
        {
            values = new([.. values.Numerators, .. new BigInteger[owner.Reached - values.Count]], values.Denominator);
            for (int done = 0; done <= owner.spec.Horizon; done++)
            {
                owner.work.Cancellation.ThrowIfCancellationRequested();
                values =
                    Array.ConvertAll(done == 0 ? handoffs : steps, chain => chain.Backup(values, withErrors)).Aggregate((a, b) => a.Max(b));
            }

            return new(values.Numerators[..owner.Size], values.Denominator);
        }

        private static double BitsOf(ExactChain[] chains) =>
            BigInteger.Log(ExactSummary.CommonDenominator(chains.Select(chain => new Fractions.Fraction(1, chain.Denominator))), 2);
    }
}
