using ScenarioPrism.Language;

namespace ScenarioPrism.Native.Models;

/// <summary>
/// Finds the guards that hold in a state without trying each: a decision tree on conjuncts such as <c>x = 3</c>.
/// Guards that say nothing of a node's variable go to a sibling, so each guard is in the tree once. Parts are built when first visited.
/// </summary>
internal sealed class GuardIndex
{
    private const int Deepest = 40;

    private readonly Compiler compiler;
    private readonly int depth;
    private List<Guard>? waiting;
    private int slot;
    private int least;
    private GuardIndex?[] byValue = [];
    private GuardIndex? others;
    private (int Number, Func<int[], bool>[] Tests)[] leaves = [];

    public GuardIndex(IEnumerable<Expr> guards, Compiler compiler)
        : this([.. guards.Select((guard, number) => new Guard(number, Conjuncts.Of(guard)))], compiler, 0)
    {
    }

    private GuardIndex(List<Guard> guards, Compiler compiler, int depth) =>
        (waiting, this.compiler, this.depth) = (guards, compiler, depth);

    /// <summary>Adds the number of every guard that holds.</summary>
    public void Collect(int[] values, List<int> enabled)
    {
        for (GuardIndex? node = this; node is not null; node = node.others)
        {
            if (node.waiting is not null)
            {
                node.Build(node.waiting);
                node.waiting = null;
            }

            if (node.byValue.Length > 0 && (uint)(values[node.slot] - node.least) is uint offset && offset < node.byValue.Length)
            {
                node.byValue[offset]?.Collect(values, enabled);
            }

            foreach ((int number, Func<int[], bool>[] tests) in node.leaves)
            {
                int passed = 0;
                while (passed < tests.Length && tests[passed](values))
                {
                    passed++;
                }

                if (passed == tests.Length)
                {
                    enabled.Add(number);
                }
            }
        }
    }

    private void Build(List<Guard> guards)
    {
        if (guards.Count < 2 || depth == Deepest || BestSplit(guards) is not Split split)
        {
            leaves = new (int, Func<int[], bool>[])[guards.Count];
            for (int i = 0; i < leaves.Length; i++)
            {
                leaves[i] = (guards[i].Number, [.. guards[i].Tests.Select(compiler.Bool)]);
            }

            return;
        }

        (slot, least, byValue) = (split.Slot, split.Least, new GuardIndex?[split.Greatest - split.Least + 1]);
        foreach (Guard guard in guards)
        {
            int test = guard.Tests.FindIndex(test => Conjuncts.Pinned(test)?.Slot == slot);
            ref GuardIndex? child = ref others;
            if (test >= 0)
            {
                child = ref byValue[Conjuncts.Pinned(guard.Tests[test])!.Value.Value - least];
                guard.Tests.RemoveAt(test);
            }

            (child ??= new GuardIndex([], compiler, depth + 1)).waiting!.Add(guard);
        }
    }

    // The variable that most guards fix, unless its values are too far apart for a table.
    private static Split? BestSplit(List<Guard> guards)
    {
        Dictionary<int, Split> splits = [];
        foreach (Expr test in guards.SelectMany(guard => guard.Tests))
        {
            if (Conjuncts.Pinned(test) is (int slot, int value))
            {
                Split seen = splits.GetValueOrDefault(slot) ?? new Split(slot, 0, value, value);
                splits[slot] = new Split(slot, seen.Uses + 1, Math.Min(seen.Least, value), Math.Max(seen.Greatest, value));
            }
        }

        return splits.Values.Where(split => split.Uses > 1 && (long)split.Greatest - split.Least < 64L * split.Uses)
            .MaxBy(split => split.Uses);
    }

    /// <summary>A guard, with the conjuncts that the path to it has not yet settled.</summary>
    private sealed record Guard(int Number, List<Expr> Tests);

    private sealed record Split(int Slot, int Uses, int Least, int Greatest);
}
