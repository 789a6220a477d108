using Fractions;
using ScenarioPrism.Studies;

namespace ScenarioPrism.Analysis;

internal sealed record BackwardQuestion(string Text, Sequence Sequence, IReadOnlyList<Fraction> Epsilons);

/// <summary>An entry <c>backward</c>: a question for each sequence.</summary>
internal sealed record BackwardSpec(SourcePosition At, IReadOnlyList<SequenceSpec> Sequences, IReadOnlyList<Fraction> Epsilons)
    : Question(At)
{
    public override IEnumerable<PreconditionSpec> AllPreconditions => [];

    public override IEnumerable<Runs> Runs => Sequences.Select(spec => new Runs(spec.Sequence, new("true", []), null));

    public override double Results => Sequences.Count * (1.0 + Epsilons.Count);

    protected override IEnumerable<SequenceSpec> AllSequences => Sequences;

    public static BackwardSpec Read(AnalysisReader reader, Node node) =>
        Read(reader, AnalysisReader.Settings(node, "backward", "sequences", "epsilons", AnalysisReader.Adaptive));

    public override IEnumerable<AnalysisResult> Answer(Inquiry inquiry) =>
        Sequences.Select(spec => inquiry.Analyzer.Backward(new(spec.Text, spec.Sequence, Epsilons)));

    private static BackwardSpec Read(AnalysisReader reader, MapNode map) =>
        new(map.At, reader.SequencesOf(map, "sequences"),
            map["epsilons"]?.Items is [_, ..] ? reader.Epsilons(map["epsilons"])! : [])
        { IsAdaptive = map.Flag(AnalysisReader.Adaptive) };
}
