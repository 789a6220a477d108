namespace ScenarioPrism.Language;

/// <summary>Makes a model count its transitions down to a horizon, with a module that takes part in each of them.</summary>
internal static class StepClock
{
    /// <summary>The first value with which the clock never runs out.</summary>
    public const int Stopped = -1;

    /// <summary>The model with the clock in the slot after its own, and the test that the time is up.</summary>
    /// <param name="model">The model.</param>
    /// <param name="longest">The greatest first value of the clock.</param>
    /// <param name="forPrism">
    /// PRISM lets no command with an action set a global. So commands that do are counted upward, in a further global.
    /// </param>
    public static (PrismModel Model, Expr TimeIsUp) Add(PrismModel model, int longest, bool forPrism)
    {
        HashSet<string?> taken =
            [.. model.Variables.Select(variable => variable.Name), .. model.Modules.Select(module => module.Name),
                .. model.Commands.Select(command => command.Action)];
        string Fresh(string name) => taken.Add(name) ? name : Fresh(name + "_");
        Expr Number(int value) => new Expr.Literal(model.At, Value.Of(value));
        Expr Call(Function function, Expr a, Expr b) => new Expr.Call(model.At, DataType.Int, function, [a, b]);
        int slot = model.Variables.Count;
        var left = new Expr.Slot(model.At, DataType.Int, Fresh("steps_left"), slot);
        var apart = new Expr.Slot(model.At, DataType.Int, Fresh("steps_apart"), slot + 1);
        Expr isRunning = Call(Function.Min, Number(1), Call(Function.Max, Number(0), left));
        HashSet<int> owned = [.. model.Modules.SelectMany(module => module.Slots)];
        bool CountsApart(PrismModel.Command command) =>
            forPrism && command.Updates.SelectMany(update => update.Assignments).Any(set => !owned.Contains(set.Slot));
        (int, Expr) countApart = (slot + 1, new Expr.Operation(DataType.Int, [apart, isRunning], [Operator.Add]));

        // An action that no other module has synchronises with the clock alone.
        PrismModel.Command Counted(PrismModel.Command command, string ownAction) => CountsApart(command)
            ? command with
            {
                Updates =
                [.. command.Updates.Select(update => update with { Assignments = [.. update.Assignments, countApart] })]
            }
            : command with { Action = command.Action ?? ownAction };
        List<PrismModel.Module> modules = [];
        foreach (PrismModel.Module module in model.Modules)
        {
            string ownAction = Fresh($"step_of_{module.Name}");
            modules.Add(module with { Commands = [.. module.Commands.Select(command => Counted(command, ownAction))] });
        }

        PrismModel.Update tick = new(
            new Expr.Literal(model.At, Value.Of(Fractions.Fraction.One)),
                [(slot, new Expr.Operation(DataType.Int, [left, isRunning], [Operator.Subtract]))]);
        string[] actions = [.. modules.SelectMany(module => module.Commands).Select(command => command.Action).OfType<string>().Distinct()];
        var always = new Expr.Literal(model.At, Value.Of(true));
        modules.Add(
            new(Fresh("step_clock"), [slot], [.. actions.Select(action => new PrismModel.Command(model.At, action, always, [tick]))]));
        Variable[] added =
            [new(left.Name, Stopped, longest), .. model.Commands.Any(CountsApart) ? [new(apart.Name, 0, longest)] : (Variable[])[]];
        return (
            model with
            {
                Variables = [.. model.Variables, .. added],
                Initial = [.. model.Initial, .. new int[added.Length]],
                Modules =
                modules
            },
            new Expr.Operation(DataType.Bool, [left, added.Length > 1 ? apart : Number(0)], [Operator.Equal]));
    }
}
