using ScenarioPrism.Studies;
using ScenarioPrism.Summaries;

namespace ScenarioPrism.Native.Models;

/// <summary>The traps of a hand-written model, found in the chain of some of its scenarios.</summary>
internal sealed class ModelTraps<T>(StudyModel model, StateSpace states, ModelChain<T> chain, Budget budget)
    where T : struct, IWeight<T>
{
    // How many of the starts that are exits are tried for a way on.
    private const int MostTried = 1_000;

    private readonly ModelProbe<T> probe = new(model, states, budget);

    public List<StudyWarning> Warnings() =>
    [
        .. RoundedState.In(model.Model.Commands.SelectMany(command => command.Updates).SelectMany(update => update.Assignments)
            .Where(set => set.Value.Constant is null).Select(set => (model.Model.Variables[set.Slot], set.Value))),
        .. Overlap(),
        .. ExitAtStart(),
        .. new ForgottenVariables<T>(model, states, chain, probe).Warnings(),
    ];

    private IEnumerable<StudyWarning> Overlap() => chain.Overlap is not (int state, SourcePosition first, SourcePosition second) ? [] :
    [
        new StudyWarning(
            WarningCode.OverlappingGuards,
            first,
            $"the guards of this command and of the one on line {second.Line.ToText()} overlap in state {chain.States.StateOf(state)}. "
            + "A dtmc takes each with equal probability, so the answer is an average over the choices, and not their worst case",
            "if the system does choose at random, write one command with the probabilities. "
            + "If the choice is unknown, make the model an 'mdp', which takes the worst"),
    ];

    private bool HasNoTime(int start) =>
        model.OwnSlots < model.Model.Variables.Count && chain.States.Fields[model.OwnSlots].Read(chain.States[start]) == 0;

    // A start that is an absorbing goal is as usual in a reachability question, unless every start is one.
    private IEnumerable<StudyWarning> ExitAtStart()
    {
        bool GoesOn(int start)
        {
            int number = probe.Add([.. chain.States.StateOf(start).Values]);
            return Array.Exists(probe.Step(number), move => move.Target >= 0 && move.Target != number);
        }

        int[] stopped = Array.FindAll(chain.Starts, start =>
            !HasNoTime(start) && chain.Rows.Targets(start) is [< 0 and int end] && ~end < states.Count);
        int[] shown = stopped.Length == chain.Starts.Length ? stopped : [.. stopped.Take(MostTried).Where(GoesOn).Take(1)];
        return shown.Take(1).Select(start => new StudyWarning(
            WarningCode.ExitAtStart,
            model.Spec.Exit.At,
            $"'exit' already holds at the start, in state {chain.States.StateOf(start)}, so from there the scenario takes no step and "
            + "cannot fail",
            "give the scenario a 'horizon' in transitions in place of 'exit', or let 'exit' test a variable that counts the steps"));
    }
}
