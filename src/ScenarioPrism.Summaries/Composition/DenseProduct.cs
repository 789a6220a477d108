using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra.Double;

namespace ScenarioPrism.Summaries;

/// <summary>Multiplies square matrices that are stored row by row.</summary>
internal static class DenseProduct
{
    // Up to here, thirty squarings by a plain loop take less time than loading MathNet.
    private const int LargestForPlainLoop = 96;

    public static double[] Of(double[] left, double[] right, int size) =>
        size <= LargestForPlainLoop ? ByLoop(left, right, size) : ByLibrary(left, right, size);

    private static double[] ByLoop(double[] left, double[] right, int size)
    {
        double[] product = new double[left.Length];
        for (int i = 0; i < size; i++)
        {
            Span<double> row = product.AsSpan(i * size, size);
            for (int k = 0; k < size; k++)
            {
                double factor = left[(i * size) + k];
                for (int j = 0; factor != 0 && j < row.Length; j++)
                {
                    row[j] += factor * right[(k * size) + j];
                }
            }
        }

        return product;
    }

    // MathNet stores column by column, so it sees the transposes, and (LR)ᵀ = RᵀLᵀ. Inlining would load it for every caller.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static double[] ByLibrary(double[] left, double[] right, int size) =>
        (new DenseMatrix(size, size, right) * new DenseMatrix(size, size, left)).Values;
}
