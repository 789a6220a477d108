using ScenarioPrism.Summaries;

namespace ScenarioPrism.Native;

/// <summary>
/// Sorts all estimates in the declared ranges by what the controller makes of them. That is done once for all states that
/// agree on the measured variables that it reads.
/// </summary>
internal sealed class Decisions
{
    private readonly LoopProgram<FloatingWeight> loop;
    private readonly WorkContext work;
    private readonly Stepper<FloatingWeight> stepper;
    private readonly int[] measured;
    private readonly Dictionary<int[], View> byMeasured = new(SameItems<int>.Instance);
    private readonly Dictionary<int[], View> byContent = new(SameItems<int>.Instance);

    public Decisions(LoopProgram<FloatingWeight> loop, WorkContext work)
    {
        (this.loop, this.work, stepper) = (loop, work, new(loop));
        Estimates = new StateCoding(loop.Estimates, loop.Condition.At);
        work.Limits.Check(
            Limit.TableCells, Estimates.Count, loop.Condition.At, "the number of estimates, each of which a confidence bound must try,");
        measured = [.. loop.Condition.Controller.SlotsRead.Where(slot => slot < loop.Study.State.Count)];
    }

    public StateCoding Estimates { get; }

    /// <summary>The decisions in a state, given as its code and its values.</summary>
    public View In(long code, int[] state)
    {
        int[] key = Array.ConvertAll(measured, slot => state[slot]);
        if (!byMeasured.TryGetValue(key, out View? view))
        {
            work.Limits.Check(
                Limit.Transitions, (byMeasured.Count + 1.0) * Estimates.Count, loop.Condition.At,
                "every estimate with every value of the measured state");
            view = Sort(code);
            byMeasured[key] = view = byContent.TryAdd(view.DecisionOf, view) ? view : byContent[view.DecisionOf];
        }

        return view;
    }

    private View Sort(long code)
    {
        Dictionary<long[], int> numbers = new(SameItems<long>.Instance);
        List<int[]> examples = [];
        int[] decisionOf = new int[Estimates.Count];
        int[] estimate = new int[loop.Estimates.Length];
        Func<Outcomes<FloatingWeight>> decide = () => stepper.Decide(code, estimate);
        for (int i = 0; i < decisionOf.Length; i++)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            Estimates.Decode(i, estimate);
            long[] key = Moves.KeyOf(Moves.OrNullOnFault(decide));
            if (numbers.TryAdd(key, numbers.Count))
            {
                examples.Add([.. estimate]);
            }

            decisionOf[i] = numbers[key];
        }

        return new View(decisionOf, [.. examples]);
    }

    /// <param name="DecisionOf">For each estimate's code, the number of its decision.</param>
    /// <param name="Examples">For each decision, an estimate that leads to it.</param>
    public sealed record View(int[] DecisionOf, int[][] Examples);
}
