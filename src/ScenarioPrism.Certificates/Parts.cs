using Fractions;

namespace ScenarioPrism.Certificates;

/// <summary>A sequence of scenarios. <c>Length</c> counts the scenarios of its longest order.</summary>
internal abstract record Word(double Length)
{
    /// <summary>Whether it has a choice that is picked in advance, and so several orders.</summary>
    public bool HasChoice => Any(choice => !choice.SeesState);

    public bool IsAdaptive => Any(choice => choice.SeesState);

    private bool Any(Func<Choice, bool> test) => this switch
    {
        Choice choice => test(choice) || choice.Options.Any(option => option.Any(test)),
        Row row => row.Parts.Any(part => part.Any(test)),
        Repeat repeat => repeat.Body.Any(test),
        _ => false,
    };

    public sealed record Scenario(string Name) : Word(1);

    public sealed record Row(Word[] Parts) : Word(Parts.Sum(part => part.Length));

    public sealed record Repeat(Word Body, int Count) : Word(Count * Body.Length);

    public sealed record Choice(Word[] Options, bool SeesState) : Word(Options.Max(option => option.Length));
}

/// <summary>x·Weights + Σ Factor·(x·b of Sequence) ≤ Bound.</summary>
internal sealed record Inequality(Fraction[] Weights, (Fraction Factor, Word Sequence)[] Errors, Fraction Bound);

/// <summary>Lists of multipliers, one for each inequality of a set. Each order of a sequence needs one list that serves it.</summary>
internal sealed record Multipliers(Fraction[][] Lists);

/// <summary>{the set before} Sequence {Post} {Epsilon}, with multipliers for the error and for each inequality of Post.</summary>
internal sealed record Link(Word Sequence, Fraction Epsilon, IReadOnlyList<Inequality> Post, Multipliers Error, Multipliers[] Keeps);

/// <summary>How the claim is proved.</summary>
internal abstract record Rule
{
    /// <summary>Rule 1. One link is a plain assertion.</summary>
    public sealed record Chain(Link[] Links) : Rule;

    /// <summary>Rules 2 and 3: the start lies in a set, and each choice leads from that set back into it.</summary>
    public sealed record Invariant(Link Entry, Link[] Choices) : Rule;

    /// <summary>Vectors u such that each choice takes each of them below ε + (1 − ε)u′ for one of them, u′.</summary>
    public sealed record Rate(Fraction Scale, Word[] Choices, Fraction[][] Vectors, Multipliers Start) : Rule;
}
