using Fractions;
using ScenarioPrism.Summaries;

namespace ScenarioPrism.Analysis;

/// <summary>{Pre} Sequence {Post} {Epsilon}.</summary>
internal sealed record Triple(Precondition Pre, string Text, Sequence Sequence, Precondition Post, Fraction Epsilon);

/// <summary>A question that was put to the solver, and its answer.</summary>
internal sealed record Obligation(string Name, Region Region, ExactVector Objective, Decision Decision)
{
    /// <summary>A name that can be a file's, and the script.</summary>
    public (string Name, string Smt) Export(int number) => ($"{number.ToText()}-{Name}", SmtScript.File(Name, Region, Objective, Decision));
}

/// <summary>What became of a part of a claim.</summary>
internal sealed record Finding(Verdict Verdict, string? Reason = null)
{
    public static Finding Holding { get; } = new(Verdict.Holds);

    public bool Holds => Verdict == Verdict.Holds;

    /// <summary>A distribution that breaks the part; or, where the part is that a set is not empty, one that is in it.</summary>
    public Witness? Witness { get; init; }

    /// <summary>The order under which the witness breaks it.</summary>
    public Order? Order { get; init; }

    /// <summary>If it holds: a list for each order that could be the worst.</summary>
    public IReadOnlyList<IReadOnlyList<Fraction>> Multipliers { get; init; } = [];
}

/// <summary>
/// The parts of {pre} Sequence {Post} {Epsilon}, as far as they were tried. With no sequence, it is that pre implies Post.
/// </summary>
/// <param name="Sequence">The sequence.</param>
/// <param name="Post">The postcondition.</param>
/// <param name="Epsilon">The bound.</param>
/// <param name="Error">The bound on the error.</param>
/// <param name="Keeps">Each inequality of the postcondition.</param>
internal sealed record LinkProof(Sequence? Sequence, Precondition Post, Fraction Epsilon, Finding Error, IReadOnlyList<Finding> Keeps)
{
    public Finding Outcome => Prover.Gravest([Error, .. Keeps]);
}
