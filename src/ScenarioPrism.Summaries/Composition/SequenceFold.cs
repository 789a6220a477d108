using System.Diagnostics;

namespace ScenarioPrism.Summaries;

/// <summary>What can be read off a sequence without looking at a state.</summary>
internal static class SequenceFold
{
    /// <summary>The most that any one order adds up to, given an amount for each scenario.</summary>
    public static double Longest(this Sequence sequence, Func<string, double> amount) => sequence switch
    {
        Sequence.Single single => amount(single.Name),
        Sequence.Row row => row.Parts.Sum(part => part.Longest(amount)),
        Sequence.Repeat repeat => repeat.Count == 0 ? 0 : repeat.Count * repeat.Body.Longest(amount),
        Sequence.Choice choice => choice.Options.Max(option => option.Longest(amount)),
        _ => throw new UnreachableException(),
    };

    /// <summary>As <see cref="Longest"/>, but for a backward pass, which goes through every option of an adaptive choice.</summary>
    public static double PerPass(this Sequence sequence, Func<string, double> amount) => sequence switch
    {
        Sequence.Row row => row.Parts.Sum(part => part.PerPass(amount)),
        Sequence.Repeat { Count: > 0 } repeat => repeat.Count * repeat.Body.PerPass(amount),
        Sequence.Choice { SeesState: true } choice => choice.Options.Sum(option => option.PerPass(amount)),
        _ => sequence.Longest(amount),
    };

    /// <summary>The number of scenarios in the longest order.</summary>
    public static double Length(this Sequence sequence) => sequence.Longest(_ => 1);

    /// <summary>How many rows, repeats and choices lie within one another.</summary>
    public static int Depth(this Sequence sequence) => sequence switch
    {
        Sequence.Row row => 1 + row.Parts.Max(Depth),
        Sequence.Repeat repeat => 1 + repeat.Body.Depth(),
        Sequence.Choice choice => 1 + choice.Options.Max(Depth),
        _ => 0,
    };

    /// <summary>The summary of a sequence with no choice, in either arithmetic.</summary>
    public static T Compose<T>(this Sequence sequence, Func<string, T> single, Func<T, T, T> then, Func<T, int, T> repeated) =>
        sequence switch
        {
            Sequence.Single one => single(one.Name),
            Sequence.Row row => row.Parts.Select(part => part.Compose(single, then, repeated)).Aggregate(then),
            Sequence.Repeat repeat => repeated(repeat.Body.Compose(single, then, repeated), repeat.Count),
            _ => throw new InputException(
                sequence.At, $"'{sequence}' has a choice, so it has no one summary", "give one order, which need not be the worst"),
        };

    /// <summary>The dense products that <see cref="Compose"/> takes, at most.</summary>
    public static double Products(this Sequence sequence) => sequence.Compose(
        _ => 0.0, (first, second) => first + second + 1, (body, count) => body + (2 * Math.Log2(Math.Max(count, 1))));
}
