using System.Diagnostics;
using ScenarioPrism.Summaries;

namespace ScenarioPrism.Analysis;

/// <summary>What each start state is worth under one order.</summary>
internal sealed record Outcome<T>(T Values, Order Order);

/// <summary>The worst orders of a sequence.</summary>
/// <param name="Reached">Real orders. Unless there is a ceiling, every other order is below one of them in every state.</param>
/// <param name="Ceiling">If the orders outgrew their limit, values that no order exceeds in any state.</param>
internal sealed record Frontier<T>(IReadOnlyList<Outcome<T>> Reached, T? Ceiling = null)
    where T : StateValues
{
    /// <summary>Vectors such that every order is below one of them.</summary>
    public IEnumerable<T> Covering => Ceiling is null ? Reached.Select(outcome => outcome.Values) : [Ceiling];

    public Frontier<StateValues> Widened() =>
        new([.. Reached.Select(outcome => new Outcome<StateValues>(outcome.Values, outcome.Order))], Ceiling);
}

/// <summary>
/// Works through the choices of a sequence from right to left. A has no negative entry, so a vector that is below another in
/// every state stays below it whatever comes before, and is dropped.
/// </summary>
/// <param name="pull">Takes values back through a part with no choice.</param>
/// <param name="cost">About how many multiplications that takes.</param>
/// <param name="budget">The most multiplications to spend; past it, a <see cref="LimitException"/>.</param>
/// <param name="work">The limits and the cancellation.</param>
internal sealed class OrderSearch<T>(Func<Sequence, T, T> pull, Func<Sequence, double> cost, double budget, WorkContext work)
    where T : StateValues, IPointwise<T>
{
    // How many real orders are followed, for a lower bound, once there are too many to follow all.
    private const int Beam = 8;

    // The bookkeeping for one vector and for one comparison, in multiplications.
    private const double VectorCost = 1_000;
    private const double ComparisonCost = 20;

    // A repetition that cannot finish may still settle, and gets this share of the budget to do so.
    private const double ShareToSettle = 0.01;

    private double spent;

    public Frontier<T> Through(Sequence sequence, T values)
    {
        Check(sequence, spent + (FewestPulls(sequence) * VectorCost));
        return Through(sequence, new Frontier<T>([new(values, Order.Empty)]));
    }

    public Frontier<T> Through(Sequence sequence, Frontier<T> later) => sequence switch
    {
        { HasChoice: false } => Pull(sequence, later),
        Sequence.Row row => row.Parts.Reverse().Aggregate(later, (frontier, part) => Through(part, frontier)),
        Sequence.Choice choice => choice.Options.Select(option => Through(option, later)).Aggregate(Union),
        Sequence.Repeat repeat => Repeat(repeat, later),
        _ => throw new UnreachableException(),
    };

    // Short repetitions are never cut off, so nesting them multiplies the work.
    private static double FewestPulls(Sequence sequence) => sequence switch
    {
        Sequence.Repeat { Count: 0 } => 0,
        Sequence.Row { HasChoice: true } row => row.Parts.Sum(FewestPulls),
        Sequence.Choice choice => choice.Options.Sum(FewestPulls),
        Sequence.Repeat { HasChoice: true } repeat => Math.Min(repeat.Count, Order.LongestListed) * FewestPulls(repeat.Body),
        _ => 1,
    };

    // The doubles must be the very same, since a change within rounding still adds up over a billion repetitions.
    private static bool HasSettled(Frontier<T> before, Frontier<T> after) => before.Covering.Count() == after.Covering.Count()
        && after.Covering.All(now => before.Covering.Any(then =>
            now.IsAtMost(then) && then.IsAtMost(now) && now.ToNearest().AsSpan().SequenceEqual(then.ToNearest())));

    // Of two vectors within rounding of each other the higher is kept, or a tiny risk would be dropped at every repetition.
    private static bool IsCovered(T values, T other) =>
        values.IsAtMost(other) && !(values is FloatVector && other.IsAtMost(values) && Total(values) > Total(other));

    private static double Total(T values) => values.ToNearest().Sum();

    private Frontier<T> Pull(Sequence part, Frontier<T> later)
    {
        work.Cancellation.ThrowIfCancellationRequested();
        spent += later.Reached.Count * (cost(part) + VectorCost);
        Check(part, spent);
        return new(
            [.. later.Reached.Select(outcome => new Outcome<T>(pull(part, outcome.Values), outcome.Order.After(part)))],
            later.Ceiling is null ? null : pull(part, later.Ceiling));
    }

    private Frontier<T> Repeat(Sequence.Repeat repeat, Frontier<T> frontier)
    {
        double before = spent;
        for (int done = 1; done <= repeat.Count; done++)
        {
            double last = spent;
            (Frontier<T> previous, frontier) = (frontier, Through(repeat.Body, frontier));

            // Once nothing changes, the rest would only lengthen orders that are already too long to list.
            if (done > Order.LongestListed && HasSettled(previous, frontier))
            {
                return frontier;
            }

            if (spent - before > budget * ShareToSettle && repeat.Count > Order.LongestListed)
            {
                Check(repeat, spent + ((spent - last) * (repeat.Count - done)));
            }
        }

        return frontier;
    }

    private Frontier<T> Union(Frontier<T> first, Frontier<T> second)
    {
        var kept = new List<Outcome<T>>();
        foreach (Outcome<T> outcome in first.Reached.Concat(second.Reached))
        {
            spent += kept.Count * ComparisonCost;
            if (!kept.Exists(other => IsCovered(outcome.Values, other.Values)))
            {
                kept.RemoveAll(other => other.Values.IsAtMost(outcome.Values));
                kept.Add(outcome);
            }
        }

        double most = Math.Min(work.Limits[Limit.Orders], Math.Max(1, work.Limits[Limit.Dense] / 4 / Math.Max(1, kept[0].Values.Count)));
        return first.Ceiling is null && second.Ceiling is null && kept.Count <= most
            ? new(kept)
            : new(
                [.. kept.OrderByDescending(outcome => Total(outcome.Values)).Take((int)Math.Min(Beam, most))],
                first.Covering.Concat(second.Covering).Aggregate((left, right) => left.Max(right)));
    }

    private void Check(Sequence sequence, double amount)
    {
        if (amount > budget)
        {
            throw work.Limits.Exceeded(Limit.Steps, sequence.At, $"the search for the worst order at '{sequence}'");
        }
    }
}
