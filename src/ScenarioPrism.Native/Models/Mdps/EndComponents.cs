namespace ScenarioPrism.Native.Models;

/// <summary>
/// Finds the strongly connected components of an MDP, and within them its maximal end components: the sets of states in which the
/// adversary can keep a run for ever, and go from any of them to any other.
/// </summary>
internal sealed class EndComponents<T>
    where T : struct, IWeight<T>
{
    public const int None = -1;

    private readonly Mdp<T> mdp;
    private readonly Budget budget;
    private readonly bool[] leaves;
    private readonly int[] staying;

    public EndComponents(Mdp<T> mdp, Budget budget)
    {
        (this.mdp, this.budget, leaves, staying) = (mdp, budget, new bool[mdp.Choices], new int[mdp.States]);
        EndOf = new int[mdp.States];
        for (int state = 0; state < mdp.States; state++)
        {
            staying[state] = mdp.FirstChoice[state + 1] - mdp.FirstChoice[state];
        }

        // Each round drops the choices that must leave their component, which may break it up further.
        ComponentOf = Tarjan();
        for (ComponentOf.CopyTo(EndOf, 0); DropLeaving();)
        {
            EndOf = Tarjan();
        }
    }

    /// <summary>The strongly connected component of each state. A run only moves on to components with lower numbers.</summary>
    public int[] ComponentOf { get; }

    /// <summary>The end component of each state, or <see cref="None"/>.</summary>
    public int[] EndOf { get; }

    /// <summary>Whether a choice can keep a run in the end component of its state.</summary>
    public bool CanStay(int choice) => !leaves[choice];

    private bool IsInside(int target, int state) => target >= 0 && EndOf[target] == EndOf[state];

    private bool MustLeave(int choice, int state)
    {
        ReadOnlySpan<int> targets = mdp.Targets(choice);
        T inside = T.Of(0);
        for (int i = 0; i < targets.Length; i++)
        {
            if (!IsInside(targets[i], state) && mdp.Weights(choice)[i].Low.Sign > 0)
            {
                return true;
            }

            inside = mdp.HasRoom(choice) && IsInside(targets[i], state) ? inside + mdp.Weights(choice)[i].High : inside;
        }

        return mdp.HasRoom(choice) && T.Shortfall(inside, targets.Length).Sign > 0;
    }

    // A state with no choice left is in no end component, and those that lead to it are looked at again. True if anything changed.
    private bool DropLeaving()
    {
        budget.Spend(10L * (mdp.Entries + mdp.States));
        bool hasDropped = false;
        Stack<int> emptied = [];
        void Drop(int state)
        {
            for (int choice = mdp.FirstChoice[state]; choice < mdp.FirstChoice[state + 1] && staying[state] > 0; choice++)
            {
                if (!leaves[choice] && MustLeave(choice, state))
                {
                    (leaves[choice], hasDropped) = (true, true);
                    staying[state]--;
                }
            }

            if (staying[state] == 0 && EndOf[state] != None)
            {
                EndOf[state] = None;
                emptied.Push(state);
            }
        }

        for (int state = 0; state < mdp.States; state++)
        {
            Drop(state);
        }

        (int[] firstEdge, int[] nextEdge, int[] source) = Predecessors();
        while (emptied.TryPop(out int state))
        {
            for (int edge = firstEdge[state]; edge != 0; edge = nextEdge[edge])
            {
                Drop(source[edge]);
            }
        }

        return hasDropped && Array.Exists(staying, count => count > 0);
    }

    // Linked lists of the states that can still step to each state. Edges count from 1.
    private (int[] First, int[] Next, int[] Source) Predecessors()
    {
        (int[] first, List<int> next, List<int> source) = (new int[mdp.States], [0], [0]);
        for (int state = 0; state < mdp.States; state++)
        {
            for (int choice = mdp.FirstChoice[state]; choice < mdp.FirstChoice[state + 1]; choice++)
            {
                foreach (int target in leaves[choice] ? [] : mdp.Targets(choice))
                {
                    if (target >= 0)
                    {
                        next.Add(first[target]);
                        source.Add(state);
                        first[target] = next.Count - 1;
                    }
                }
            }
        }

        return (first, [.. next], [.. source]);
    }

    // Tarjan's algorithm with a stack of its own, over the choices that stay and the targets that share their state's set so far.
    private int[] Tarjan()
    {
        const int Done = int.MaxValue;
        (int[] component, int[] place, int count) = (new int[mdp.States], new int[mdp.States], 0);
        Array.Fill(component, None);
        List<int> open = [];
        Stack<(int State, int Choice, int Entry, int Lowest)> path = [];
        void Enter(int state)
        {
            open.Add(state);
            path.Push((state, mdp.FirstChoice[state], mdp.FirstEntry[mdp.FirstChoice[state]], place[state] = open.Count));
        }

        for (int root = 0; root < mdp.States; root++)
        {
            if (place[root] == 0 && EndOf[root] != None)
            {
                Enter(root);
            }

            while (path.TryPop(out (int State, int Choice, int Entry, int Lowest) top))
            {
                (int state, int choice, int entry, int lowest) = top;
                int unseen = None;
                while (choice < mdp.FirstChoice[state + 1] && unseen == None)
                {
                    if (leaves[choice] || entry == mdp.FirstEntry[choice + 1])
                    {
                        entry = mdp.FirstEntry[++choice];
                    }
                    else if (mdp.AllTargets[entry++] is int target && IsInside(target, state))
                    {
                        (unseen, lowest) = place[target] == 0 ? (target, lowest) : (None, Math.Min(lowest, place[target]));
                    }
                }

                if (unseen != None)
                {
                    path.Push((state, choice, entry, lowest));
                    Enter(unseen);
                }
                else if (lowest < place[state])
                {
                    top = path.Pop();
                    path.Push(top with { Lowest = Math.Min(top.Lowest, lowest) });
                }
                else
                {
                    int first = place[state] - 1;
                    for (int i = first; i < open.Count; i++)
                    {
                        (component[open[i]], place[open[i]]) = (count, Done);
                    }

                    open.RemoveRange(first, open.Count - first);
                    count++;
                }
            }
        }

        return component;
    }
}
