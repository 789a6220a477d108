using System.Numerics;

namespace ScenarioPrism.Summaries;

/// <summary>Repeated squaring, for summaries in doubles and in rationals.</summary>
internal static class Powers
{
    /// <summary>The product of <paramref name="count"/> copies, at least one.</summary>
    public static T Of<T>(T factor, int count, Func<T, T, T> multiply)
    {
        T power = factor;
        for (int bit = BitOperations.Log2((uint)count) - 1; bit >= 0; bit--)
        {
            power = multiply(power, power);
            power = ((count >> bit) & 1) == 1 ? multiply(power, factor) : power;
        }

        return power;
    }

    /// <summary>The identity matrix, row by row.</summary>
    public static T[] Identity<T>(int size)
        where T : INumberBase<T>
    {
        var entries = new T[size * size];
        for (int i = 0; i < size; i++)
        {
            entries[(i * size) + i] = T.One;
        }

        return entries;
    }
}
