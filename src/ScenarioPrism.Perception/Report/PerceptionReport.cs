using ScenarioPrism.Perception;
using ScenarioPrism.Studies;

namespace ScenarioPrism;

/// <summary>How well the true state is seen under each condition of a study.</summary>
/// <param name="Conditions">In the study's order.</param>
/// <param name="ThinBelow">A state with fewer samples than this is called thin.</param>
public sealed record PerceptionReport(IReadOnlyList<ConditionReport> Conditions, int ThinBelow)
{
    /// <summary>Even with no mistake among 100 samples, a state may be misread 3% of the time, at 95% confidence.</summary>
    public const int DefaultThinBelow = 100;

    internal static PerceptionReport Of(
        Study study, Func<Condition, ConditionPerception> perceptionOf, int thinBelow = DefaultThinBelow) => new(
        Faults.All(study.Conditions, condition => new ConditionReporter(study, condition, thinBelow).Report(perceptionOf(condition))),
        thinBelow);
}

/// <summary>The perception of one condition.</summary>
/// <param name="Name">The condition.</param>
/// <param name="Matrices">One for each independent table, or one for rules or a blend; none if those have too many states to list.</param>
/// <param name="Variables">One for each estimate that is known to be of some state variable, where its states are few enough.</param>
public sealed record ConditionReport(string Name, IReadOnlyList<PerceptionMatrix> Matrices, IReadOnlyList<VariableConfusion> Variables);

/// <summary>True states against estimates. States hold only the variables that matter to this matrix.</summary>
/// <param name="Source">The file or files, <c>rules</c> or <c>blend</c>.</param>
/// <param name="Estimates">The columns: every estimate that occurs, in order.</param>
/// <param name="Rows">Every true state that has a distribution, in order.</param>
public sealed record PerceptionMatrix(string Source, IReadOnlyList<State> Estimates, IReadOnlyList<PerceptionRow> Rows)
{
    /// <summary>The number of samples; null if the matrix is of probabilities.</summary>
    public long? Samples => Rows.Count > 0 && Rows[0].Samples is not null ? Rows.Sum(row => row.Samples) : null;

    /// <summary>The rows with few samples, fewest first.</summary>
    public IReadOnlyList<PerceptionRow> Thin { get; init; } = [];

    /// <summary>
    /// The first thousand states that a table has no row for, but for those that are failed or done and so need none.
    /// They may still be unreachable.
    /// </summary>
    public IReadOnlyList<State> Missing { get; init; } = [];

    /// <summary>How many such states there are; null if the states are too many to go through.</summary>
    public long? MissingCount { get; init; } = 0;
}

/// <summary>What is seen in one true state.</summary>
/// <param name="State">The true state.</param>
/// <param name="Samples">The number of samples; null if the row is of probabilities.</param>
/// <param name="Entries">The estimates that can be drawn. Their probabilities sum to 1, less that of a rule that fails.</param>
public sealed record PerceptionRow(State State, long? Samples, IReadOnlyList<PerceptionEntry> Entries);

/// <summary>One estimate in one true state.</summary>
/// <param name="Column">Its index in <see cref="PerceptionMatrix.Estimates"/>.</param>
/// <param name="Count">How often it was seen; null in a row of probabilities.</param>
/// <param name="Probability">Its probability in this state.</param>
public sealed record PerceptionEntry(int Column, long? Count, double Probability);

/// <summary>One state variable against its estimate, whatever the other variables are.</summary>
/// <param name="Truth">The state variable.</param>
/// <param name="Estimate">The estimate variable.</param>
/// <param name="Accuracy">
/// The share of samples that are right. Without samples every state weighs the same, and a blend weighs its parts.
/// A true value beyond the estimate's range is rightly seen as the nearer end of that range.
/// </param>
/// <param name="Matrix">The confusion matrix, whose states hold this one variable.</param>
public sealed record VariableConfusion(Variable Truth, Variable Estimate, double Accuracy, PerceptionMatrix Matrix);
