using ScenarioPrism.Studies;
using ScenarioPrism.Summaries;

namespace ScenarioPrism.Prism;

/// <summary>
/// A scenario with an adversary, through PRISM. It has no summary to compute once, so each backward pass is a run of its own: what
/// the end states are worth becomes their probability of failing after the exit, and PRISM is asked for Pmax.
/// </summary>
internal sealed class WorstCaseScenario(StudyModel model, int number, StateSpace states, PrismRunner runner)
    : NonlinearScenario(model.Starts[number].Scenario.Name, model.Starts[number].Scenario.At)
{
    // A run takes a second or more, in which time the native engine does this many multiplications.
    private const double RunCost = 1e9;

    private static readonly string[] ValueIteration = ["-explicit", "-gs", "-epsilon", "1e-14", "-maxiters", "10000000"];

    private readonly Dictionary<string, double[]> known = [];

    public override int Size => states.Count;

    public override double BackupCost => RunCost;

    public override double Accuracy => Tolerances.Row;

    public override double[] Backup(double[] values, double errorValue)
    {
        // A run that never stops is worth 0 natively, and the least outcome here. They differ only if some outcome is negative.
        double[] outcomes = [.. values, errorValue];
        (double least, double most) = (Math.Min(0, outcomes.Min()), Math.Max(0, outcomes.Max()));
        if (least == most)
        {
            return new double[Size];
        }

        var copy = new ModelCopy(model, number, states, new Literals());
        string text = copy.Text(batch: true, Array.ConvertAll(outcomes, value => (value - least) / (most - least)));
        var run = new PrismRun($"scenario '{Name}'", text, copy.WorstQuery())
        {
            Starts = ModelCopy.StartsOf(Enumerable.Range(0, Size)),
            Solver = ValueIteration,
            GivesValues = true,
        };
        lock (runner.Turn)
        {
            double[] risks = known.GetValueOrDefault(text)
                ?? (known[text] = Array.ConvertAll(runner.RowsOf(run, stateCount: 0, exact: false), row => RowReader.Floating(row[0])));
            return Array.ConvertAll(risks, risk => least + (risk * (most - least)));
        }
    }

    public override IExactMap? Exactly(bool required) =>
        required ? throw Refusal(Name, At, "--exact through PRISM", "use --engine native, which solves it in rationals") : null;
}
