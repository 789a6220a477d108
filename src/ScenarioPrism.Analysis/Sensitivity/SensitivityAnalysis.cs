using System.Globalization;

using ScenarioPrism.Perception;

namespace ScenarioPrism.Analysis;

/// <summary>Ranks states by the derivatives of the worst error, and of its confidence bound.</summary>
internal sealed class SensitivityAnalysis(PerceptionSamples samples, Analyzer analyzer)
{
    public SensitivityResult Answer(SensitivitySpec spec, Precondition pre)
    {
        Sequence sequence = spec.Sequence.Sequence;
        ForwardResult worst = analyzer.Forward(new ForwardQuestion(spec.Sequence.Text, sequence, pre));
        var result = new SensitivityResult
        {
            Verdict = worst.Verdict,
            Reason = worst.Reason,
            RestsOnRounded = worst.RestsOnRounded,
            Sequence = worst.Sequence,
            Precondition = worst.Precondition,
            Error = worst.Error,
            Retrain = [],
            Collect = [],
        };
        return worst.Witness is null ? result : Rank(result, worst, spec, pre);
    }

    private SensitivityResult Rank(SensitivityResult result, ForwardResult worst, SensitivitySpec spec, Precondition pre)
    {
        Sequence sequence = spec.Sequence.Sequence;
        IReadOnlyList<string> order = worst.Order ?? Order.Empty.After(sequence).Names()!;
        double[] start = Spread(worst.Witness!.Select(part => (samples.States.IndexOf(CodeOf(part.State)), part.Probability)));
        CountTable? uncounted = samples.TablesOf(sequence).FirstOrDefault(table => !PerceptionSamples.HasCounts(table));
        var retrain = new Ranking(samples.Scenarios.Blame(sequence, order, start), samples.Study, samples.States);
        var collect = new Ranking(
            uncounted is null && samples.TablesOf(sequence).Any()
                ? samples.Scenarios.Widening(
                    sequence, order, spec.Confidence, bounds => Spread(analyzer.Maximize(bounds, pre)!.Value.Witness))
                : [],
            samples.Study,
            samples.States);
        string?[] notes =
        [
            worst.Reason,
            worst.Verdict == Verdict.Unknown ? "The scores are for the worst order that was found." : null,
            retrain.Scores is [{ Score: > 0 } top, ..] ? AfterMending(top, sequence, order, pre) : null,
            .. samples.ConditionsOf(sequence).Any() ? samples.Scenarios.Right.Assumptions : ["Given summaries have no perception to rank."],
            uncounted is null ? null : $"{uncounted.Name} holds probabilities, not counts, so there is no bound to narrow.",
            retrain.IsCut || collect.IsCut ? $"Only the {Ranking.MostStates.ToText()} highest scores are listed." : null,
        ];
        string reason = string.Join(' ', notes.OfType<string>());
        return result with { Retrain = retrain.Scores, Collect = collect.Scores, Reason = reason.Length == 0 ? null : reason };
    }

    // A derivative cannot foresee that another start becomes the worst, which can undo nearly all of the gain.
    private string AfterMending(StateScore top, Sequence sequence, IReadOnlyList<string> order, Precondition pre)
    {
        double error = analyzer.Maximize(samples.Scenarios.Mended(sequence, order, top.Condition, CodeOf(top.State)), pre)!.Value.Value;
        return $"With {top.State} always seen right under '{top.Condition}', the worst error{(sequence.HasChoice ? " of this order" : "")} "
            + $"would be {error.ToString("G4", CultureInfo.InvariantCulture)}.";
    }

    private long CodeOf(State state) => samples.States.Coding.Encode([.. state.Values]);

    private double[] Spread(IEnumerable<(int State, double Probability)> distribution)
    {
        double[] mass = new double[samples.States.Count];
        foreach ((int state, double probability) in distribution)
        {
            mass[state] = probability;
        }

        return mass;
    }
}
