using ScenarioPrism.Summaries;

namespace ScenarioPrism.Analysis;

/// <summary>Answers questions about one set of scenarios, and shares work between them.</summary>
internal sealed class Analyzer(ScenarioSet scenarios, AnalysisOptions options, WorkContext work)
{
    private readonly Bases bases = new(scenarios, options, work);

    public ForwardResult Forward(ForwardQuestion question) => new ForwardAnalysis(scenarios.States, bases, options, work).Answer(question);

    public BackwardResult Backward(BackwardQuestion question) => new BackwardAnalysis(scenarios.States, bases, options).Answer(question);

    /// <summary>The summary of a sequence with no choice.</summary>
    public Summary Compose(Sequence sequence) => bases.Composer.Compose(sequence);

    /// <summary>The summary of a sequence with no choice, in rationals.</summary>
    public ExactSummary ComposeExactly(Sequence sequence)
    {
        var summaries = sequence.Scenarios.ToDictionary(name => name, name => scenarios[name].SummarizeExactly(required: true)!);
        return new ExactComposer(summaries, work.Limits[Limit.Steps], work).Compose(sequence);
    }

    /// <summary>The largest x·values over the distributions of a precondition, and that x; null if there is none.</summary>
    public (double Value, IReadOnlyList<(int State, double Probability)> Witness)? Maximize(double[] values, Precondition pre) =>
        bases.RegionOf(pre).Maximize(new FloatVector(values), work with { Timeout = null }) is Witness worst
            ? (worst.Value.ToNearest(), [.. worst.Point.Select(part => (part.State, part.Mass.ToNearest()))])
            : null;
}
