using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace ScenarioPrism.MakeData;

/// <summary>The matrix product that training spends its time in. Each entry is summed in index order, whatever the vector width.</summary>
internal static class Product
{
    /// <summary>The right matrix's width must be a multiple of this.</summary>
    public const int Tile = 32;

    /// <summary>
    /// Sets <paramref name="result"/> to left times right. Right and result are row-major and <paramref name="width"/> wide;
    /// left's entry (i, k) is at i * <paramref name="rowStep"/> + k * <paramref name="columnStep"/>, so it can be a transpose.
    /// </summary>
    public static void Multiply(float[] left, int rowStep, int columnStep, float[] right, int width, float[] result)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(width % Tile, 0);
        (int height, int depth) = (result.Length / width, right.Length / width);
        for (int column = 0; column < width; column += Tile)
        {
            for (int row = 0; row < height; row += 4)
            {
                // Past the last row, that row is computed again.
                (int r1, int r2, int r3) = (Math.Min(row + 1, height - 1), Math.Min(row + 2, height - 1), Math.Min(row + 3, height - 1));
                Sums s0 = default, s1 = default, s2 = default, s3 = default;
                for (int k = 0, at = 0; k < depth; k++, at += columnStep)
                {
                    ReadOnlySpan<float> strip = right.AsSpan((k * width) + column, Tile);
                    (Vector512<float> low, Vector512<float> high) = (Vector512.Create(strip), Vector512.Create(strip[(Tile / 2)..]));
                    s0 = s0.Plus(left[at + (row * rowStep)], low, high);
                    s1 = s1.Plus(left[at + (r1 * rowStep)], low, high);
                    s2 = s2.Plus(left[at + (r2 * rowStep)], low, high);
                    s3 = s3.Plus(left[at + (r3 * rowStep)], low, high);
                }

                s0.CopyTo(result, (row * width) + column);
                s1.CopyTo(result, (r1 * width) + column);
                s2.CopyTo(result, (r2 * width) + column);
                s3.CopyTo(result, (r3 * width) + column);
            }
        }
    }

    private readonly record struct Sums(Vector512<float> Low, Vector512<float> High)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Sums Plus(float factor, Vector512<float> low, Vector512<float> high) =>
            new(
                Vector512.FusedMultiplyAdd(Vector512.Create(factor), low, Low),
                Vector512.FusedMultiplyAdd(Vector512.Create(factor), high, High));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void CopyTo(float[] result, int at)
        {
            Low.CopyTo(result, at);
            High.CopyTo(result, at + (Tile / 2));
        }
    }
}
