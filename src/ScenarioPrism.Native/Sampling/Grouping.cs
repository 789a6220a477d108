using ScenarioPrism.Perception;
using ScenarioPrism.Summaries;

namespace ScenarioPrism.Native;

/// <summary>
/// The estimates of some independent tables, grouped by the moves that they lead to. Two estimates of a table are in one
/// group if they lead to the same move whatever the other tables say. No count has a say in it.
/// </summary>
internal sealed class Grouping
{
    private readonly IReadOnlyList<CountTable> tables;
    private readonly SampleBook book;
    private readonly StateCoding[] codings;
    private readonly int[][] groupOf;
    private readonly int[] groups;

    // The move for each combination of groups, the last table's changing fastest; and scratch space of that length.
    private readonly int[] grid;
    private readonly double[] values;
    private readonly double[] reach;
    private readonly double[] distribution;
    private readonly int[] order;

    /// <param name="loop">The loop that the tables are part of.</param>
    /// <param name="tables">The tables.</param>
    /// <param name="estimates">The coding of all estimate variables together.</param>
    /// <param name="moveOf">The move for each code of an estimate.</param>
    /// <param name="book">Where rows are counted by group.</param>
    public Grouping(
        LoopProgram<FloatingWeight> loop, IReadOnlyList<CountTable> tables, StateCoding estimates, int[] moveOf, SampleBook book)
    {
        (this.tables, this.book) = (tables, book);
        codings = [.. tables.Select(table => new StateCoding([.. table.Estimates.Select(slot => loop.Slots[slot])], loop.Condition.At))];
        (groupOf, groups) = (new int[tables.Count][], new int[tables.Count]);
        int[] cellOf = new int[moveOf.Length];
        for (int table = 0; table < tables.Count; table++)
        {
            int[] own = OwnCodes(estimates, codings[table], [.. tables[table].Estimates.Select(slot => slot - loop.Study.State.Count)]);
            groupOf[table] = book.Share(Group(own, (int)codings[table].Count, moveOf));
            groups[table] = groupOf[table].Max() + 1;
            for (int i = 0; i < cellOf.Length; i++)
            {
                cellOf[i] = (cellOf[i] * groups[table]) + groupOf[table][own[i]];
            }
        }

        grid = new int[cellOf.Max() + 1];
        for (int i = 0; i < cellOf.Length; i++)
        {
            grid[cellOf[i]] = moveOf[i];
        }

        (values, reach, distribution, order) = (new double[Cells], new double[Cells], new double[groups.Max()], new int[groups.Max()]);
    }

    /// <summary>The number of combinations of groups.</summary>
    public int Cells => grid.Length;

    /// <summary>Each table's row for a state that has samples in all, counted by group.</summary>
    public RowSample[] SamplesOf(int[] state) =>
        [.. tables.Select((table, i) => book.SampleOf(table.RowOf(state)!, codings[i], groupOf[i], groups[i]))];

    /// <summary>
    /// Adds <paramref name="weight"/> times each move's probability to its share. At the worst, each table is worst given the
    /// groups drawn from those before it, which is never less than the worst of independent tables.
    /// </summary>
    public void AddShares(RowSample[] samples, bool atWorst, double weight, ReadOnlySpan<double> moveValues, Span<double> shares)
    {
        for (int cell = 0; cell < Cells; cell++)
        {
            (values[cell], reach[cell]) = (moveValues[grid[cell]], weight);
        }

        for (int table = samples.Length - 1, stride = 1; table >= 0; stride *= groups[table--])
        {
            for (int block = 0; block < Cells / stride / groups[table]; block++)
            {
                values[block] = Draw(samples[table], atWorst, block * groups[table], stride);
            }
        }

        for (int cell = 0; cell < Cells; cell++)
        {
            shares[grid[cell]] += reach[cell];
        }
    }

    // For each code of all the estimates, the code of one table's.
    private static int[] OwnCodes(StateCoding all, StateCoding own, int[] places)
    {
        (int[] codes, int[] estimate, int[] part) = (new int[all.Count], new int[all.Variables.Count], new int[places.Length]);
        for (int i = 0; i < codes.Length; i++)
        {
            all.Decode(i, estimate);
            for (int j = 0; j < part.Length; j++)
            {
                part[j] = estimate[places[j]];
            }

            codes[i] = (int)own.Encode(part);
        }

        return codes;
    }

    // Each of a table's estimates meets those of the others in the same order, so its moves spell a path in a tree, and
    // equal paths end together.
    private static int[] Group(int[] own, int count, int[] moveOf)
    {
        Dictionary<(int Node, int Move), int> children = [];
        int[] nodeOf = new int[count];
        for (int i = 0; i < own.Length; i++)
        {
            (int, int) edge = (nodeOf[own[i]], moveOf[i]);
            nodeOf[own[i]] = children.TryAdd(edge, children.Count + 1) ? children.Count : children[edge];
        }

        Dictionary<int, int> numbers = [];
        return Array.ConvertAll(nodeOf, node => numbers.TryAdd(node, numbers.Count) ? numbers.Count - 1 : numbers[node]);
    }

    // Draws one table's group, with the values of its groups from first on, each standing for stride cells. Returns their mean.
    private double Draw(RowSample sample, bool atWorst, int first, int stride)
    {
        if (atWorst)
        {
            sample.AtWorst(values.AsSpan(first, sample.Groups), distribution.AsSpan(0, sample.Groups), order.AsSpan(0, sample.Groups));
        }
        else
        {
            sample.AsCounted(distribution);
        }

        double mean = 0;
        for (int group = 0; group < sample.Groups; group++)
        {
            mean += distribution[group] * values[first + group];
            foreach (ref double cell in reach.AsSpan((first + group) * stride, stride))
            {
                cell *= distribution[group];
            }
        }

        return mean;
    }
}
