namespace ScenarioPrism.Perception;

/// <summary>Adds up weights, which are counts or probabilities, for pairs of a true state and an estimate.</summary>
internal sealed class MatrixBuilder(IReadOnlyList<Variable> truths, IReadOnlyList<Variable> estimates, bool isCounts)
{
    private static readonly Comparer<int[]> InOrder = Comparer<int[]>.Create((a, b) => a.AsSpan().SequenceCompareTo(b));

    private readonly SortedDictionary<int[], Row> rows = new(InOrder);

    public bool IsCounts => isCounts;

    /// <summary>The weight of all rows.</summary>
    public double Total => rows.Values.Sum(row => row.Total);

    /// <summary>Adds to a state's row. Its <paramref name="total"/> is more than the cells' weights if a draw can fail.</summary>
    public void Add(int[] truth, double total, IEnumerable<(int[] Estimate, double Weight)> cells)
    {
        Row row = rows.TryGetValue(truth, out Row? known) ? known : rows[truth] = new Row();
        row.Total += total;
        foreach ((int[] estimate, double weight) in cells)
        {
            row.Cells[estimate] = row.Cells.GetValueOrDefault(estimate) + weight;
        }
    }

    /// <summary>Adds another matrix over the same variables, scaled to this total.</summary>
    public void Add(MatrixBuilder other, double total)
    {
        double scale = total / other.Total;
        foreach ((int[] truth, Row row) in other.rows)
        {
            Add(truth, row.Total * scale, row.Cells.Select(cell => (cell.Key, cell.Value * scale)));
        }
    }

    /// <summary>The share of the weight whose estimate is the one that <paramref name="rightFor"/> gives for its true state.</summary>
    public double ShareOf(Func<int[], int[]> rightFor) => rows.Sum(row => row.Value.Cells.GetValueOrDefault(rightFor(row.Key))) / Total;

    public PerceptionMatrix ToMatrix(string source)
    {
        int[][] columns = [.. new SortedSet<int[]>(rows.Values.SelectMany(row => row.Cells.Keys), InOrder)];
        PerceptionEntry ToEntry(int[] estimate, double weight, Row row) =>
            new(Array.BinarySearch(columns, estimate, InOrder), isCounts ? (long)weight : null, weight / row.Total);
        PerceptionRow ToRow(int[] truth, Row row) => new(
            new State(truths, truth),
            isCounts ? (long)row.Total : null,
            [.. row.Cells.Select(cell => ToEntry(cell.Key, cell.Value, row))]);
        return new PerceptionMatrix(
            source, [.. columns.Select(column => new State(estimates, column))], [.. rows.Select(row => ToRow(row.Key, row.Value))]);
    }

    private sealed class Row
    {
        public double Total { get; set; }

        public SortedDictionary<int[], double> Cells { get; } = new(InOrder);
    }
}
