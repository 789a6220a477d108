using ScenarioPrism.Language;
using ScenarioPrism.Studies;
using ScenarioPrism.Summaries;

namespace ScenarioPrism.Native.Models;

/// <summary>The traps of a hand-written model, found in the chain of some of its scenarios.</summary>
internal sealed class ModelTraps(StudyModel model, StateSpace states, ModelChain<FloatingWeight> chain, Effort effort)
{
    // How many of the starts that are exits are tried for a way on.
    private const int MostTried = 1_000;

    // A constant probability this small, and not written so, may be all that rounding left of a 0.
    private const double Residue = 1e-9;

    private readonly ModelProbe probe = new(model, states, effort);

    /// <summary>The first test, value or probability that doubles might get wrong; null if there is none.</summary>
    public static Expr? FirstInexact(StudyModel model) => model.Model.Commands
        .SelectMany(command => command.Updates.SelectMany(update => update.Assignments.Select(set => set.Value).Append(update.Probability))
            .Prepend(command.Guard))
        .Concat([model.Exit, model.Error])
        .FirstOrDefault(expr => HasInexactDecision(expr) || (expr.Type == DataType.Double && MayCancel(expr)));

    public List<StudyWarning> Warnings() =>
    [
        .. RoundedState.In(model.Model.Commands.SelectMany(command => command.Updates).SelectMany(update => update.Assignments)
            .Where(set => set.Value.Constant is null).Select(set => (model.Model.Variables[set.Slot], set.Value))),
        .. Overlap(),
        .. ExitAtStart(),
        .. new ForgottenVariables(model, states, chain, probe).Warnings(),
    ];

    private static bool MayCancel(Expr probability) => probability is not Expr.Literal
        && probability.Constant is not { Number: > Residue }
        && probability.Nodes().Any(node => node is Expr.Operation { Type: DataType.Double, Operators: { Count: > 1 } operators }
            && operators.Contains(Operator.Subtract));

    // One division of two ints is rounded correctly, so its floor is exact.
    private static bool HasInexactDecision(Expr expr) => expr.Depth > 1 && expr.Nodes().Any(node =>
        node.Type != DataType.Double && node.Children.Any(child => child.Type == DataType.Double)
        && node is not Expr.Call { Children: [Expr.Operation { Children: [{ Type: DataType.Int }, { Type: DataType.Int }] }] });

    private IEnumerable<StudyWarning> Overlap() => chain.Overlap is not (int state, SourcePosition first, SourcePosition second) ? [] :
    [
        new StudyWarning(
            WarningCode.OverlappingGuards,
            first,
            $"the guards of this command and of the one on line {second.Line.ToText()} overlap in state {chain.States.StateOf(state)}. "
            + "A dtmc takes each with equal probability, so the answer is an average over the choices, and not their worst case",
            "if the system does choose at random, write one command with the probabilities. "
            + "If the choice is unknown the model is an mdp: ask PRISM itself for Pmax"),
    ];

    // A start that is an absorbing goal is as usual in a reachability question, unless every start is one.
    private IEnumerable<StudyWarning> ExitAtStart()
    {
        bool GoesOn(int start)
        {
            int number = probe.Add([.. chain.States.StateOf(start).Values]);
            return Array.Exists(probe.Step(number), move => move.Target != number);
        }

        int[] stopped = Array.FindAll(chain.Starts, start => chain.Rows.Targets(start) is [< 0 and int end] && ~end < states.Count);
        int[] shown = stopped.Length == chain.Starts.Length ? stopped : [.. stopped.Take(MostTried).Where(GoesOn).Take(1)];
        return shown.Take(1).Select(start => new StudyWarning(
            WarningCode.ExitAtStart,
            model.Spec.Exit.At,
            $"'exit' already holds at the start, in state {chain.States.StateOf(start)}, so from there the scenario takes no step and "
            + "cannot fail",
            "count the steps in a variable of the model, and let 'exit' test it"));
    }
}
