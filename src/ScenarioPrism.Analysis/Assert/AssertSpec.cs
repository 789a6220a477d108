using Fractions;
using ScenarioPrism.Studies;

namespace ScenarioPrism.Analysis;

/// <summary>An entry <c>assert</c>, or a link of a chain.</summary>
internal sealed record AssertSpec(SourcePosition At, PreconditionSpec Pre, SequenceSpec Sequence, PreconditionSpec Post, Fraction Epsilon)
    : Question(At)
{
    public override IEnumerable<PreconditionSpec> AllPreconditions => [Pre, Post];

    public override IEnumerable<Runs> Runs => [new(Sequence.Sequence, Pre, Epsilon)];

    protected override IEnumerable<SequenceSpec> AllSequences => [Sequence];

    public static AssertSpec Read(AnalysisReader reader, Node node)
    {
        MapNode map = AnalysisReader.Settings(node, "assert", "pre", "sequence", "post", "epsilon", AnalysisReader.Adaptive);
        SequenceSpec sequence = reader.SequenceOf(map.Required("sequence"), map);
        return new(map.At, reader.Preconditions.Read(map["pre"]), sequence, reader.Preconditions.Read(map["post"]),
            reader.Binder.Probability(map.Required("epsilon")))
        {
            IsAdaptive = map.Flag(AnalysisReader.Adaptive),
        };
    }

    public override IEnumerable<AnalysisResult> Answer(Inquiry inquiry) => [inquiry.Analyzer.Assert(TripleOf(inquiry.Preconditions))];

    public Triple TripleOf(PreconditionBinder binder) =>
        new(binder.Bind(Pre), Sequence.Text, Sequence.Sequence, binder.Bind(Post), Epsilon);
}

/// <summary>An entry <c>chain</c>.</summary>
internal sealed record ChainSpec(SourcePosition At, IReadOnlyList<AssertSpec> Links) : Question(At)
{
    public override IEnumerable<PreconditionSpec> AllPreconditions => Links.SelectMany(link => link.AllPreconditions);

    public override IEnumerable<Runs> Runs =>
    [
        new(
            new Sequence.Row([.. Links.Select(link => link.Sequence.Sequence)]) { At = At },
            Links[0].Pre,
            1 - Links.Aggregate(Fraction.One, (survives, link) => survives * (1 - link.Epsilon))),
    ];

    protected override IEnumerable<SequenceSpec> AllSequences => Links.Select(link => link.Sequence);

    public static ChainSpec Read(AnalysisReader reader, Node node) =>
        new(node.At, AnalysisReader.AtLeastOne(node, link => AssertSpec.Read(reader, link)));

    public override IEnumerable<AnalysisResult> Answer(Inquiry inquiry)
    {
        ChainResult result = inquiry.Analyzer.Chain([.. Links.Select(link => link.TripleOf(inquiry.Preconditions))]);
        return [result with { Links = [.. result.Links.Zip(Links, (link, spec) => link with { IsAdaptive = spec.IsAdaptive })] }];
    }
}
