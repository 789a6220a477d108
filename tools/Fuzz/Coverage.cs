using System.Numerics;
using System.Runtime.InteropServices;
using SharpFuzz.Common;

namespace ScenarioPrism.Fuzz;

/// <summary>The branches that instrumented assemblies have taken, and roughly how often. Make one before any of their code runs.</summary>
internal sealed unsafe class Coverage
{
    private const int MapSize = 1 << 16;

    private readonly byte[] seen = new byte[MapSize];

    public Coverage() => Trace.SharedMem = (byte*)NativeMemory.AllocZeroed(MapSize);

    public int Edges => MapSize - seen.AsSpan().Count((byte)0);

    /// <summary>Whether the code that ran since the last call did anything that none before it had.</summary>
    public bool Grew()
    {
        var counts = new Span<byte>(Trace.SharedMem, MapSize);
        bool grew = false;
        for (int edge = 0; counts[edge..].IndexOfAnyExcept((byte)0) is int skipped and >= 0; edge++)
        {
            edge += skipped;
            byte magnitude = (byte)(1 << BitOperations.Log2(counts[edge]));
            grew |= (seen[edge] & magnitude) == 0;
            seen[edge] |= magnitude;
        }

        counts.Clear();
        Trace.PrevLocation = 0;
        return grew;
    }
}
