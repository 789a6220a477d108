using ScenarioPrism.Studies;
using ScenarioPrism.Summaries;

namespace ScenarioPrism.Native;

/// <summary>
/// A scenario whose counts are samples: an adversary picks each counted row inside its confidence intervals, at every step.
/// </summary>
internal sealed class SampledScenario(IntervalChain chain, ScenarioSpec spec, int size, Passes passes)
    : NonlinearScenario(spec.Name, spec.At)
{
    public override int Size => size;

    // A long horizon mostly settles early, so it is paid for step by step.
    public override double BackupCost => Math.Min(chain.BackupCost, 1_000 * chain.StepCost);

    // The second part is for the sums over the groups of estimates.
    public override double Accuracy => chain.Accuracy + ((spec.ClosedLoop()!.Value.Horizon + 1.0) * Roundoff.Of(4 * chain.MostCells));

    public override double[] Backup(double[] values, double errorValue)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(errorValue, 1);
        return chain.Backup(values, passes);
    }

    public override IExactMap? Exactly(bool required) => null;
}
