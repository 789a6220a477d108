using ScenarioPrism.Language;

namespace ScenarioPrism.Native.Models;

/// <summary>The reachable states of a model and their transitions.</summary>
/// <param name="States">Numbers the states.</param>
/// <param name="Rows">
/// A row for each state, in which a target may repeat. A deadlock's is empty. Where a run stops with an outcome, the row is one
/// entry, for <c>~outcome</c>. In an MDP an entry for <see cref="CommandStepper{T}.NextChoice"/> parts the choices.
/// </param>
/// <param name="Starts">The number of each start state.</param>
internal sealed record ModelChain<T>(StateTable States, WeightedRows<T> Rows, int[] Starts)
    where T : struct, IWeight<T>
{
    /// <inheritdoc cref="CommandStepper{T}.Overlap"/>
    public (int State, SourcePosition First, SourcePosition Second)? Overlap { get; private init; }

    /// <inheritdoc cref="CommandStepper{T}.FallsShort"/>
    public SourcePosition? FallsShort { get; private init; }

    /// <summary>The relative error of a weight in doubles, if the model's decimals are bound as exact.</summary>
    public double Accuracy { get; private init; }

    /// <summary>Explores from all start states at once.</summary>
    /// <param name="model">The model.</param>
    /// <param name="starts">A value for each slot; the same array may be filled anew for each.</param>
    /// <param name="outcomeOf">The outcome, from 0, with which a run stops in a state; null if it goes on.</param>
    /// <param name="budget">Limits and cancellation.</param>
    public static ModelChain<T> Explore(PrismModel model, IEnumerable<int[]> starts, Func<int[], int?> outcomeOf, Budget budget)
    {
        var states = new StateTable(model.Variables, budget);
        var chain = new ModelChain<T>(states, new WeightedRows<T>(budget), [.. starts.Select(states.AddValues)]);
        var stepper = new CommandStepper<T>(model, states, budget);
        int[] values = new int[model.Variables.Count];
        try
        {
            while (chain.Rows.Count < states.Count)
            {
                budget.Spend(100);
                chain.AddRow(stepper, values, outcomeOf);
            }
        }
        catch (EvaluationException fault)
        {
            throw new InputException([fault.In($"in state {states.StateOf(chain.Rows.Count)}")]);
        }
        catch (InexactException fault)
        {
            throw new InputException(fault.Diagnostics);
        }

        bool varies = model.Commands.SelectMany(command => command.Updates)
            .Any(update => update.Probability.Constant is null || update.Upper is { Constant: null });
        int parties = model.Actions.Select(modules => modules.Length).DefaultIfEmpty(1).Max();
        return chain with
        {
            Overlap = stepper.Overlap,
            FallsShort = stepper.FallsShort,
            Accuracy = (parties * ((varies ? Roundoff.Computed : Roundoff.Unit) + Roundoff.Unit + stepper.GreatestExcess)) + Roundoff.Unit,
        };
    }

    private void AddRow(CommandStepper<T> stepper, int[] values, Func<int[], int?> outcomeOf)
    {
        States.Unpack(Rows.Count, values);
        if (outcomeOf(values) is int outcome)
        {
            Rows.Add(~outcome, T.One);
        }
        else
        {
            stepper.Step(Rows.Count, values, Rows);
        }

        Rows.EndRow();
    }
}
