using System.Globalization;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ScenarioPrism.Perception;

/// <summary>
/// Follows one estimate through a log. In each row it is below, at or above a reference, and for each stratum this counts how those
/// three follow one another. The reference is the true value if the estimate has one, and else is fixed early for each stratum.
/// Either way it is constant within a stratum, so with independent errors the row before can tell nothing.
/// </summary>
internal sealed class Deviations(Variable variable, int slot, int? truthSlot)
{
    private const int Below = 0;
    private const int At = 1;
    private const int Above = 2;
    private const byte NoRow = 3;
    private const int RowsForReference = 5;

    // Keeps the memory under 4 MB. Rows of further strata are not tested.
    private const int StrataBits = 15;

    private readonly bool needsReference = truthSlot is null && variable.Count > 2;
    private readonly List<byte> lastOfRun = [];

    // An open hash table, at most half full, of places in the strata from 1. Each row of a long log comes through here.
    private readonly ushort[] index = new ushort[2 << StrataBits];
    private Stratum[] strata = new Stratum[16];
    private int strataCount;

    public Variable Variable => variable;

    public int? TruthSlot => truthSlot;

    /// <summary>Adds a row of a stratum, which is known by a well-mixed hash.</summary>
    public void Add(ReadOnlySpan<int> slots, long key, int run)
    {
        int probe = (int)(key >>> (63 - StrataBits));
        while (index[probe] != 0 && strata[index[probe] - 1].Key != key)
        {
            probe = (probe + 1) & (index.Length - 1);
        }

        if (index[probe] == 0 && !TryOpen(key, probe))
        {
            return;
        }

        while (lastOfRun.Count <= run)
        {
            lastOfRun.Add(NoRow);
        }

        ref Stratum stratum = ref strata[index[probe] - 1];
        ref byte last = ref CollectionsMarshal.AsSpan(lastOfRun)[run];
        if (needsReference && stratum.Seen < RowsForReference)
        {
            stratum.Counts[stratum.Seen++] = slots[slot];
            stratum.Reference = stratum.Seen == RowsForReference ? TakeMedian(stratum.Counts) : 0;
            last = NoRow;
            return;
        }

        int reference = truthSlot is int truth ? slots[truth] : needsReference ? stratum.Reference : variable.Low;
        int side = At + (slots[slot] > reference ? 1 : 0) - (slots[slot] < reference ? 1 : 0);
        if (last != NoRow)
        {
            stratum.Counts[(3 * last) + side]++;
        }

        last = (byte)side;
    }

    /// <summary>The plainest sign of bursts, in words and with its two rates; null if there is none.</summary>
    public string? Finding()
    {
        (int[] Sides, string Words)[] events = truthSlot is not null
            ? [([Below, Above], "wrong"), ([Below], "too low"), ([Above], "too high")]
            : needsReference
                ? [([Below, Above], "off its usual value"), ([Below], "below its usual value"), ([Above], "above its usual value")]
            : [RarerValue()];
        foreach ((int[] sides, string words) in events)
        {
            var test = new SerialTest();
            foreach (Stratum stratum in strata.Where(stratum => !needsReference || stratum.Seen == RowsForReference))
            {
                double[] table = new double[4];
                for (int i = 0; i < 9; i++)
                {
                    table[(sides.Contains(i / 3) ? 0 : 2) + (sides.Contains(i % 3) ? 0 : 1)] += stratum.Counts[i];
                }

                test.Add(table[0], table[1], table[2], table[3]);
            }

            if (test.Fires)
            {
                return $"'{variable.Name}' is {words} in {Percent(test.RateAfterEvent)} of the rows after one in which it was {words}, "
                    + $"and in {Percent(test.RateOtherwise)} of the others with the same true state";
            }
        }

        return null;
    }

    private static string Percent(double share) => (100 * share).ToString(share < 0.1 ? "0.0##" : "0", CultureInfo.InvariantCulture) + "%";

    private static int TakeMedian(Span<long> values)
    {
        values[..RowsForReference].Sort();
        int median = (int)values[RowsForReference / 2];
        values.Clear();
        return median;
    }

    private bool TryOpen(long key, int probe)
    {
        if (strataCount == 1 << StrataBits)
        {
            return false;
        }

        Array.Resize(ref strata, strataCount < strata.Length ? strata.Length : 2 * strataCount);
        strata[strataCount++].Key = key;
        index[probe] = (ushort)strataCount;
        return true;
    }

    private (int[] Sides, string Words) RarerValue() =>
        strata.Sum(stratum => stratum.Counts[(3 * Above) + Above] - stratum.Counts[(3 * At) + At]) < 0
            ? ([Above], variable.Display(variable.High))
            : ([At], variable.Display(variable.Low));

    private struct Stratum
    {
        public long Key;
        public Nine Counts;
        public int Reference;
        public int Seen;
    }

    [InlineArray(9)]
    private struct Nine
    {
        private long first;
    }
}
