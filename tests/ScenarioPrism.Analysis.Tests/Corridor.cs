using ScenarioPrism.Summaries;

namespace ScenarioPrism.Analysis.Tests;

/// <summary>A scenario too large for A: state i fails with probability (i + 1)/(10·size), and otherwise moves to state i/2.</summary>
internal sealed class Corridor(int size) : Scenario
{
    public override int Size => size;

    public override double BackupCost => size;

    public override double Accuracy => Roundoff.Of(8);

    /// <summary>At most a tenth of the mass is in the upper half.</summary>
    public Precondition MostlyLow => Make.Set(
        new Constraint(
            "low", new([.. Enumerable.Range(0, size).Select(state => state < size / 2 ? 0 : 1)], [0, 1]), [], false, Make.Number("0.1")));

    public override double[] Backup(double[] values, double errorValue) =>
        [.. Enumerable.Range(0, size).Select(state => (Risk(state) * errorValue) + ((1 - Risk(state)) * values[state / 2]))];

    public override Summary Summarize() => throw new InvalidOperationException("A must not be formed.");

    public override ExactSummary? SummarizeExactly(bool required) =>
        required ? throw new InvalidOperationException("A must not be formed.") : null;

    private double Risk(int state) => (state + 1.0) / size / 10;
}
