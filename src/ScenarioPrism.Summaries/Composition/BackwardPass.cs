using System.Diagnostics;

namespace ScenarioPrism.Summaries;

/// <summary>
/// Value iteration over a sequence, from its end to its start. <typeparamref name="T"/> is what is known of the states' values:
/// doubles, rationals, or a vector for each order that could be the worst.
/// </summary>
internal abstract class BackwardPass<T>
    where T : class
{
    /// <summary>The values before a sequence, given those after it.</summary>
    public T Through(Sequence sequence, T later) => AtOnce(sequence, later) ?? sequence switch
    {
        Sequence.Row row => row.Parts.Reverse().Aggregate(later, (values, part) => Through(part, values)),
        Sequence.Repeat repeat => Repeat(repeat, later),
        Sequence.Choice choice => choice.Options.Select(option => Through(option, later)).Aggregate(Worse),
        _ => throw new UnreachableException(),
    };

    /// <summary>The values before a part that is taken in one piece, as a single scenario always is; else null.</summary>
    protected abstract T? AtOnce(Sequence part, T later);

    /// <summary>The values where an adversary may pick either of two options.</summary>
    protected abstract T Worse(T first, T second);

    protected virtual T Repeat(Sequence.Repeat repeat, T later) =>
        Enumerable.Range(0, repeat.Length() == 0 ? 0 : repeat.Count).Aggregate(later, (values, _) => Through(repeat.Body, values));
}
