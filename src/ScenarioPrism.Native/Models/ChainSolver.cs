using System.Runtime.InteropServices;

namespace ScenarioPrism.Native.Models;

/// <summary>
/// Turns a chain into a <see cref="Circuit{T}"/>. Tarjan's algorithm, with a stack of its own, yields each strongly connected
/// part after all that it leads to: a lone state becomes one sum, and a loop is eliminated.
/// </summary>
internal sealed class ChainSolver<T>
    where T : struct, IWeight<T>
{
    private const int Solved = int.MaxValue;

    private readonly ModelChain<T> chain;
    private readonly Circuit<T> circuit;
    private readonly Func<State, int> outcomeOfStuck;
    private readonly Budget budget;

    // A state's place on the stack of open states, counted from 1; 0 before it is seen.
    private readonly int[] places;
    private readonly int[] nodes;
    private readonly List<int> open = [];

    private ChainSolver(ModelChain<T> chain, Circuit<T> circuit, Func<State, int> outcomeOfStuck, Budget budget)
    {
        (this.chain, this.circuit, this.outcomeOfStuck, this.budget) = (chain, circuit, outcomeOfStuck, budget);
        (places, nodes) = (new int[chain.Rows.Count], new int[chain.Rows.Count]);
    }

    /// <summary>Adds the chain to the circuit, and returns the node of each start state.</summary>
    /// <param name="chain">The chain.</param>
    /// <param name="circuit">A circuit with all of the chain's outcomes.</param>
    /// <param name="outcomeOfStuck">The outcome for a state from which no run stops. It may throw instead.</param>
    /// <param name="budget">Limits and cancellation.</param>
    public static int[] Solve(ModelChain<T> chain, Circuit<T> circuit, Func<State, int> outcomeOfStuck, Budget budget) =>
        Array.ConvertAll(chain.Starts, new ChainSolver<T>(chain, circuit, outcomeOfStuck, budget).Solve);

    private int Solve(int start)
    {
        List<Visit> path = places[start] == 0 ? [Enter(start)] : [];
        while (path.Count > 0)
        {
            Advance(path);
        }

        return nodes[start];
    }

    private Visit Enter(int state)
    {
        open.Add(state);
        places[state] = open.Count;
        return new Visit { State = state, Lowest = Solved };
    }

    // Goes down to the next unseen target of the last state on the path, or else finishes that state.
    private void Advance(List<Visit> path)
    {
        ref Visit visit = ref CollectionsMarshal.AsSpan(path)[^1];
        ReadOnlySpan<int> targets = chain.Rows.Targets(visit.State);
        while (visit.Next < targets.Length)
        {
            int target = targets[visit.Next++];
            int place = target < 0 ? Solved : places[target];
            if (place == 0)
            {
                path.Add(Enter(target));
                return;
            }

            visit.Lowest = Math.Min(visit.Lowest, place);
        }

        (int state, int lowest) = (visit.State, visit.Lowest);
        path.RemoveAt(path.Count - 1);
        if (lowest < places[state])
        {
            ref Visit parent = ref CollectionsMarshal.AsSpan(path)[^1];
            parent.Lowest = Math.Min(parent.Lowest, lowest);
        }
        else if (lowest == Solved)
        {
            nodes[state] = SolveLone(state);
            places[state] = Solved;
            open.RemoveAt(open.Count - 1);
        }
        else
        {
            SolveLoop(places[state] - 1);
        }
    }

    private int NodeOf(int target) => target < 0 ? ~target : nodes[target];

    private int SolveLone(int state)
    {
        ReadOnlySpan<int> targets = chain.Rows.Targets(state);
        ReadOnlySpan<T> weights = chain.Rows.Weights(state);
        budget.Spend(targets.Length);
        if (targets is [int only] && weights[0].Equals(T.One))
        {
            return NodeOf(only);
        }

        for (int i = 0; i < targets.Length; i++)
        {
            circuit.AddTerm(NodeOf(targets[i]), weights[i]);
        }

        return targets.IsEmpty ? outcomeOfStuck(chain.States.StateOf(state)) : circuit.EndSum();
    }

    private void SolveLoop(int first)
    {
        ReadOnlySpan<int> members = CollectionsMarshal.AsSpan(open)[first..];
        var loop = new LoopEliminator<T>(members.Length, chain.Accuracy, circuit, budget);
        bool hasWayOut = false;
        for (int member = 0; member < members.Length; member++)
        {
            ReadOnlySpan<int> targets = chain.Rows.Targets(members[member]);
            ReadOnlySpan<T> weights = chain.Rows.Weights(members[member]);
            for (int i = 0; i < targets.Length; i++)
            {
                bool leaves = places[targets[i]] == Solved;
                hasWayOut |= leaves;
                loop.Add(member, leaves ? ~nodes[targets[i]] : places[targets[i]] - 1 - first, weights[i]);
            }

            loop.EndRow(member, weights);
        }

        int[]? solved = hasWayOut ? loop.Solve(member => chain.States.StateOf(open[first + member])) : null;
        int stuck = hasWayOut ? 0 : outcomeOfStuck(chain.States.StateOf(members[0]));
        for (int member = 0; member < members.Length; member++)
        {
            (nodes[members[member]], places[members[member]]) = (solved?[member] ?? stuck, Solved);
        }

        open.RemoveRange(first, members.Length);
    }

    private struct Visit
    {
        public int State;
        public int Next;

        /// <summary>The lowest place of an open state that it is known to reach in one or more steps.</summary>
        public int Lowest;
    }
}
