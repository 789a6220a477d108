using ScenarioPrism.Summaries;

namespace ScenarioPrism;

/// <summary>PRISM's passes through a scenario with an adversary, each held against the native engine's. It has no summary to compare.</summary>
internal sealed class CheckedScenario(string name, SourcePosition at, Scenario prism, Scenario native) : NonlinearScenario(name, at)
{
    public override int Size => prism.Size;

    public override double PullCost => prism.PullCost;

    // Of two answers that agree, the greater is the safe one.
    public override double[] Pull(double[] values, double errorValue)
    {
        (double[] theirs, double[] ours) = (prism.Pull(values, errorValue), native.Pull(values, errorValue));
        double allowed = Tolerances.Row * values.Append(errorValue).Max(Math.Abs);
        return [.. theirs.Zip(ours, (their, our) => Math.Abs(their - our) <= allowed ? Math.Max(their, our) : throw new OutsideException(
            $"the cross-check FAILED: a start state of '{Name}' is worth {their.ToText()} through PRISM, and {our.ToText()} natively",
            "check your own templates and PRISM flags. If runs can go on for ever, ask of postconditions and bounds for every k natively"))];
    }

    public override IExactMap? Exactly(bool required) => prism.Exactly(required);

    public override IEnumerable<AdversaryMove> Moves(double[] values, IReadOnlyList<int> starts) => native.Moves(values, starts);
}
