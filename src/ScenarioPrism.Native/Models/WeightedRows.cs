using System.Runtime.InteropServices;

namespace ScenarioPrism.Native.Models;

/// <summary>A sparse matrix that grows a row at a time, up to the limit on transitions.</summary>
internal sealed class WeightedRows<T>(Budget budget)
{
    // Rows are kept in blocks, since one list that doubles would need three times the room of its entries as it does so.
    private const int BlockRows = 1 << 16;

    private readonly long most = budget.Limits[Limit.Transitions];
    private readonly List<Block> blocks = [new()];

    /// <summary>The number of finished rows.</summary>
    public int Count { get; private set; }

    public int Entries { get; private set; }

    public ReadOnlySpan<int> Targets(int row) => blocks[row / BlockRows].Part(blocks[row / BlockRows].Targets, row % BlockRows);

    public ReadOnlySpan<T> Weights(int row) => blocks[row / BlockRows].Part(blocks[row / BlockRows].Weights, row % BlockRows);

    /// <summary>Adds an entry to the unfinished row.</summary>
    public void Add(int target, T weight)
    {
        Block block = blocks[Count / BlockRows];
        block.Targets.Add(Entries++ < most ? target : throw budget.Exceeded(Limit.Transitions, "the model"));
        block.Weights.Add(weight);
    }

    public void EndRow()
    {
        Block block = blocks[Count / BlockRows];
        block.Starts.Add(block.Targets.Count);
        if (++Count == blocks.Count * BlockRows)
        {
            block.Targets.TrimExcess();
            block.Weights.TrimExcess();
            blocks.Add(new Block());
        }
    }

    public void RemoveLastRow()
    {
        Block block = blocks[--Count / BlockRows];
        block.Starts.RemoveAt(block.Starts.Count - 1);
        Entries -= block.Targets.Count - block.Starts[^1];
        CollectionsMarshal.SetCount(block.Targets, block.Starts[^1]);
        CollectionsMarshal.SetCount(block.Weights, block.Starts[^1]);
    }

    private sealed class Block
    {
        public List<int> Starts { get; } = [0];

        public List<int> Targets { get; } = [];

        public List<T> Weights { get; } = [];

        public Span<TEntry> Part<TEntry>(List<TEntry> entries, int row) => CollectionsMarshal.AsSpan(entries)[Starts[row]..Starts[row + 1]];
    }
}
