namespace ScenarioPrism.Native.Models;

/// <summary>
/// An MDP with each end component made one node, which may stay for ever or take any way out of it. No run can then avoid an outcome,
/// so its Bellman equation has one solution, and bounds from above converge to it as well as bounds from below.
/// The first nodes are the outcomes: the boundary states, the error, and staying for ever. The others follow in the order of their
/// strongly connected components, each after all that it leads to.
/// </summary>
internal sealed class QuotientMdp<T>
    where T : struct, IWeight<T>
{
    /// <summary>The origin of the choice to stay for ever.</summary>
    public const int Stays = -1;

    private readonly Mdp<T> whole;
    private readonly EndComponents<T> ends;
    private readonly int[] nodeOf;
    private readonly List<int> origins = [];
    private readonly List<int> componentStarts = [];

    public QuotientMdp(ModelChain<IntervalWeight<T>> chain, int boundaryStates, Budget budget)
    {
        (Outcomes, whole) = (boundaryStates + 2, Mdp<T>.Of(chain, ~boundaryStates));
        (ends, nodeOf) = (new EndComponents<T>(whole, budget), new int[whole.States]);

        // States that were found later come first, which is the direction in which values travel.
        long[] keys = [.. Enumerable.Range(0, whole.States).Select(state =>
            ((long)ends.ComponentOf[state] << 32) | (uint)(ends.EndOf[state] == EndComponents<T>.None ? int.MaxValue - state
                : ends.EndOf[state]))];
        int[] order = [.. Enumerable.Range(0, whole.States)];
        Array.Sort(keys, order);
        List<Range> nodes = [];
        for (int first = 0, end; first < order.Length; first = end)
        {
            for (end = first + 1; end < order.Length && keys[end] == keys[first];)
            {
                end++;
            }

            Number(chain, order.AsSpan(first..end), nodes, first..end, opensComponent: first == 0
                || keys[first] >> 32 != keys[first - 1] >> 32);
        }

        for (int outcome = 0; outcome < Outcomes; outcome++)
        {
            Nodes.EndState();
        }

        nodes.ForEach(members => AddNode(order.AsSpan(members)));
        componentStarts.Add(Nodes.States);
        budget.SpendOn(Nodes.Entries, Nodes.Entries == 0 ? 0 : Nodes.AllWeights[0].Bits);
        Accuracy = 2 * chain.Accuracy;
        Starts = Array.ConvertAll(chain.Starts, state => nodeOf[state]);
    }

    public int Outcomes { get; }

    /// <summary>The relative error of a probability in doubles, which is a quotient of the model's.</summary>
    public double Accuracy { get; }

    public Mdp<T> Nodes { get; } = new();

    /// <summary>The node of each start state.</summary>
    public int[] Starts { get; }

    /// <summary>The first state from which no choice leads to an exit or an error; null if there is none.</summary>
    public int? Stuck { get; private set; }

    /// <summary>The nodes of each strongly connected component, in order.</summary>
    public IEnumerable<(int First, int End)> Components => componentStarts.Zip(componentStarts.Skip(1));

    private int ForEver => Outcomes - 1;

    /// <summary>Whether a component's values depend on each other.</summary>
    public bool IsLoop((int First, int End) component) => component.End - component.First > 1
        || Nodes.AllTargets[Nodes.FirstEntry[Nodes.FirstChoice[component.First]]..Nodes.FirstEntry[Nodes.FirstChoice[component.End]]]
            .Contains(component.First);

    /// <summary>The state that a choice is made in, and its number there; null for staying for ever.</summary>
    public (int State, int Choice)? OriginOf(int choice) => origins[choice] != Stays && whole.StateOf(origins[choice]) is int state
        ? (state, origins[choice] - whole.FirstChoice[state])
        : null;

    /// <summary>Some state of a node.</summary>
    public int StateOf(int node) => Array.IndexOf(nodeOf, node);

    private void Number(ModelChain<IntervalWeight<T>> chain, ReadOnlySpan<int> members, List<Range> nodes, Range place, bool opensComponent)
    {
        ReadOnlySpan<int> row = chain.Rows.Targets(members[0]);
        if (row is [] or [< 0])
        {
            nodeOf[members[0]] = row is [int outcome] ? ~outcome : ForEver;
            Stuck = row is [] ? Math.Min(Stuck ?? int.MaxValue, members[0]) : Stuck;
            return;
        }

        foreach (int state in members)
        {
            nodeOf[state] = Outcomes + nodes.Count;
        }

        if (opensComponent)
        {
            componentStarts.Add(Outcomes + nodes.Count);
        }

        nodes.Add(place);
    }

    private int NodeOf(int target) => target < 0 ? ~target : nodeOf[target];

    private void AddNode(ReadOnlySpan<int> members)
    {
        (int node, int firstChoice) = (Nodes.States, Nodes.Choices);
        foreach (int state in members)
        {
            for (int choice = whole.FirstChoice[state]; choice < whole.FirstChoice[state + 1]; choice++)
            {
                AddChoice(choice, node);
            }
        }

        if (ends.EndOf[members[0]] != EndComponents<T>.None)
        {
            Stuck = Nodes.Choices == firstChoice ? Math.Min(Stuck ?? int.MaxValue, members[0]) : Stuck;
            AddCertain(ForEver, Stays);
        }

        Nodes.EndState();
    }

    private void AddChoice(int choice, int node)
    {
        ReadOnlySpan<int> targets = whole.Targets(choice);
        ReadOnlySpan<IntervalWeight<T>> weights = whole.Weights(choice);
        bool hasRoom = whole.HasRoom(choice);

        // A fixed choice is repeated until it leaves. Dividing by the sum of the ways out, and not by 1 minus the rest, keeps a rare one.
        T leaving = T.Of(0);
        for (int i = 0; i < targets.Length; i++)
        {
            leaving = NodeOf(targets[i]) == node ? leaving : leaving + weights[i].Low;
        }

        for (int i = 0; i < targets.Length; i++)
        {
            int target = NodeOf(targets[i]);
            if (ends.CanStay(choice) && target != node)
            {
                // The adversary may give this target a little, again and again, and the other ways out nothing.
                AddCertain(target, choice);
            }
            else if (!ends.CanStay(choice) && (hasRoom || target != node))
            {
                Nodes.Add(target, hasRoom || leaving.Equals(T.One) ? weights[i] : weights[i] / new IntervalWeight<T>(leaving, leaving));
            }
        }

        if (!ends.CanStay(choice))
        {
            Nodes.EndChoice(hasRoom);
            origins.Add(choice);
        }
    }

    private void AddCertain(int target, int origin)
    {
        Nodes.Add(target, IntervalWeight<T>.One);
        Nodes.EndChoice(withRoom: false);
        origins.Add(origin);
    }
}
