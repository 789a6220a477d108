namespace ScenarioPrism;

/// <summary>Counts the work of one task, about one unit to a multiplication of machine words, and never reads the clock.</summary>
/// <param name="work">Its limits and cancellation.</param>
/// <param name="at">What the task is about.</param>
/// <param name="task">The task, for the message if it runs out.</param>
/// <param name="most">Where optional work gives up; the limit on steps holds in any case.</param>
internal sealed class Budget(WorkContext work, SourcePosition at, string task, double most = double.PositiveInfinity)
{
    /// <summary>What a call costs apart from its multiplications, so that a billion tiny steps are not thought free.</summary>
    public const double CallCost = 100;

    // A repetition that cannot finish may still settle, and gets this share of the budget to do so.
    private const double ShareToSettle = 0.01;

    private readonly double total = Math.Min(most, work.Limits[Limit.Steps]);
    private readonly long mostBits = work.Limits[Limit.RationalBits];

    public SourcePosition At => at;

    public Limits Limits => work.Limits;

    public double Spent { get; private set; }

    public double Left => total - Spent;

    /// <exception cref="LimitException">The budget has run out.</exception>
    public void Spend(double units)
    {
        Note(units);
        Foresee(0);
    }

    /// <summary>Counts work for a caller that looks at <see cref="Left"/> itself.</summary>
    public void Note(double units)
    {
        work.Cancellation.ThrowIfCancellationRequested();
        Spent += units;
    }

    /// <summary>Refuses now if this much more would not fit.</summary>
    public void Foresee(double units)
    {
        if (units > Left)
        {
            throw Exceeded(Limit.Steps, task);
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

    /// <summary>Takes a step many times, or until it has settled. One that would outlast the budget is refused early.</summary>
    /// <param name="count">How often.</param>
    /// <param name="value">What the first step takes.</param>
    /// <param name="step">The step, which pays from this budget.</param>
    /// <param name="hasSettled">Given the number of steps done and the last two values, whether more would change nothing.</param>
    public T Repeat<T>(int count, T value, Func<T, T> step, Func<int, T, T, bool> hasSettled)
    {
        double first = Spent;
        for (int done = 1; done <= count; done++)
        {
            (double last, T before) = (Spent, value);
            value = step(before);
            if (hasSettled(done, before, value))
            {
                break;
            }

            Foresee(Spent - first > total * ShareToSettle ? (Spent - last) * (count - done) : 0);
        }

        return value;
    }

    public LimitException Exceeded(Limit limit, string what) => work.Limits.Exceeded(limit, at, what);
}
