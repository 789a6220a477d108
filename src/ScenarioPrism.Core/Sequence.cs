using System.Diagnostics;

namespace ScenarioPrism;

/// <summary>Scenarios in a row, repeated, or to choose from.</summary>
internal abstract record Sequence
{
    private Sequence()
    {
    }

    /// <summary>Where it was written.</summary>
    public SourcePosition At { get; init; }

    /// <summary>Whether it has a <c>|</c> that is picked in advance, so that it stands for several orders.</summary>
    public bool HasChoice => this is Choice { SeesState: false } || Children.Any(child => child.HasChoice);

    /// <summary>Whether it has a <c>|</c> that is picked on seeing the state.</summary>
    public bool IsAdaptive => this is Choice { SeesState: true } || Children.Any(child => child.IsAdaptive);

    /// <summary>The scenarios that it names, each once, in order of appearance.</summary>
    public IEnumerable<string> Scenarios =>
        this is Single single ? [single.Name] : Children.SelectMany(child => child.Scenarios).Distinct();

    private IReadOnlyList<Sequence> Children => this switch
    {
        Single => [],
        Row row => row.Parts,
        Repeat repeat => [repeat.Body],
        Choice choice => choice.Options,
        _ => throw new UnreachableException(),
    };

    /// <summary>The same with every choice picked on seeing the state.</summary>
    public Sequence Adaptive() => this switch
    {
        Row row => row with { Parts = [.. row.Parts.Select(part => part.Adaptive())] },
        Repeat repeat => repeat with { Body = repeat.Body.Adaptive() },
        Choice choice => choice with { Options = [.. choice.Options.Select(option => option.Adaptive())], SeesState = true },
        _ => this,
    };

    /// <summary>
    /// The sequence as a study would write it, with counts as numbers and an adaptive choice as <c>||</c>. Equal texts mean equal
    /// sequences.
    /// </summary>
    public sealed override string ToString() => this switch
    {
        Single single => single.Name,
        Row row => string.Join(';', row.Parts.Select(part => part is Choice ? $"({part})" : $"{part}")),
        Repeat repeat => $"{(repeat.Body is Single ? $"{repeat.Body}" : $"({repeat.Body})")}^{repeat.Count.ToText()}",
        Choice choice => string.Join(choice.SeesState ? "||" : "|", choice.Options),
        _ => throw new UnreachableException(),
    };

    public sealed record Single(string Name) : Sequence;

    /// <summary>Two or more parts, first to last.</summary>
    public sealed record Row(IReadOnlyList<Sequence> Parts) : Sequence;

    /// <summary>The body 0 to 10^9 times. A choice in it is made anew each time.</summary>
    public sealed record Repeat(Sequence Body, int Count) : Sequence;

    /// <summary>Two or more options, of which an adversary picks one.</summary>
    public sealed record Choice(IReadOnlyList<Sequence> Options) : Sequence
    {
        /// <summary>Whether it picks anew in each state. If not, it picks in advance.</summary>
        public bool SeesState { get; init; }
    }
}
