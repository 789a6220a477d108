using System.Diagnostics;
using System.Numerics;
using Fractions;
using ScenarioPrism.Summaries;

namespace ScenarioPrism.Analysis;

/// <summary>The optimum of a program, at a vertex. Its fractions are not in lowest terms.</summary>
/// <param name="Value">The largest x·objective; zero if no distribution meets the rows.</param>
/// <param name="Point">The columns that x does not leave at zero, in order; none if no distribution meets the rows.</param>
/// <param name="Multipliers">λ ≥ 0 with objective ≤ Value + Σ λ·row in every column.</param>
internal sealed record Optimum(Fraction Value, IReadOnlyList<(int Column, Fraction Mass)> Point, IReadOnlyList<Fraction> Multipliers);

/// <summary>
/// Maximises x·objective over the distributions x with x·row ≤ 0 for every row, by the revised simplex method in whole
/// numbers: the inverse of the basis is kept as its adjugate and determinant, so every division is exact (Bareiss).
/// </summary>
internal sealed class ExactSimplex
{
    // After so many pivots without progress, Bland's rule takes over, under which the method cannot cycle.
    private const int MostStalls = 30;

    // Variables are the columns, then a slack for each row, and this one, by which phase one may break every row.
    private const int Excess = -1;

    private readonly IReadOnlyList<ExactVector> rows;
    private readonly int columns;
    private readonly int[] promising;
    private readonly WorkContext work;
    private readonly long started = Stopwatch.GetTimestamp();
    private readonly BigInteger[][] inverse;
    private readonly int[] basis;
    private BigInteger determinant = BigInteger.One;

    private ExactSimplex(IReadOnlyList<ExactVector> rows, int columns, int[] promising, WorkContext work)
    {
        (this.rows, this.columns, this.promising, this.work) = (rows, columns, promising, work);
        inverse = [.. Powers.Identity<BigInteger>(rows.Count + 1).Chunk(rows.Count + 1)];
        basis = [.. Enumerable.Range(columns, rows.Count + 1)];
    }

    // The last equation is Σx = 1, the only one with a right-hand side, so the last column of the inverse is the solution.
    private int Last => rows.Count;

    /// <summary>Solves the program. The <paramref name="promising"/> columns are tried first.</summary>
    /// <exception cref="TimeoutException">The work's timeout passed.</exception>
    public static Optimum Maximize(ExactVector objective, IReadOnlyList<ExactVector> rows, int[] promising, WorkContext work)
    {
        var simplex = new ExactSimplex(rows, objective.Count, promising, work);
        return objective.Count == 0 ? new(Fraction.Zero, [], [.. rows.Select(_ => Fraction.Zero)])
            : simplex.FindVertex() ? simplex.Optimize(objective)
            : simplex.Emptiness(objective);
    }

    private static BigInteger CostOfExcess(int variable) => variable == Excess ? BigInteger.MinusOne : BigInteger.Zero;

    private bool FindVertex()
    {
        int first = promising.FirstOrDefault();
        Pivot(Last, first, Transformed(first));
        int worst = Enumerable.Range(0, Last + 1).MinBy(row => inverse[row][Last]);
        if (inverse[worst][Last].Sign < 0)
        {
            Pivot(worst, Excess, Transformed(Excess));
            Improve(CostOfExcess);
        }

        // Excess wins every tie for leaving, so it stays in the basis only while it is above zero.
        return !basis.Contains(Excess);
    }

    private Optimum Optimize(ExactVector objective)
    {
        BigInteger[] duals = Improve(variable => variable < columns ? objective.Numerators[variable] : BigInteger.Zero);
        BigInteger scale = determinant * objective.Denominator;
        return new(
            new Fraction(duals[Last], scale, normalize: false),
            [.. Enumerable.Range(0, Last + 1).Where(row => basis[row] < columns && !inverse[row][Last].IsZero).OrderBy(row => basis[row])
                .Select(row => (basis[row], new Fraction(inverse[row][Last], determinant, normalize: false)))],
            Multipliers(duals, BigInteger.One, scale));
    }

