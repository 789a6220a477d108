using ScenarioPrism.Summaries;

namespace ScenarioPrism;

/// <summary>
/// A scenario through PRISM, beside the native one. PRISM proves no accuracy, so a claim in doubles is decided on the native numbers,
/// and PRISM's must agree with them: its summary is compared once, and with an adversary each of its passes is.
/// </summary>
internal sealed class CheckedScenario(string name, Scenario prism, Scenario native, bool isForProofs = false) : Scenario
{
    public override int Size => prism.Size;

    public override bool IsLinear => prism.IsLinear;

    public override double BackupCost => prism.BackupCost;

    public override double Accuracy => (isForProofs ? native : prism).Accuracy;

    public override Scenario ForProofs => field ??= IsLinear ? native.ForProofs : new CheckedScenario(name, prism, native.ForProofs, true);

    public override Lazy<StepModel>? Steps => native.Steps;

    public override double[] Backup(double[] values, double errorValue)
    {
        double[] theirs = prism.Backup(values, errorValue);
        double[] ours = IsLinear ? theirs : native.Backup(values, errorValue);
        double allowed = Tolerances.Row * values.Append(errorValue).Max(Math.Abs);
        return [.. theirs.Zip(ours, (their, our) =>
            Math.Abs(their - our) <= allowed ? isForProofs ? our : their : throw new OutsideException(
            $"the cross-check FAILED: a start state of '{name}' is worth {their.ToText()} through PRISM, and {our.ToText()} natively",
            "check your own templates and PRISM flags. If runs can go on for ever, ask of postconditions "
            + "and bounds for every k natively"))];
    }

    public override Summary Summarize() => prism.Summarize();

    public override ExactSummary? SummarizeExactly(bool required) => prism.SummarizeExactly(required);

    public override IExactMap? Exactly(bool required) => prism.Exactly(required);

    public override IEnumerable<AdversaryMove> Moves(double[] values, IReadOnlyList<int> starts) => native.Moves(values, starts);
}
