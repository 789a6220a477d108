using ScenarioPrism.Perception;
using ScenarioPrism.Summaries;

namespace ScenarioPrism.Native;

/// <summary>
/// Keeps one <see cref="RowSample"/> for each row and way of grouping it, whichever states, scenarios and blends use it. Their
/// intervals miss together or not at all, so they take one part of the risk between them.
/// </summary>
internal sealed class SampleBook
{
    private readonly Dictionary<int[], int[]> groupings = new(SameItems<int>.Instance);
    private readonly Dictionary<(CountRow, int[]), RowSample> samples = [];

    /// <summary>The one array that stands for all with these groups.</summary>
    public int[] Share(int[] groupOf) => groupings.TryAdd(groupOf, groupOf) ? groupOf : groupings[groupOf];

    /// <param name="row">The row.</param>
    /// <param name="estimates">The coding of its table's estimates.</param>
    /// <param name="groupOf">The group of each of those codes, from <see cref="Share"/>.</param>
    /// <param name="groups">The number of groups.</param>
    public RowSample SampleOf(CountRow row, StateCoding estimates, int[] groupOf, int groups)
    {
        if (!samples.TryGetValue((row, groupOf), out RowSample? sample))
        {
            long[] counts = new long[groups];
            foreach (CountCell cell in row.Cells)
            {
                counts[groupOf[estimates.Encode(cell.Estimate)]] += cell.Count;
            }

            samples[(row, groupOf)] = sample = new RowSample(counts);
        }

        return sample;
    }
}