    // The duals of phase one sum the rows to something positive in every column, and a multiple of that is above any objective.
    private Optimum Emptiness(ExactVector objective)
    {
        BigInteger[] duals = Duals(CostOfExcess);
        return new(
            Fraction.Zero, [], Multipliers(duals, BigInteger.Max(0, objective.Numerators.Max()), -duals[Last] * objective.Denominator));
    }

    private Fraction[] Multipliers(BigInteger[] duals, BigInteger above, BigInteger below) =>
        [.. rows.Select((row, i) => new Fraction(duals[i] * row.Denominator * above, below, normalize: false))];

    // Pivots until no variable gains, and returns the dual solution times the determinant.
    private BigInteger[] Improve(Func<int, BigInteger> cost)
    {
        for (int stalls = 0; ;)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            if (Stopwatch.GetElapsedTime(started) > work.Timeout)
            {
                throw new TimeoutException();
            }

            BigInteger[] duals = Duals(cost);
            if (Entering(cost, duals, bland: stalls > MostStalls) is not int entering)
            {
                return duals;
            }

            BigInteger[] column = Transformed(entering);
            int leaving = Leaving(column);
            stalls = inverse[leaving][Last].IsZero ? stalls + 1 : 0;
            Pivot(leaving, entering, column);
        }
    }

    private BigInteger[] Duals(Func<int, BigInteger> cost)
    {
        var duals = new BigInteger[Last + 1];
        for (int row = 0; row <= Last; row++)
        {
            BigInteger price = cost(basis[row]);
            for (int i = 0; i <= Last && !price.IsZero; i++)
            {
                duals[i] += price * inverse[row][i];
            }
        }

        return duals;
    }

    private int? Entering(Func<int, BigInteger> cost, BigInteger[] duals, bool bland)
    {
        int? Best(IEnumerable<int> variables)
        {
            (int? best, BigInteger most) = (null, BigInteger.Zero);
            foreach (int variable in variables)
            {
                BigInteger gain = (cost(variable) * determinant) - Times(duals, variable);
                (best, most) = gain > most ? (variable, gain) : (best, most);
                if (bland && best is not null)
                {
                    break;
                }
            }

            return best;
        }

        return bland
            ? Best(Enumerable.Range(0, columns + Last))
            : Best(Enumerable.Range(columns, Last)) ?? Best(promising) ?? Best(Enumerable.Range(0, columns));
    }

    // The feasible set is bounded, so some entry of the column is positive.
    private int Leaving(BigInteger[] column)
    {
        int leaving = -1;
        for (int row = 0; row <= Last; row++)
        {
            if (column[row].Sign > 0)
            {
                int order = leaving < 0 ? -1 : (inverse[row][Last] * column[leaving]).CompareTo(inverse[leaving][Last] * column[row]);
                leaving = order < 0 || (order == 0 && basis[row] < basis[leaving]) ? row : leaving;
            }
        }

        return leaving;
    }

    private BigInteger[] Transformed(int variable) => Array.ConvertAll(inverse, row => Times(row, variable));

    // The product of some weights with a variable's coefficients in the equations.
    private BigInteger Times(BigInteger[] weights, int variable)
    {
        if (variable >= columns)
        {
            return weights[variable - columns];
        }

        BigInteger sum = variable == Excess ? BigInteger.Zero : weights[Last];
        for (int i = 0; i < Last; i++)
        {
            if (!weights[i].IsZero)
            {
                sum += variable == Excess ? -weights[i] : weights[i] * rows[i].Numerators[variable];
            }
        }

        return sum;
    }

    private void Pivot(int leaving, int entering, BigInteger[] column)
    {
        BigInteger pivot = BigInteger.Abs(column[leaving]);
        BigInteger[] pivotRow = column[leaving].Sign > 0 ? inverse[leaving] : Array.ConvertAll(inverse[leaving], BigInteger.Negate);
        for (int row = 0; row <= Last; row++)
        {
            for (int i = 0; i <= Last && row != leaving; i++)
            {
                inverse[row][i] = ((pivot * inverse[row][i]) - (column[row] * pivotRow[i])) / determinant;
            }
        }

        (inverse[leaving], basis[leaving], determinant) = (pivotRow, entering, pivot);
    }
}
