using ScenarioPrism.Studies;
using ScenarioPrism.Summaries;

namespace ScenarioPrism.Native.Models;

/// <summary>
/// Finds the variables that are reset between scenarios although their last value would matter. From an exit it starts the next
/// scenario twice, with the variable reset and with it kept, and steps the two runs side by side until they meet or part.
/// </summary>
internal sealed class ForgottenVariables<T>(StudyModel model, StateSpace states, ModelChain<T> chain, ModelProbe<T> probe)
    where T : struct, IWeight<T>
{
    // For each variable: how many different exits are tried, and how many pairs of states are stepped from them.
    private const int MostExits = 2_000;
    private const int MostPairs = 200_000;

    private readonly int[] exits =
        [.. Enumerable.Range(0, chain.Rows.Count).Where(state => chain.Rows.Targets(state) is [< 0 and int end] && ~end < states.Count)];

    public IEnumerable<StudyWarning> Warnings() =>
        from slot in Enumerable.Range(0, model.OwnSlots).Except(model.StateSlots)
        where Matters(slot)
        let name = model.Model.Variables[slot].Name
        select new StudyWarning(
            WarningCode.ForgottenVariable,
            model.Spec.At,
            $"the model's variable '{name}' is reset at the start of each scenario, though the value that it ends with would change "
            + "the next. Risk that it carries from one scenario to the next is left out",
            $"add '{name}' to 'state'. If the real system does reset it, say so with its first value under each scenario's 'init'");

    private int ValueOf(int state, int slot) => chain.States.Fields[slot].Read(chain.States[state]);

    private bool Matters(int slot)
    {
        string name = model.Model.Variables[slot].Name;
        int first = model.Model.Initial[slot];
        int[] scenarios =
            [.. Enumerable.Range(0, model.Starts.Count).Where(i => model.Starts[i].Scenario.Init.All(init => init.Variable.Text != name))];
        (int Boundary, int Value)[] ends =
            scenarios.Length == 0 ? [] : [.. exits.Select(state => (~chain.Rows.Targets(state)[0], ValueOf(state, slot))).Distinct()];

        // A timer ends at its limit, and a program counter at one point of its cycle. Neither remembers anything of the run.
        if (ends.Length == 0 || (ends.All(end => end.Value == ends[0].Value)
            && (ends[0].Value == first || model.Exit.SlotsRead.Contains(slot) || ComesBack(slot, ends[0].Value, first))))
        {
            return false;
        }

        (int Boundary, int Value)[] changed = Array.FindAll(ends, end => end.Value != first);
        Queue<(int Reset, int Kept)> pairs = [];
        foreach ((int boundary, int value) in changed.Where((_, i) => i % ((changed.Length / MostExits) + 1) == 0))
        {
            foreach (int[] start in scenarios.Select(scenario => model.StartOf(scenario, states[boundary])))
            {
                int reset = probe.Add(start);
                start[slot] = value;

                // A value that would end the next scenario before it began is there to be reset.
                if (probe.Add(start) is int kept && !(probe.OutcomeOf(kept) < states.Count))
                {
                    pairs.Enqueue((reset, kept));
                }
            }
        }

        return Part(pairs);
    }

    private bool ComesBack(int slot, int from, int to) => Enumerable.Range(0, chain.Rows.Count).Any(state =>
        ValueOf(state, slot) == from && chain.Rows.Targets(state).ToArray().Any(target => target >= 0 && ValueOf(target, slot) == to));

    // Runs that have not met within the limit are taken to part.
    private bool Part(Queue<(int Reset, int Kept)> pairs)
    {
        HashSet<(int, int)> seen = [.. pairs];
        while (pairs.TryDequeue(out (int Reset, int Kept) pair))
        {
            int? outcome = probe.OutcomeOf(pair.Reset);
            if (outcome != probe.OutcomeOf(pair.Kept) || seen.Count > MostPairs)
            {
                return true;
            }

            if (outcome is null)
            {
                var (reset, kept) = (probe.Step(pair.Reset), probe.Step(pair.Kept));
                if (!reset.Select(move => move.Weight).SequenceEqual(kept.Select(move => move.Weight)))
                {
                    return true;
                }

                foreach ((int, int) next in reset.Zip(kept, (a, b) => (a.Target, b.Target))
                    .Where(to => to.Item1 != to.Item2 && seen.Add(to)))
                {
                    pairs.Enqueue(next);
                }
            }
        }

        return false;
    }
}
