using System.Numerics;
using Fractions;

namespace ScenarioPrism.Summaries;

/// <summary>A row of a chain in rationals.</summary>
internal sealed record ExactRow(int[] Targets, Fraction[] Probabilities, Fraction Error)
{
    /// <summary>
    /// A used row that sums to exactly 1. What it lacked is an error, and its largest entry gives up what it had too much.
    /// </summary>
    public ExactRow Completed()
    {
        Fraction lack = Probabilities.Aggregate(1 - Error, (rest, probability) => rest - probability);
        if (Targets.Length == 0 || !lack.IsNegative)
        {
            return Targets.Length == 0 && Error.IsZero ? this : this with { Error = Error + lack };
        }

        int largest = Array.IndexOf(Probabilities, Probabilities.Max());
        return Probabilities[largest] < -lack ? this with { Error = Error + lack }
            : this with { Probabilities = [.. Probabilities.Select((probability, i) => i == largest ? probability + lack : probability)] };
    }
}

/// <summary>One step of a chain in whole numbers over one denominator.</summary>
internal sealed class ExactChain
{
    private readonly (int[] Targets, BigInteger[] Weights, BigInteger Error)[] rows;

    public ExactChain(IReadOnlyList<ExactRow> rows, BigInteger denominator)
    {
        Denominator = denominator;
        BigInteger Weight(Fraction value) => value.Numerator * (denominator / value.Denominator);
        this.rows = [.. rows.Select(row => (row.Targets, row.Probabilities.Select(Weight).ToArray(), Weight(row.Error)))];
    }

    public BigInteger Denominator { get; }

    /// <summary>The summary of some steps and a handoff, over the first <paramref name="size"/> states.</summary>
    public static ExactSummary Summarize(ExactChain step, int horizon, ExactChain? handoff, int size, WorkContext work)
    {
        var a = new BigInteger[size * size];
        var b = new BigInteger[size];
        work.For(size, start =>
        {
            var mass = new BigInteger[step.rows.Length];
            var spare = new BigInteger[step.rows.Length];
            mass[start] = BigInteger.One;
            for (int i = 0; i < horizon + (handoff is null ? 0 : 1); i++)
            {
                work.Cancellation.ThrowIfCancellationRequested();
                (i < horizon ? step : handoff!).Push(mass, spare, ref b[start]);
                (mass, spare) = (spare, mass);
            }

            Array.Copy(mass, 0, a, start * size, size);
        });
        return new ExactSummary(a, b, BigInteger.Pow(step.Denominator, horizon) * (handoff?.Denominator ?? BigInteger.One));
    }

    /// <summary>What each state is worth one step earlier. An error is worth 1 if errors count, and else 0.</summary>
    public ExactVector Backup(ExactVector values, bool withErrors) => new(
        Array.ConvertAll(rows, row => row.Targets.Zip(row.Weights).Aggregate(
            withErrors ? row.Error * values.Denominator : BigInteger.Zero, (sum, move) =>
                sum + (move.Second * values.Numerators[move.First]))),
        values.Denominator * Denominator);

    // Moves the mass one step on. It and the failed mass come out over a denominator that is this one's times as large.
    private void Push(BigInteger[] mass, BigInteger[] next, ref BigInteger failed)
    {
        Array.Clear(next);
        failed *= Denominator;
        for (int state = 0; state < rows.Length; state++)
        {
            if (mass[state].IsZero)
            {
                continue;
            }

            (int[] targets, BigInteger[] weights, BigInteger error) = rows[state];
            failed += error.IsZero ? BigInteger.Zero : mass[state] * error;
            for (int i = 0; i < targets.Length; i++)
            {
                next[targets[i]] += mass[state] * weights[i];
            }
        }
    }
}
