using System.Numerics;

namespace ScenarioPrism.Native.Models;

/// <summary>Numbers states in the order in which they are found. Each is packed into a few words, a bit field to a variable.</summary>
internal sealed class StateTable
{
    private readonly IReadOnlyList<Variable> variables;
    private readonly Budget budget;
    private readonly long mostStates;
    private ulong[] words;

    // Open addressing. An entry is a state's hash above its number plus 1, so a probe seldom has to fetch the state itself.
    private ulong[] entries = new ulong[1 << 10];

    public StateTable(IReadOnlyList<Variable> variables, Budget budget)
    {
        (this.variables, this.budget) = (variables, budget);
        Fields = new Field[variables.Count];
        int used = 0;
        for (int i = 0; i < Fields.Length; i++)
        {
            int bits = BitOperations.Log2((ulong)variables[i].Count - 1) + 1;
            (Width, used) = used + bits > 64 ? (Width + 1, 0) : (Width, used);
            Fields[i] = new Field(Width - 1, used, (1UL << bits) - 1, variables[i].Low, variables[i].High);
            used += bits;
        }

        mostStates = Math.Min(budget.Limits[Limit.States], budget.Limits[Limit.Dense] / Width);
        words = new ulong[16 * Width];
    }

    /// <summary>The words in a state.</summary>
    public int Width { get; } = 1;

    public Field[] Fields { get; }

    public int Count { get; private set; }

    public ReadOnlySpan<ulong> this[int state] => words.AsSpan(state * Width, Width);

    /// <summary>Refuses to hold this many states.</summary>
    public void CheckRoom(long count)
    {
        if (count > mostStates)
        {
            throw budget.Exceeded(
                count > budget.Limits[Limit.States] ? Limit.States : Limit.Dense, "the model's table of reachable states");
        }
    }

    public void Unpack(int state, int[] values)
    {
        ReadOnlySpan<ulong> packed = this[state];
        Field[] fields = Fields;
        for (int i = 0; i < fields.Length; i++)
        {
            values[i] = fields[i].Read(packed);
        }
    }

    public State StateOf(int state)
    {
        int[] values = new int[Fields.Length];
        Unpack(state, values);
        return new State(variables, values);
    }

    /// <summary>The number of the state with these values, which are within their ranges.</summary>
    public int AddValues(int[] values)
    {
        ulong[] packed = new ulong[Width];
        for (int i = 0; i < Fields.Length; i++)
        {
            Fields[i].Write(packed, values[i]);
        }

        return Add(packed);
    }

    /// <summary>The state's number, which is <see cref="Count"/> if it is new.</summary>
    public int Add(ReadOnlySpan<ulong> packed)
    {
        uint hash = Hash(packed);
        int mask = entries.Length - 1;
        int place = (int)hash & mask;
        for (; entries[place] is ulong entry and not 0; place = (place + 1) & mask)
        {
            if (entry >> 32 == hash && this[(int)entry - 1].SequenceEqual(packed))
            {
                return (int)entry - 1;
            }
        }

        CheckRoom(Count + 1);
        if (words.Length == Count * Width)
        {
            Array.Resize(ref words, (int)Math.Min(2L * Count, mostStates) * Width);
        }

        packed.CopyTo(words.AsSpan(Count * Width));
        entries[place] = ((ulong)hash << 32) | (uint)++Count;
        if (Count > entries.Length / 4 * 3 && entries.Length < 1 << 30)
        {
            Grow();
        }

        return Count - 1;
    }

    private static uint Hash(ReadOnlySpan<ulong> packed)
    {
        ulong hash = 0;
        foreach (ulong word in packed)
        {
            hash = (hash ^ word) * 0x9E3779B97F4A7C15;
            hash = (hash ^ (hash >> 32)) * 0xD6E8FEB86659FD93;
        }

        return (uint)(hash >> 32);
    }

    private void Grow()
    {
        ulong[] larger = new ulong[entries.Length * 2];
        foreach (ulong entry in entries)
        {
            if (entry != 0)
            {
                int place = (int)(entry >> 32) & (larger.Length - 1);
                while (larger[place] != 0)
                {
                    place = (place + 1) & (larger.Length - 1);
                }

                larger[place] = entry;
            }
        }

        entries = larger;
    }

    /// <summary>Where one variable lies in a packed state.</summary>
    public readonly record struct Field(int Word, int Shift, ulong Mask, int Low, int High)
    {
        public int Read(ReadOnlySpan<ulong> packed) => (int)((packed[Word] >> Shift) & Mask) + Low;

        public void Write(Span<ulong> packed, int value) =>
            packed[Word] = (packed[Word] & ~(Mask << Shift)) | ((ulong)(uint)(value - Low) << Shift);
    }
}
