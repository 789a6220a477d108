namespace ScenarioPrism;

/// <summary>The size limits in force. Past one, work is refused before it can exhaust the stack or the memory.</summary>
public sealed class Limits
{
    private readonly Dictionary<string, long> changed;

    private Limits(Dictionary<string, long> changed) => this.changed = changed;

    /// <summary>The limits that the documentation states.</summary>
    public static Limits Default { get; } = new([]);

    internal long this[Limit limit] => changed.GetValueOrDefault(limit.Name, limit.Default);

    /// <summary>A copy with one limit, such as <c>states</c>, changed.</summary>
    /// <exception cref="InputException">There is no such limit, or it cannot take this value.</exception>
    public Limits With(string name, long value)
    {
        var at = new SourcePosition("--limit");
        Limit limit = Limit.All.FirstOrDefault(known => known.Name == name)
            ?? throw new InputException(at, $"there is no limit '{name}'", Names.OneOf(name, Limit.All.Select(known => known.Name)));
        return value >= 1 && value <= limit.Ceiling
            ? new Limits(new(changed) { [name] = value })
            : throw new InputException(
                at, $"the limit '{name}' cannot be {value.ToGroupedText()}", $"give 1 to {limit.Ceiling.ToGroupedText()}");
    }

    /// <summary>
    /// Refuses if <paramref name="amount"/> is past the limit. <paramref name="what"/> names the thing that is too large.
    /// </summary>
    internal void Check(Limit limit, double amount, SourcePosition at, string what)
    {
        if (amount > this[limit])
        {
            throw Exceeded(limit, at, what);
        }
    }

    internal LimitException Exceeded(Limit limit, SourcePosition at, string what) =>
        new([new Diagnostic(
            at,
            $"{what} is past the limit '{limit.Name}': {this[limit].ToGroupedText()} {limit.Unit}",
            $"raise the limit with --limit {limit.Name}=N. A smaller study may fit, but its answer says nothing of what was left out")]);
}

/// <summary>Its own type, so that optional work, such as exact arithmetic where it is cheap, can give up.</summary>
internal sealed class LimitException(IReadOnlyList<Diagnostic> diagnostics) : InputException(diagnostics);
