using System.Diagnostics;
using System.Numerics;

namespace ScenarioPrism.Summaries;

/// <summary>
/// Composes sequences with no choice that is picked in advance, in rationals. It counts the work, so that optional exactness can give up.
/// </summary>
/// <param name="maps">The map of each scenario that will be asked about.</param>
/// <param name="budget">The most products of machine words to spend; past it, a <see cref="LimitException"/>.</param>
/// <param name="work">The limits and the cancellation.</param>
internal sealed class ExactComposer(IReadOnlyDictionary<string, IExactMap> maps, double budget, WorkContext work)
{
    // What one product of big numbers costs apart from its words.
    private const double CallCost = 50;

    // What each word of a result costs to allocate and collect.
    private const double StorageCost = 160;

    /// <summary>The products of machine words so far.</summary>
    public double Spent { get; private set; }

    /// <summary>A·values, plus b if errors count.</summary>
    public ExactVector Pull(Sequence sequence, ExactVector values, bool withErrors)
    {
        CheckBits(sequence, values.Denominator);
        double words = (values.Denominator.GetBitLength() + (Bits(sequence) / 2)) / 32;
        double Cost(string name) =>
            values.Count * ((StorageCost * (4 + words)) + (maps[name].Products * (CallCost + ((1 + words) * (1 + (BitsOf(name) / 32))))));
        double stepping = sequence.PerPass(Cost);
        Spend(sequence, IsSquared(sequence, values.Count) ? Math.Min(stepping, SquaringCost(sequence)) : stepping);
        return Walk(sequence, values, withErrors);
    }

    public ExactSummary Compose(Sequence sequence)
    {
        CheckBits(sequence, BigInteger.One);
        Spend(sequence, SquaringCost(sequence));
        return Square(sequence);
    }

    /// <summary>Refuses a sequence, with or without a choice, whose numbers would be too long.</summary>
    public void CheckBits(Sequence sequence, BigInteger denominator)
    {
        if (Bits(sequence) + denominator.GetBitLength() > work.Limits[Limit.RationalBits])
        {
            throw work.Limits.Exceeded(Limit.RationalBits, sequence.At, $"the exact summary of '{sequence}'");
        }
    }

    public void Spend(Sequence sequence, double cost)
    {
        Spent += cost;
        if (Spent > budget)
        {
            throw work.Limits.Exceeded(Limit.Steps, sequence.At, $"exact arithmetic on '{sequence}'");
        }
    }

    private bool IsSquared(Sequence sequence, int size) => sequence.Length() > Math.Max(10_000, 32.0 * size)
        && !sequence.IsAdaptive && sequence.Scenarios.All(name => maps[name] is ExactSummary);

    private double BitsOf(string name) => maps[name].Bits;

    private double Bits(Sequence sequence) => sequence.PerPass(BitsOf);

    // The last few products have the longest numbers, and cost as much as all the others together.
    private double SquaringCost(Sequence sequence) => Math.Pow(maps[sequence.Scenarios.First()].Products, 3)
        * ((sequence.Products() * CallCost) + (Math.Min(sequence.Products(), 4) * Math.Pow(Bits(sequence) / 32, 1.6)));

    private ExactSummary Square(Sequence sequence) =>
        sequence.Compose(
            name => (ExactSummary)maps[name],
            (first, second) => first.Then(second),
            (body, count) => body.Repeat(count, work.Cancellation));

    private ExactVector Walk(Sequence sequence, ExactVector values, bool withErrors)
    {
        work.Cancellation.ThrowIfCancellationRequested();
        switch (sequence)
        {
            case Sequence.Single single:
                return maps[single.Name].Pull(values, withErrors);
            case Sequence.Row row:
                return row.Parts.Reverse().Aggregate(values, (later, part) => Walk(part, later, withErrors));
            case Sequence.Repeat repeat when repeat.Length() == 0:
                return values;
            case Sequence.Repeat repeat when IsSquared(repeat, values.Count):
                return Square(repeat).Pull(values, withErrors);
            case Sequence.Repeat repeat:
                return Enumerable.Range(0, repeat.Count).Aggregate(values, (later, _) => Walk(repeat.Body, later, withErrors));
            case Sequence.Choice { SeesState: true } choice:
                return choice.Options.Select(option => Walk(option, values, withErrors)).Aggregate((left, right) => left.Max(right));
            default:
                throw new UnreachableException();
        }
    }
}
