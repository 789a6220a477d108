using System.Collections.Concurrent;
using System.Diagnostics;

namespace ScenarioPrism.Summaries;

/// <summary>
/// Takes values back through sequences with no choice that is picked in advance, in doubles. It forms A only where a part is linear,
/// and squaring it is cheaper than going step by step.
/// </summary>
internal sealed class Composer(ScenarioSet scenarios, WorkContext work)
{
    // What a call costs apart from its multiplications, so that a billion tiny steps are not thought free.
    private const double CallCost = 100;

    // The entries of error vectors and powers that are kept for later questions: 128 MB of each.
    private const double MostKept = 16_000_000;

    private readonly ConcurrentDictionary<string, double[]> errors = new();
    private readonly ConcurrentDictionary<string, Summary> powers = new();

    public ScenarioSet Scenarios => scenarios;

    public int Size => scenarios.States.Count;

    /// <summary>b of a sequence. The array is shared, so nothing may change it.</summary>
    public double[] Errors(Sequence sequence) => Keep(errors, sequence, Size, () =>
    {
        CheckCost(sequence, Cost(sequence));
        return sequence is Sequence.Row row
            ? Through(row.Parts.SkipLast(1), Errors(row.Parts[^1]), withErrors: true)
            : Walk(sequence, new double[Size], withErrors: true);
    });

    /// <summary>A·values, plus b if errors count, in which case the values are probabilities.</summary>
    public double[] Pull(Sequence sequence, double[] values, bool withErrors)
    {
        CheckCost(sequence, Cost(sequence));
        return Walk(sequence, values, withErrors);
    }

    /// <summary>About how many multiplications one <see cref="Pull"/> takes.</summary>
    public double Cost(Sequence sequence) => sequence switch
    {
        Sequence.Single single => scenarios[single.Name].PullCost + CallCost,
        Sequence.Row row => row.Parts.Sum(Cost),
        Sequence.Repeat repeat => Math.Min(SteppingCost(repeat), SquaringCost(repeat)),
        Sequence.Choice { SeesState: true } choice => choice.Options.Sum(Cost),
        _ => throw new UnreachableException(),
    };

    /// <summary>Whether a sequence leaves an adversary nothing to pick on seeing the state.</summary>
    public bool IsLinear(Sequence sequence) => !sequence.IsAdaptive && sequence.Scenarios.All(name => scenarios[name].IsLinear);

    public Summary Compose(Sequence sequence)
    {
        work.Limits.Check(Limit.Dense, (double)Size * Size, sequence.At, $"the summary of '{sequence}'");
        CheckCost(sequence, ProductsCost(sequence));
        return sequence.Compose(
            name => scenarios[name].Summarize(),
            (first, second) => first.Then(second),
            (body, count) => body.Repeat(count, work.Cancellation));
    }

    private static T Keep<T>(ConcurrentDictionary<string, T> kept, Sequence sequence, double entries, Func<T> compute)
    {
        string key = sequence.ToString();
        if (kept.TryGetValue(key, out T? known))
        {
            return known;
        }

        if (kept.Count * entries > MostKept)
        {
            kept.Clear();
        }

        return kept[key] = compute();
    }

    private double[] Walk(Sequence sequence, double[] values, bool withErrors)
    {
        work.Cancellation.ThrowIfCancellationRequested();
        double[] Capped(double[] pulled) => withErrors ? Summary.CapAtOne(pulled) : pulled;
        return sequence switch
        {
            Sequence.Single single => Capped(scenarios[single.Name].Pull(values, withErrors ? 1 : 0)),
            Sequence.Row row => Through(row.Parts, values, withErrors),
            Sequence.Repeat repeat when SquaringCost(repeat) < SteppingCost(repeat) =>
                Capped(Keep(powers, repeat, (double)Size * Size, () => Compose(repeat)).Pull(values, withErrors ? 1 : 0)),
            Sequence.Repeat repeat => Step(repeat, values, withErrors),
            Sequence.Choice { SeesState: true } choice => choice.Options.Select(option => new FloatVector(Walk(option, values, withErrors)))
                .Aggregate((left, right) => left.Max(right)).Values,
            _ => throw new UnreachableException(),
        };
    }

    private double[] Through(IEnumerable<Sequence> parts, double[] values, bool withErrors) =>
        parts.Reverse().Aggregate(values, (later, part) => Walk(part, later, withErrors));

    private double[] Step(Sequence.Repeat repeat, double[] values, bool withErrors)
    {
        for (int i = 0; i < repeat.Count; i++)
        {
            values = Walk(repeat.Body, values, withErrors);
        }

        return values;
    }

    private double SteppingCost(Sequence.Repeat repeat) => repeat.Count == 0 ? CallCost : repeat.Count * Cost(repeat.Body);

    // Forming A takes a pull for each state.
    private double SquaringCost(Sequence.Repeat repeat) => (double)Size * Size > work.Limits[Limit.Dense] || !IsLinear(repeat)
        ? double.PositiveInfinity
        : ProductsCost(repeat) + repeat.Scenarios.Sum(name => (scenarios[name].PullCost * Size) + CallCost);

    private double ProductsCost(Sequence sequence) => sequence.Products() * (Math.Pow(Size, 3) + CallCost);

    private void CheckCost(Sequence sequence, double cost)
    {
        if (cost > work.Limits[Limit.Steps])
        {
            throw work.Limits.Exceeded(
                Limit.Steps,
                sequence.At,
                $"the sequence '{sequence}'"
                + (IsLinear(sequence) ? "" : ", which has an adversary and so cannot be squared ('accelerate' bounds any length),"));
        }
    }
}
