using Fractions;
using ScenarioPrism.Studies;

namespace ScenarioPrism.Perception;

/// <summary>Finds the bin of a measured number. Doubles decide, unless the number is so near an edge that only fractions can.</summary>
internal sealed class Binning
{
    private const double Doubt = 1e-14;

    // Every end of a bin, rising. Piece 2i is what lies just below edge i, and piece 2i + 1 is the edge itself.
    private readonly Fraction[] edges;
    private readonly double[] nearEdges;
    private readonly int?[] pieces;

    // Rounded logs hit an edge with the same text again and again.
    private readonly (string? Text, int Piece)[] lastTie;

    // The edges between two infinities, and the first edge that was not below the last cell.
    private readonly double[] fences;
    private int lastEdge;

    public Binning(IReadOnlyList<Bin> bins)
    {
        edges = [.. bins.SelectMany(bin => new[] { bin.Low, bin.High }).OfType<Fraction>().Distinct().Order()];
        nearEdges = [.. edges.Select(edge => edge.ToNearest())];
        fences = [double.NegativeInfinity, .. nearEdges, double.PositiveInfinity];
        lastTie = new (string?, int)[edges.Length];
        pieces = new int?[(2 * edges.Length) + 1];
        foreach (Bin bin in bins)
        {
            int first = bin.Low is { } low ? PieceOf(low) + (bin.IncludesLow ? 0 : 1) : 0;
            int last = bin.High is { } high ? PieceOf(high) - (bin.IncludesHigh ? 0 : 1) : pieces.Length - 1;
            pieces.AsSpan(first, Math.Max(0, last - first + 1)).Fill(bin.Value);
        }

        ReachesThousands = pieces[0] is not null || pieces[^1] is not null || nearEdges.Any(edge => Math.Abs(edge) >= 1000);
    }

    /// <summary>Whether a number of 1,000 or more, of either sign, can be in a bin.</summary>
    public bool ReachesThousands { get; }

    /// <summary>
    /// The value for a cell whose <paramref name="text"/> reads as about <paramref name="number"/>; null if it is in no bin.
    /// </summary>
    public int? ValueOf(double number, ReadOnlySpan<char> text)
    {
        int edge = lastEdge = FirstEdgeNotBelow(number);
        if (!IsNear(number, edge))
        {
            return pieces[2 * edge];
        }

        if (!text.SequenceEqual(lastTie[edge].Text))
        {
            if (!CellNumbers.TryParseExactly(text, out Fraction exact))
            {
                return null;
            }

            lastTie[edge] = (text.ToString(), PieceOf(exact));
        }

        return pieces[lastTie[edge].Piece];
    }

    /// <summary>The value for a finite double, taken bit for bit; null if it is in no bin.</summary>
    public int? ValueOf(double number)
    {
        int edge = FirstEdgeNotBelow(number);
        return pieces[IsNear(number, edge) ? PieceOf(Rationals.Exactly(number)) : 2 * edge];
    }

    /// <summary>
    /// A code for how near the number that was looked up last lies to an edge, and on which side. Numbers share it if their distances
    /// are within a fifth or so.
    /// </summary>
    public ushort PlaceOfLast(double number)
    {
        long below = BitConverter.DoubleToInt64Bits(number - fences[lastEdge]);
        long above = BitConverter.DoubleToInt64Bits(fences[lastEdge + 1] - number);

        // Doubles that are not negative are ordered as their bits are. The code is the exponent, two bits of the fraction and the side.
        long aboveIsNearer = (above - below) >> 63;
        return (ushort)(((((above & aboveIsNearer) | (below & ~aboveIsNearer)) >>> 50) << 1) - aboveIsNearer);
    }

    private bool IsNear(double number, int edge) => edge < nearEdges.Length && nearEdges[edge] <= number + (Math.Abs(number) * Doubt);

    private int FirstEdgeNotBelow(double number)
    {
        double least = number - (Math.Abs(number) * Doubt);
        (int low, int count) = (0, nearEdges.Length);
        while (count > 8)
        {
            int half = count / 2;
            (low, count) = nearEdges[low + half] < least ? (low + half, count - half) : (low, half);
        }

        // Counting takes no branch, which measured numbers would mispredict.
        int below = low;
        foreach (double edge in nearEdges.AsSpan(low, count))
        {
            below += edge < least ? 1 : 0;
        }

        return below;
    }

    private int PieceOf(Fraction number) => Array.BinarySearch(edges, number) is var found && found >= 0 ? (2 * found) + 1 : 2 * ~found;
}
