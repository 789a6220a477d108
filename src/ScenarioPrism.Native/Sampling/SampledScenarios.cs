
using Fractions;
using ScenarioPrism.Perception;
using ScenarioPrism.Studies;
using ScenarioPrism.Summaries;

namespace ScenarioPrism.Native;

/// <summary>
/// A study's scenarios with their counts taken as samples. Chains are built when first needed and then kept. For one
/// thread.
/// </summary>
internal sealed class SampledScenarios(
    Study study, ScenarioSet scenarios, Func<Condition, ConditionPerception> perception, WorkContext work)
{


    private readonly Composer composer = new(scenarios, work);
    private readonly SampleBook book = new();
    private readonly Dictionary<string, ScenarioSpec.Computed> specs =
        study.Scenarios.OfType<ScenarioSpec.Computed>().ToDictionary(spec => spec.Name);
    private readonly Dictionary<string, IntervalChain> intervalChains = [];
    private readonly Dictionary<string, BlameChain> blameChains = [];

    // Questions come sequence by sequence, so the last bound is the one worth keeping.
    private (string Sequence, Fraction Confidence, double[] Errors)? lastBound;

    public RightEstimates Right { get; } = new(study);

    private int Size => scenarios.States.Count;

    /// <summary>Errors that, with this probability over the sampling, no order of the sequence exceeds from any boundary state.</summary>
    public double[] Upper(Sequence sequence, Fraction confidence)
    {
        if (lastBound is not { } last || last.Sequence != sequence.ToString() || last.Confidence != confidence)
        {
            SetIntervals(sequence, confidence);
            var passes = new Passes(sequence.At, $"the confidence bound of '{sequence}'", work);
            Scenario AsSampled(string name) =>
                IsCounted(name) ? new SampledScenario(IntervalChainOf(name), specs[name], Size, passes) : scenarios[name];
            var sampled = new Composer(scenarios with { Scenarios = sequence.Scenarios.ToDictionary(name => name, AsSampled) }, work);

            // A choice takes the worse option in each state, which is at least what any option chosen in advance gives.
            double[] errors = sampled.Errors(sequence.Adaptive());
            double factor = Math.Exp(2 * sampled.Accuracy(sequence.Adaptive()));
            lastBound = last =
                (sequence.ToString(), confidence, Array.ConvertAll(errors, error => error == 0 ? 0 : Math.Min(1, error * factor)));
        }

        return last.Errors;
    }

    /// <summary>The derivatives of the error of one order of a sequence from a start distribution, by each misperception.</summary>
    public IEnumerable<Contribution> Blame(Sequence sequence, IReadOnlyList<string> order, double[] start) =>
        Derive(sequence, order, BlameChainOf, _ => start);

    /// <summary>The errors of one order of a sequence if one condition's perception were always right in one state.</summary>
    public double[] Mended(Sequence sequence, IReadOnlyList<string> order, string source, long state)
    {
        Passes passes = PassesFor(sequence);
        return order.Reverse().Aggregate(new double[Size], (later, name) => specs.ContainsKey(name)
            ? BlameChainOf(name).BackupMended(source, state, later, passes)
            : BackupAsGiven(new Sequence.Single(name), later, passes));
    }

    /// <summary>The derivatives of the bound of one order of a sequence, by the widths of each state's intervals.</summary>
    /// <param name="sequence">The sequence, over whose intervals the risk is split.</param>
    /// <param name="order">The order.</param>
    /// <param name="confidence">The bound's level.</param>
    /// <param name="worstStart">The start distribution, given the bound from each boundary state.</param>
    public IEnumerable<Contribution> Widening(
        Sequence sequence, IReadOnlyList<string> order, Fraction confidence, Func<double[], double[]> worstStart)
    {
        SetIntervals(sequence, confidence);
        return Derive(sequence, order, IntervalChainOf, errors => worstStart(errors()));
    }

    private static double[] Push(Summary summary, double[] mass)
    {
        double[] after = new double[mass.Length];
        for (int from = 0; from < mass.Length; from++)
        {
            ReadOnlySpan<double> row = summary.Row(from);
            for (int to = 0; to < after.Length; to++)
            {
                after[to] += mass[from] * row[to];
            }
        }

        return after;
    }

    private Passes PassesFor(Sequence sequence) => new(sequence.At, $"the sensitivity of '{sequence}'", work);

    private bool IsCounted(string name) =>
        specs.TryGetValue(name, out ScenarioSpec.Computed? spec) && perception(spec.Condition).Parts.Any(part => part.Rules is null);

    private LoopProgram<FloatingWeight> LoopOf(string name) =>
        new(study, specs[name].Condition, perception(specs[name].Condition), scenarios.States, work.Limits);

    private IntervalChain IntervalChainOf(string name) =>
        intervalChains.GetValueOrDefault(name) ?? (intervalChains[name] = new IntervalChain(LoopOf(name), specs[name], book, work));

    private BlameChain BlameChainOf(string name) =>
        blameChains.GetValueOrDefault(name) ?? (blameChains[name] = new BlameChain(LoopOf(name), specs[name], Right, work));

    private void SetIntervals(Sequence sequence, Fraction confidence)
    {
        RowSample[] samples = [.. sequence.Scenarios.Where(IsCounted).SelectMany(name => IntervalChainOf(name).Samples).Distinct()];
        var bounds = new BinomialBounds((1 - confidence).ToNearest() / Math.Max(1, samples.Sum(sample => (double)sample.Risks)));
        foreach (RowSample sample in samples)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            sample.SetIntervals(bounds);
        }
    }



    private double[] BackupAsGiven(Sequence sequence, double[] errors, Passes passes)
    {
        passes.Spend(composer.Cost(sequence));
        return composer.Backup(sequence, errors, withErrors: true);
    }

    private IEnumerable<Contribution> Derive(
        Sequence sequence, IReadOnlyList<string> order, Func<string, MoveChain> chainOf, Func<Func<double[]>, double[]> startOf)
    {
        Passes passes = PassesFor(sequence);
        MoveChain?[] chains = [.. order.Select(name => specs.ContainsKey(name) ? chainOf(name) : null)];
        (MoveChain Chain, double[] Accounts)[] books =
            [.. chains.OfType<MoveChain>().Distinct().Select(chain => (chain, new double[chain.Accounts]))];

        // A stage is pulled once for the stages before it and once for its own steps, and a push costs two pulls.
        passes.Foresee(
            4 * order.Zip(chains, (name, chain) => chain is null ? scenarios[name].BackupCost : chain.StepCost * specs[name].Horizon)
                .Sum());
        double[] BackupStage(int stage, double[] errors) =>
            chains[stage]?.Backup(errors, passes) ?? BackupAsGiven(new Sequence.Single(order[stage]), errors, passes);
        double[] PushStage(int stage, double[] mass, double[] errors) => chains[stage] is MoveChain chain
            ? chain.Push(mass, errors, Array.Find(books, own => own.Chain == chain).Accounts, passes)
            : Push(scenarios[order[stage]].Summarize(), mass);

        double[] start = startOf(() =>
            Enumerable.Range(0, order.Count).Reverse().Aggregate(new double[Size], (later, stage) => BackupStage(stage, later)));
        Passes.AdjointPass(0, order.Count, start, new double[Size], BackupStage, PushStage);
        return books.SelectMany(own => own.Chain.Contributions(own.Accounts));
    }
}
