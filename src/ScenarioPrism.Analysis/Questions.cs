using Fractions;

namespace ScenarioPrism.Analysis;

/// <summary>The worst error of a sequence over a precondition. <c>Text</c> is the sequence as the study writes it.</summary>
internal sealed record ForwardQuestion(string Text, Sequence Sequence, Precondition Pre, Fraction? AtMost = null);

internal sealed record BackwardQuestion(string Text, Sequence Sequence, IReadOnlyList<Fraction> Epsilons);

/// <summary>{Pre} Sequence {Post} {Epsilon}.</summary>
internal sealed record Triple(Precondition Pre, string Text, Sequence Sequence, Precondition Post, Fraction Epsilon);

/// <summary>A bound for any k scenarios out of <c>Choices</c>, each of which is a sequence with its text.</summary>
internal sealed record AccelerateQuestion(
    IReadOnlyList<(string Text, Sequence Sequence)> Choices, AccelerationMethod Method, IReadOnlyList<int> Counts)
{
    public Precondition? Pre { get; init; }

    /// <summary>Whether each choice is picked on seeing the state.</summary>
    public bool IsAdaptive { get; init; }

    /// <summary>Choices that see the state are one map, the greatest of theirs, and the rules then speak of its repetitions.</summary>
    public IReadOnlyList<Sequence> Sequences => Choices.Select(choice => choice.Sequence).ToArray() is var all && IsAdaptive && all.Length > 1
        ? [new Sequence.Choice(all) { At = all[0].At }.Adaptive()]
        : all;

    /// <summary>With <see cref="Epsilon"/>, what the method <c>given</c> checks.</summary>
    public Precondition? Invariant { get; init; }

    public Fraction? Epsilon { get; init; }

    /// <summary>What the method <c>grid</c> tries; null is 0, 0.01, ..., 0.99.</summary>
    public IReadOnlyList<Fraction>? Epsilons { get; init; }
}
