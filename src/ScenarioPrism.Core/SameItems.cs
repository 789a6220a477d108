using System.Runtime.InteropServices;

namespace ScenarioPrism;

/// <summary>Compares arrays by what they hold, so that they can be keys.</summary>
internal sealed class SameItems<T> : IEqualityComparer<T[]>
    where T : unmanaged, IEquatable<T>
{
    public static SameItems<T> Instance { get; } = new();

    public bool Equals(T[]? x, T[]? y) => x.AsSpan().SequenceEqual(y);

    public int GetHashCode(T[] obj)
    {
        var hash = default(HashCode);
        hash.AddBytes(MemoryMarshal.AsBytes(obj.AsSpan()));
        return hash.ToHashCode();
    }
}
