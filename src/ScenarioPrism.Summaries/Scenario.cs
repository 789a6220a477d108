namespace ScenarioPrism.Summaries;

/// <summary>
/// One scenario as the analyses see it, whichever engine stands behind it. Work is done when first asked for and then
/// kept. Every member may be called from several threads.
/// </summary>
internal abstract class Scenario
{
    /// <summary>The number of boundary states.</summary>
    public abstract int Size { get; }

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
    /// A·values + errorValue·b, as a new array: what each start state is worth, given what each end state and an error
    /// are worth. An engine that has the chain does this without forming A.
    /// </summary>
    public virtual double[] Pull(double[] values, double errorValue) => Summarize().Pull(values, errorValue);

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
