namespace ScenarioPrism.Summaries;

/// <summary>
/// A scenario in which an adversary picks on seeing the state. Its map is the greatest of many linear ones, so it is monotone and
/// convex, which is all that the proof rules need. It has no summary. What its probabilities lack of 1 counts as an error.
/// </summary>
internal abstract class NonlinearScenario(string name, SourcePosition at) : Scenario
{
    public sealed override bool IsLinear => false;

    protected string Name => name;

    protected SourcePosition At => at;

    /// <summary>The refusal of something that needs a linear scenario.</summary>
    public static InputException Refusal(string name, SourcePosition at, string what, string instead) =>
        new(at, $"{what} needs a scenario with fixed probabilities, and in '{name}' an adversary picks on seeing the state", instead);

    public abstract override double[] Backup(double[] values, double errorValue);

    public abstract override IExactMap? Exactly(bool required);

    public sealed override Summary Summarize() => throw NoSummary();

    public sealed override ExactSummary? SummarizeExactly(bool required) => required ? throw NoSummary() : null;

    private InputException NoSummary() =>
        Refusal(name, at, "a summary (A, b)", "ask 'backward' for the worst error from each state, or 'forward' about a whole sequence");
}
