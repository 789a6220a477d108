using System.Runtime.InteropServices;

namespace ScenarioPrism.Summaries;

/// <summary>The choices of each node in one step, built a node at a time. Rows that are alike are stored once.</summary>
/// <param name="accuracy">Of the probabilities that are added.</param>
/// <param name="fallsShort">Whether what a choice lacks of 1, beyond rounding, is an error.</param>
internal sealed class StepTable(double accuracy, bool fallsShort)
{
    private readonly OrderedDictionary<StepEntry[], int> rows = new(SameItems<StepEntry>.Instance);
    private readonly List<int> rowOf = [];
    private readonly List<StepEntry> open = [];
    private int choice;
    private int choiceStart;
    private double greatestMiss;

    public int Count => rowOf.Count;

    public long Entries { get; private set; }

    /// <summary>Covers each choice's miss of 1 too, so that it holds of a model whose choices sum to exactly 1.</summary>
    public double Accuracy => accuracy + greatestMiss + Roundoff.Of(2);

    public IReadOnlyList<StepEntry[]> Rows => rows.Keys;

    /// <summary>The place of each node's row in <see cref="Rows"/>.</summary>
    public IReadOnlyList<int> RowOf => rowOf;

    public StepEntry[] this[int node] => rows.GetAt(rowOf[node]).Key;

    public void Add(int target, double probability) => Add(target, probability, probability);

    public void Add(int target, double low, double high)
    {
        if (high > 0)
        {
            open.Add(new(choice, target == StepEntry.Error ? target : target - Count, low, high));
        }
    }

    /// <summary>Ends a choice, which fails with <paramref name="error"/>. One with no outcome is left out.</summary>
    public void EndChoice(double error = 0)
    {
        (double low, double high) = (error, error);
        foreach (StepEntry entry in CollectionsMarshal.AsSpan(open)[choiceStart..])
        {
            (low, high) = (low + entry.Low, high + entry.High);
        }

        double rounding = Roundoff.Of(open.Count - choiceStart + 2);
        double lack = fallsShort && high > 0 && 1 - high > accuracy + rounding ? 1 - high : 0;
        greatestMiss = high == 0 ? greatestMiss : Math.Max(greatestMiss, Math.Max(0, Math.Max(low - 1, 1 - high - lack)) + rounding);
        Add(StepEntry.Error, error + lack);
        (choice, choiceStart) = (choice + (high > 0 ? 1 : 0), open.Count);
    }

    public void EndNode()
    {
        bool repeats = Count > 0 && CollectionsMarshal.AsSpan(open).SequenceEqual(this[Count - 1]);
        int row = repeats ? rowOf[^1] : 0;
        _ = repeats || rows.TryAdd([.. open], 0, out row);
        rowOf.Add(row);
        (Entries, choice, choiceStart) = (Entries + open.Count + 1, 0, 0);
        open.Clear();
    }
}
