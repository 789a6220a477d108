using ScenarioPrism.Language;
using ScenarioPrism.Studies;

namespace ScenarioPrism.Perception;

/// <summary>Lists what a part of a perception can draw in a state. It serves reports; the engines have their own ways.</summary>
internal static class Draws
{
    /// <summary>The state slots that a part depends on.</summary>
    public static IEnumerable<int> Given(PerceptionPart part) =>
        part.Rules is { } rules ? rules.SlotsRead : part.Tables.SelectMany(table => table.Given);

    /// <summary>The most estimates that a part can draw in one state.</summary>
    public static double Widest(PerceptionPart part) => part.Rules?.Rules.Max(rule => rule.Branches.Count)
        ?? part.Tables.Aggregate(1.0, (product, table) => product * table.Rows.Select(row => row.Cells.Length).DefaultIfEmpty(1).Max());

    public static double Combinations(Study study, IEnumerable<int> stateSlots) =>
        stateSlots.Aggregate(1.0, (product, slot) => product * study.State[slot].Count);

    /// <summary>Every combination of values for some state slots, in order, in one array of all slots that is reused.</summary>
    public static IEnumerable<int[]> States(Study study, IReadOnlyList<int> stateSlots)
    {
        int[] slots = [.. study.Slots.Select(variable => variable.Low)];
        for (int moved = 0; moved >= 0;)
        {
            yield return slots;
            for (moved = stateSlots.Count - 1; moved >= 0 && slots[stateSlots[moved]]++ == study.State[stateSlots[moved]].High; moved--)
            {
                slots[stateSlots[moved]] = study.State[stateSlots[moved]].Low;
            }
        }
    }

    /// <summary>
    /// The slots after each draw, with its probability. Null if the part has no distribution in this state, which is a
    /// fault only if the state is reached, and so is left to the engines.
    /// </summary>
    public static List<(int[] Slots, double Probability)>? In(Study study, PerceptionPart part, int[] slots)
    {
        try
        {
            return part.Rules is { } rules ? ByRules(study, rules, slots) : ByTables(part.Tables, slots);
        }
        catch (EvaluationException)
        {
            return null;
        }
    }

    private static List<(int[], double)>? ByRules(Study study, RuleList rules, int[] slots)
    {
        List<(int[], double)> draws = [];
        double total = 0;
        foreach (Branch branch in rules.Rules.FirstOrDefault(rule => Evaluator.Floating.Evaluate(rule.When, slots).IsTrue)?.Branches ?? [])
        {
            double probability = Evaluator.Floating.Evaluate(branch.Probability, slots).Number;
            total += probability >= 0 ? probability : double.NaN;
            if (probability > 0 && !branch.Fails)
            {
                int[] drawn = [.. slots];
                foreach ((int slot, Expr value) in branch.Assignments)
                {
                    drawn[slot] = Evaluator.Floating.Evaluate(value, slots).Whole;
                    total += study.Estimates[slot - study.State.Count].Contains(drawn[slot]) ? 0 : double.NaN;
                }

                draws.Add((drawn, probability));
            }
        }

        return Math.Abs(total - 1) <= Tolerances.Branches ? draws : null;
    }

    private static List<(int[], double)>? ByTables(IReadOnlyList<CountTable> tables, int[] slots)
    {
        List<(int[] Slots, double Probability)> draws = [([.. slots], 1)];
        foreach (CountTable table in tables)
        {
            if (table.RowOf(slots) is not { } row)
            {
                return null;
            }

            draws =
            [
                .. from draw in draws
                   from cell in row.Cells
                   select (With(draw.Slots, table.Estimates, cell.Estimate), draw.Probability * row.Probability(cell)),
            ];
        }

        return draws;
    }

    private static int[] With(int[] slots, IReadOnlyList<int> changed, int[] values)
    {
        int[] copy = [.. slots];
        for (int i = 0; i < values.Length; i++)
        {
            copy[changed[i]] = values[i];
        }

        return copy;
    }
}
