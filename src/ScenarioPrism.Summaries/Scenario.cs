namespace ScenarioPrism.Summaries;

/// <summary>
/// One scenario as the analyses see it, whichever engine stands behind it: a monotone map from what its end states are worth to
/// what its start states are worth. Work is done when first asked for and then kept. Every member may be called from several threads.
/// </summary>
internal abstract class Scenario
{
    /// <summary>The number of boundary states.</summary>
    public abstract int Size { get; }

    /// <summary>Whether it leaves an adversary nothing to pick, so that its map is b + Av and it has a summary.</summary>
    public virtual bool IsLinear => true;

    /// <summary>The user said that its rows need not sum to 1. Nothing that rests on it may be called proved.</summary>
    public virtual bool IsRounded => false;

    /// <summary>
    /// Where its probabilities fall short of 1 by more than rounding; null if nowhere. Asking may set off its exploration.
    /// </summary>
    public virtual SourcePosition? FallsShort => null;

    /// <summary>The traps that its exploration finds.</summary>
    public virtual IReadOnlyList<StudyWarning> Warnings => [];

    /// <summary>About how many multiplications one <see cref="Pull"/> takes, to weigh against dense composition.</summary>
    public virtual double PullCost => (double)Size * Size;

    /// <summary>
    /// The most that each start state is worth, as a new array, given what each end state and an error are worth. For a linear
    /// scenario that is A·values + errorValue·b, and an engine that has the chain does it without forming A.
    /// </summary>
    public virtual double[] Pull(double[] values, double errorValue) => Summarize().Pull(values, errorValue);

    /// <summary>The same map in rationals. <paramref name="required"/> is as for <see cref="SummarizeExactly"/>.</summary>
    public virtual IExactMap? Exactly(bool required) => SummarizeExactly(required);

    /// <summary>The first things that the adversary does from some starts, to reach what <see cref="Pull"/> gives with errors.</summary>
    public virtual IEnumerable<AdversaryMove> Moves(double[] values, IReadOnlyList<int> starts) => [];

    /// <summary>Finds every fault of the study that this scenario can meet.</summary>
    public virtual void Explore()
    {
    }

    /// <exception cref="InputException">A is past the limit for dense matrices, or the scenario is at fault.</exception>
    public abstract Summary Summarize();

    /// <summary>
    /// The summary in rationals. Unless <paramref name="required"/>, it is null where it would not be cheap or does not
    /// exist, as with a logarithm in a probability; if required, those cases throw an <see cref="InputException"/>.
    /// </summary>
    public abstract ExactSummary? SummarizeExactly(bool required);
}
