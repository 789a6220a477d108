using ScenarioPrism.Studies;
using ScenarioPrism.Summaries;

namespace ScenarioPrism.Native.Models;

/// <summary>
/// Steps a model from states that no run need reach, to see what would happen there. A fault there is no fault of the study.
/// </summary>
internal sealed class ModelProbe<T>
    where T : struct, IWeight<T>
{
    /// <summary>The outcome of a state whose step, or whose exit, is at fault.</summary>
    public const int Faulty = -1;

    private readonly StateTable table;
    private readonly CommandStepper<T> stepper;
    private readonly WeightedRows<T> rows;
    private readonly Func<int[], int?> outcomeOf;
    private readonly int[] values;

    public ModelProbe(StudyModel model, StateSpace states, Budget budget)
    {
        table = new StateTable(model.Model.Variables, budget);
        stepper = new CommandStepper<T>(model.Model, table, budget);
        rows = new WeightedRows<T>(budget);
        outcomeOf = ModelRuns<T>.OutcomeOf(model, states, budget.Limits);
        values = new int[model.Model.Variables.Count];
    }

    /// <summary>The number of a state.</summary>
    public int Add(int[] state) => table.AddValues(state);

    /// <inheritdoc cref="ModelRuns{T}.OutcomeOf"/>
    public int? OutcomeOf(int state)
    {
        table.Unpack(state, values);
        try
        {
            return outcomeOf(values);
        }
        catch (InputException)
        {
            return Faulty;
        }
    }

    /// <summary>The transitions from a state, in the order of its commands; none if it is at fault.</summary>
    public (int Target, T Weight)[] Step(int state)
    {
        table.Unpack(state, values);
        try
        {
            stepper.Step(state, values, rows);
        }
        catch (Language.EvaluationException)
        {
            // The stepper adds nothing before it has found every transition.
        }

        rows.EndRow();
        (int, T)[] transitions = [.. rows.Targets(0).ToArray().Zip(rows.Weights(0).ToArray())];
        rows.RemoveLastRow();
        return transitions;
    }
}
