namespace ScenarioPrism.Native.Models;

/// <summary>Counts the work of solving one model, about one unit to a multiplication of machine words, and never reads the clock.</summary>
/// <param name="work">Its limits and cancellation.</param>
/// <param name="at">The model.</param>
/// <param name="budget">Where optional work gives up; the limit on steps holds in any case.</param>
internal sealed class Effort(WorkContext work, SourcePosition at, long budget = long.MaxValue)
{
    private readonly long most = Math.Min(budget, work.Limits[Limit.Steps]);
    private readonly long mostBits = work.Limits[Limit.RationalBits];

    public SourcePosition At => at;

    public Limits Limits => work.Limits;

    public long Spent { get; private set; }

    public void Spend(long units)
    {
        work.Cancellation.ThrowIfCancellationRequested();
        if ((Spent += units) > most)
        {
            throw Exceeded(Limit.Steps, "solving the model");
        }
    }

    /// <summary>Pays for operations on doubles (0 bits), or on fractions, each of which takes a greatest common divisor.</summary>
    public void SpendOn(long operations, long bits)
    {
        CheckBits(bits);
        long words = bits / 32;
        Spend(bits == 0 ? operations : operations * (500 + (words * (300 + (4 * words)))));
    }

    public void CheckBits(long bits)
    {
        if (bits > mostBits)
        {
            throw Exceeded(Limit.RationalBits, "an exact probability of the model");
        }
    }

    public LimitException Exceeded(Limit limit, string what) => work.Limits.Exceeded(limit, at, what);
}
