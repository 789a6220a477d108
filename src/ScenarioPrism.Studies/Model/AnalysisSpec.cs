using Fractions;
using ScenarioPrism.Language;

namespace ScenarioPrism.Studies;

/// <summary>One entry of <c>analyses</c>, with every name in it resolved.</summary>
internal abstract record AnalysisSpec(SourcePosition At)
{
    public sealed record Forward(
        SourcePosition At, IReadOnlyList<SequenceSpec> Sequences, IReadOnlyList<PreconditionSpec> Preconditions, Fraction? AtMost, Fraction? Confidence)
        : AnalysisSpec(At);

    public sealed record Backward(SourcePosition At, IReadOnlyList<SequenceSpec> Sequences, IReadOnlyList<Fraction> Epsilons) : AnalysisSpec(At);

    public sealed record Assert(SourcePosition At, PreconditionSpec Pre, SequenceSpec Sequence, PreconditionSpec Post, Fraction Epsilon)
        : AnalysisSpec(At);

    public sealed record Chain(SourcePosition At, IReadOnlyList<Assert> Links) : AnalysisSpec(At);

    public sealed record Accelerate(SourcePosition At, IReadOnlyList<SequenceSpec> Choices, AccelerationMethod Method, IReadOnlyList<int> Counts)
        : AnalysisSpec(At)
    {
        public PreconditionSpec? Pre { get; init; }

        public PreconditionSpec? Invariant { get; init; }

        public Fraction? Epsilon { get; init; }

        public IReadOnlyList<Fraction>? Epsilons { get; init; }
    }

    public sealed record Sensitivity(SourcePosition At, SequenceSpec Sequence, PreconditionSpec Pre, Fraction Confidence) : AnalysisSpec(At);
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
    Fraction Bound);
