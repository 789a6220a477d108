using System.Numerics;

namespace ScenarioPrism.Summaries;

/// <summary>
/// A scenario whose rows fall short of 1, with what they lack added to b. Nobody has said where that probability goes, and
/// left out it would count as safe, for ever.
/// </summary>
internal sealed class CompletedScenario : Scenario
{
    private readonly Lazy<double[]> lacking;

    public CompletedScenario(Scenario written)
    {
        Written = written;
        lacking = new(Lacking);
    }

    /// <summary>The scenario as the study has it.</summary>
    public Scenario Written { get; }

    public override int Size => Written.Size;

    public override double BackupCost => Written.BackupCost;

    public override double Accuracy => Written.Accuracy + Roundoff.Of(3);

    public override Scenario ForProofs => field ??= Written.ForProofs == Written ? this : new CompletedScenario(Written.ForProofs);

    public override Lazy<StepModel>? Steps => Written.Steps;

    public override double[] Backup(double[] values, double errorValue) =>
        [.. Written.Backup(values, errorValue).Zip(lacking.Value, (value, lack) => value + (errorValue * lack))];

    public override Summary Summarize()
    {
        Summary summary = Written.Summarize();
        return new(summary.Entries.ToArray(), [.. summary.Errors.ToArray().Zip(lacking.Value, (error, lack) => error + lack)]);
    }

    public override ExactSummary? SummarizeExactly(bool required) => Written.SummarizeExactly(required) is { } summary
        ? summary with { B = [.. summary.B.Select((error, row) => error + BigInteger.Max(0, summary.Lack(row)))] }
        : null;

    // In doubles, 1 minus a sum keeps few of its digits, so rationals are used where they are cheap. Elsewhere it is rounded up.
    private double[] Lacking() => Written.SummarizeExactly(required: false) is { } exact
        ? [.. Enumerable.Range(0, Size).Select(row => Math.Max(0, Rationals.ToNearest(exact.Lack(row), exact.Denominator)))]
        : Array.ConvertAll(Written.Backup([.. Enumerable.Repeat(1.0, Size)], 1), sum => sum < 1 ? 1 - sum + Written.Accuracy : 0);
}
