using System.Diagnostics;
using ScenarioPrism.Summaries;

namespace ScenarioPrism.Analysis;

/// <summary>One way through the choices of a sequence, built from its end. Orders share their tails.</summary>
internal sealed class Order
{
    /// <summary>Past this many scenarios an order is not listed, and takes no more memory.</summary>
    public const int LongestListed = 10_000;

    private readonly Sequence? first;
    private readonly Order? rest;
    private readonly double length;

    private Order(Sequence? first, Order? rest, double length) => (this.first, this.rest, this.length) = (first, rest, length);

    public static Order Empty { get; } = new(null, null, 0);

    public bool IsListed => length <= LongestListed;

    /// <summary>This order after a part with no choice.</summary>
    public Order After(Sequence part) => (length + part.Length()) switch
    {
        double total when total == length => this,
        double total and <= LongestListed => new(part, this, total),
        double total => new(null, null, total),
    };

    /// <summary>The scenarios, first to last; null if they are too many.</summary>
    public IReadOnlyList<string>? Names()
    {
        var names = new List<string>();
        for (Order order = this; order.first is not null; order = order.rest!)
        {
            names.AddRange(NamesOf(order.first));
        }

        return IsListed ? names : null;
    }

    private static IEnumerable<string> NamesOf(Sequence part) => part switch
    {
        Sequence.Single single => [single.Name],
        Sequence.Row row => row.Parts.SelectMany(NamesOf),
        Sequence.Repeat repeat => repeat.Length() == 0 ? [] : Enumerable.Repeat(repeat.Body, repeat.Count).SelectMany(NamesOf),
        _ => throw new UnreachableException(),
    };
}
