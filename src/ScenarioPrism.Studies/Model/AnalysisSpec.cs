using System.Diagnostics;
using Fractions;
using ScenarioPrism.Language;

namespace ScenarioPrism.Studies;

/// <summary>One entry of <c>analyses</c>, with every name in it resolved.</summary>
internal abstract record AnalysisSpec(SourcePosition At)
{
    /// <summary>Every precondition, postcondition and invariant in it.</summary>
    public IEnumerable<PreconditionSpec> AllPreconditions => this switch
    {
        Forward forward => forward.Preconditions,
        Assert assert => [assert.Pre, assert.Post],
        Chain chain => chain.Links.SelectMany(link => link.AllPreconditions),
        Accelerate accelerate => new[] { accelerate.Pre, accelerate.Invariant }.OfType<PreconditionSpec>(),
        Sensitivity sensitivity => [sensitivity.Pre],
        _ => [],
    };

    /// <summary>The names of the scenarios that it needs, in its sequences or its constraints.</summary>
    public IEnumerable<string> Scenarios => AllSequences.Select(spec => spec.Sequence)
        .Concat(AllPreconditions.SelectMany(pre => pre.Constraints).SelectMany(constraint => constraint.Sequences))
        .SelectMany(sequence => sequence.Scenarios);

    /// <summary>Whether each <c>|</c> in it is picked on seeing the state. Its sequences say so too.</summary>
    public bool IsAdaptive { get; init; }

    private IEnumerable<SequenceSpec> AllSequences => this switch
    {
        Forward forward => forward.Sequences,
        Backward backward => backward.Sequences,
        Assert assert => [assert.Sequence],
        Chain chain => chain.Links.Select(link => link.Sequence),
        Accelerate accelerate => accelerate.Choices,
        Sensitivity sensitivity => [sensitivity.Sequence],
        _ => throw new UnreachableException(),
    };

    public sealed record Forward(
        SourcePosition At,
        IReadOnlyList<SequenceSpec> Sequences,
        IReadOnlyList<PreconditionSpec> Preconditions,
        Fraction? AtMost,
        Fraction? Confidence)
        : AnalysisSpec(At);

    public sealed record Backward(SourcePosition At, IReadOnlyList<SequenceSpec> Sequences, IReadOnlyList<Fraction> Epsilons)
        : AnalysisSpec(At);

    public sealed record Assert(SourcePosition At, PreconditionSpec Pre, SequenceSpec Sequence, PreconditionSpec Post, Fraction Epsilon)
        : AnalysisSpec(At);

    public sealed record Chain(SourcePosition At, IReadOnlyList<Assert> Links) : AnalysisSpec(At);

    public sealed record Accelerate(
        SourcePosition At, IReadOnlyList<SequenceSpec> Choices, AccelerationMethod Method, IReadOnlyList<int> Counts)
        : AnalysisSpec(At)
    {
        public PreconditionSpec? Pre { get; init; }

        public PreconditionSpec? Invariant { get; init; }

        public Fraction? Epsilon { get; init; }

        public IReadOnlyList<Fraction>? Epsilons { get; init; }
    }

    public sealed record Sensitivity(SourcePosition At, SequenceSpec Sequence, PreconditionSpec Pre, Fraction Confidence)
        : AnalysisSpec(At);
}

/// <summary>A sequence and the text that it was written as.</summary>
internal sealed record SequenceSpec(string Text, Sequence Sequence);

internal sealed record PreconditionSpec(string Text, IReadOnlyList<ConstraintSpec> Constraints);

/// <summary>Σ factor·E(expression) + Σ factor·Error(sequence) ≤ Bound, or = Bound. A Boolean expression counts as 0 or 1.</summary>
internal sealed record ConstraintSpec(
    string Text,
    IReadOnlyList<(Fraction Factor, Expr Expression)> Means,
    IReadOnlyList<(Fraction Factor, Sequence Sequence)> Errors,
    bool IsEquality,
    Fraction Bound)
{
    public IEnumerable<Sequence> Sequences => Errors.Select(term => term.Sequence);
}
