using System.Runtime.InteropServices;

namespace ScenarioPrism.Native.Models;

/// <summary>
/// Solves one strongly connected part by removing its states one by one, always that with the fewest paths through it
/// (Markowitz's rule). As in the method of Grassmann, Taksar and Heyman, the chance of leaving a state is the sum of its ways
/// out, never 1 less its self-loop, so a rare way out keeps its digits.
/// By the Markov chain tree theorem, changing one row by a relative δ changes no outcome's probability by more than 2δ, which
/// bounds the rounding of each change to a row.
/// </summary>
internal sealed class LoopEliminator<T>
    where T : struct, IWeight<T>
{
    private readonly Circuit<T> circuit;
    private readonly Budget budget;
    private readonly Row[] rows;
    private readonly double weightError;
    private readonly long mostEntries;

    // Where each member stands in the row that is being changed, counted from 1. A mark left by another row is told by what it points at.
    private readonly int[] marks;
    private long entries;

    public LoopEliminator(int size, double weightError, Circuit<T> circuit, Budget budget)
    {
        (this.weightError, this.circuit, this.budget) = (weightError, circuit, budget);

        // An entry here takes about twice the room of a transition, and is copied into the circuit too.
        mostEntries = budget.Limits[Limit.Transitions] / 3;
        entries = 6L * size;
        CheckRoom();
        (rows, marks) = (new Row[size], new int[size]);
        for (int i = 0; i < size; i++)
        {
            rows[i] = new Row();
        }
    }

    /// <summary>Adds a transition to another member, or to <c>~node</c> of the circuit. Rows are given one after the other.</summary>
    public void Add(int member, int target, T weight)
    {
        if (target < 0)
        {
            rows[member].Outside.Add((~target, weight));
            rows[member].Leaving += weight;
            entries++;
        }
        else if (target != member)
        {
            AddInside(member, target, weight);
        }
    }

    /// <summary>Ends a member's row, whose weights, self-loops included, are <paramref name="all"/>.</summary>
    public void EndRow(int member, ReadOnlySpan<T> all)
    {
        T sum = all[0];
        foreach (T weight in all[1..])
        {
            sum += weight;
        }

        // What the model's decimals lose stays lost: leaving it out would rescale the row.
        T shortfall = T.Shortfall(sum, all.Length);
        rows[member].Leaving += shortfall;
        circuit.LoopError += 2 * (weightError + Roundoff.Of(all.Length));

        // All that a run loses or gains so is checked to be under this.
        circuit.LoopError = shortfall.Sign == 0 ? circuit.LoopError : Math.Max(circuit.LoopError, 2 * Tolerances.Row);
        budget.SpendOn(all.Length, sum.Bits);
        CheckRoom();
    }

    /// <summary>The circuit's node for each member. <paramref name="stateOf"/> serves to show a member in an error.</summary>
    public int[] Solve(Func<int, State> stateOf)
    {
        int[] nodes = new int[rows.Length];
        Stack<int> removed = new(rows.Length);
        PriorityQueue<int, long> queue = new(rows.Select((row, member) => (member, row.Paths)));
        while (queue.TryDequeue(out int member, out long paths))
        {
            if (!rows[member].IsRemoved && rows[member].Paths == paths)
            {
                nodes[member] = Normalise(rows[member]) ?? throw new InputException(
                    budget.At,
                    $"the chance of leaving the loop through state {stateOf(member)} is lost in rounding",
                    "make each command's probabilities sum to exactly 1, and use --exact for chances below 1e-300");
                Remove(member, nodes[member], queue);
                removed.Push(member);
            }
        }

        // A removed member's row names only those removed after it.
        foreach (int member in removed)
        {
            circuit.AddTerm(nodes[member], T.One);
            rows[member].Inside.ForEach(entry => circuit.AddTerm(nodes[entry.Target], entry.Weight));
            nodes[member] = circuit.EndSum();
        }

        return nodes;
    }

    // Conditions the row on leaving its state. Returns the node for its ways out of the part, or null if it cannot be left.
    private int? Normalise(Row row)
    {
        T total = row.Leaving;
        row.Inside.ForEach(entry => total += entry.Weight);
        if (total.Sign <= 0 || (total.Bits == 0 && !double.IsNormal(total.Nearest)))
        {
            return null;
        }

        budget.SpendOn(row.Inside.Count + row.Outside.Count, total.Bits);

        // Dividing by so little could make what underflow has lost matter.
        circuit.LoopError += total.Nearest < 1e-30 && row.Outside.Any(entry => double.IsSubnormal(entry.Weight.Nearest)) ? 1 : 0;
        circuit.LoopError += 2 * Roundoff.Of(row.Inside.Count + row.Outside.Count + 2);
        row.Leaving /= total;
        foreach (ref (int Target, T Weight) entry in CollectionsMarshal.AsSpan(row.Inside))
        {
            entry.Weight /= total;
        }

        row.Outside.ForEach(entry => circuit.AddTerm(entry.Node, entry.Weight / total));
        return circuit.EndSum();
    }

    private void Remove(int member, int wayOut, PriorityQueue<int, long> queue)
    {
        Row pivot = rows[member];
        (pivot.IsRemoved, pivot.Index) = (true, null);
        pivot.Sources.RemoveAll(source => rows[source].IsRemoved);
        foreach (int source in pivot.Sources)
        {
            Bypass(source, member, wayOut);
            CheckRoom();
        }

        foreach ((int target, _) in pivot.Inside)
        {
            rows[target].LiveSources--;
            queue.Enqueue(target, rows[target].Paths);
        }

        pivot.Sources.ForEach(source => queue.Enqueue(source, rows[source].Paths));
        entries -= pivot.Outside.Count;
        (pivot.Sources, pivot.Outside) = ([], []);
    }

    // Replaces the transition from source to member by the member's own row.
    private void Bypass(int source, int member, int wayOut)
    {
        (Row row, Row pivot) = (rows[source], rows[member]);
        row.ChooseIndex(pivot.Inside.Count);
        Mark(row);
        T through = Take(row, member);
        budget.SpendOn(pivot.Inside.Count + 1, Math.Max(through.Bits, pivot.Leaving.Bits));
        AddScaled(source, CollectionsMarshal.AsSpan(pivot.Inside), through);
        row.Leaving += through * pivot.Leaving;
        circuit.LoopError += 2 * Roundoff.Of(pivot.Inside.Count + 4);
        if (pivot.Outside.Count > 0)
        {
            row.Outside.Add((wayOut, through));
            entries++;
        }
    }

    // Nearly all the time of a large loop is spent here, on targets that the row has already.
    private void AddScaled(int source, ReadOnlySpan<(int Target, T Weight)> added, T factor)
    {
        int[] places = marks;
        Span<(int Target, T Weight)> inside = CollectionsMarshal.AsSpan(rows[source].Inside);
        foreach ((int target, T weight) in added)
        {
            if (places[target] - 1 is int place && (uint)place < (uint)inside.Length && inside[place].Target == target)
            {
                inside[place].Weight += factor * weight;
            }
            else if (target != source)
            {
                AddInside(source, target, factor * weight);
                inside = CollectionsMarshal.AsSpan(rows[source].Inside);
            }
        }
    }

    private ref int PlaceOf(Row row, int target) =>
        ref row.Index is null ? ref marks[target] : ref CollectionsMarshal.GetValueRefOrAddDefault(row.Index, target, out _);

    private void AddInside(int source, int target, T weight)
    {
        Row row = rows[source];
        ref int place = ref PlaceOf(row, target);
        if (place > 0 && place <= row.Inside.Count && row.Inside[place - 1].Target == target)
        {
            CollectionsMarshal.AsSpan(row.Inside)[place - 1].Weight += weight;
            return;
        }

        row.Inside.Add((target, weight));
        place = row.Inside.Count;
        rows[target].Sources.Add(source);
        rows[target].LiveSources++;
        entries++;
    }

    private T Take(Row row, int target)
    {
        int place = PlaceOf(row, target);
        T weight = row.Inside[place - 1].Weight;
        row.Inside[place - 1] = row.Inside[^1];
        PlaceOf(row, row.Inside[^1].Target) = place;
        row.Inside.RemoveAt(row.Inside.Count - 1);
        row.Index?.Remove(target);
        entries--;
        return weight;
    }

    private void Mark(Row row)
    {
        ReadOnlySpan<(int Target, T Weight)> inside = row.Index is null ? CollectionsMarshal.AsSpan(row.Inside) : [];
        for (int i = 0; i < inside.Length; i++)
        {
            marks[inside[i].Target] = i + 1;
        }
    }

    private void CheckRoom()
    {
        if (entries > mostEntries)
        {
            throw budget.Exceeded(Limit.Transitions, "solving the model's loops");
        }
    }

    private sealed class Row
    {
        /// <summary>Transitions to other members.</summary>
        public List<(int Target, T Weight)> Inside { get; } = [];

        /// <summary>What is gained by leaving the part, as terms for the circuit.</summary>
        public List<(int Node, T Weight)> Outside { get; set; } = [];

        /// <summary>The members that have, or had, a transition to this one.</summary>
        public List<int> Sources { get; set; } = [];

        public int LiveSources { get; set; }

        /// <summary>The probability of leaving the part.</summary>
        public T Leaving { get; set; } = T.Of(0);

        public bool IsRemoved { get; set; }

        /// <summary>
        /// The place of each target in <see cref="Inside"/>, counted from 1, while the row is too long to scan for each change.
        /// </summary>
        public Dictionary<int, int>? Index { get; set; }

        public long Paths => (long)LiveSources * Inside.Count;

        public void ChooseIndex(int change)
        {
            if (Index is null && Inside.Count > 32 * (change + 2))
            {
                Index = Inside.Select((entry, i) => KeyValuePair.Create(entry.Target, i + 1)).ToDictionary();
            }
            else if (Inside.Count < 4 * change)
            {
                Index = null;
            }
        }
    }
}
