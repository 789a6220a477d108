using System.Globalization;
using Fractions;
using ScenarioPrism.Analysis;
using ScenarioPrism.Native;
using ScenarioPrism.Perception;
using ScenarioPrism.Studies;
using ScenarioPrism.Summaries;

namespace ScenarioPrism;

/// <summary>The questions that look behind the summaries, at the perception itself: confidence and sensitivity.</summary>
internal sealed class SamplingAnalyses(Session session, ScenarioSet scenarios, Analyzer analyzer)
{
    private const string DropConfidence = "remove 'confidence', which takes the probabilities for exact and so can understate the error";

    private readonly Lazy<SampledScenarios> sampled = new(() => new(session.Study, scenarios, session.PerceptionOf, session.Work));

    /// <summary>Throws for those of the study's analyses that would be refused.</summary>
    public void Check()
    {
        var faults = new Faults();
        foreach (AnalysisSpec analysis in session.Study.Analyses)
        {
            faults.Try(() => Check(analysis));
        }

        faults.ThrowIfAny();
    }

    /// <summary>The answer to one question of an analysis that has a confidence.</summary>
    public ForwardResult Forward(AnalysisSpec.Forward forward, ForwardQuestion question)
    {
        Check(forward);
        Fraction confidence = forward.Confidence!.Value;
        ForwardResult result = analyzer.Forward(question) with { Confidence = confidence.ToNearest() };
        if (result.Witness is null)
        {
            return result;
        }

        // With no counts there is nothing to allow for, and the search for the worst order has the tighter answer.
        double counted = result.Error ?? result.LowerBound!.Value;
        double upper = TablesOf(question.Sequence).Any()
            ? analyzer.Maximize(sampled.Value.Upper(question.Sequence, confidence), question.Pre)!.Value.Value
            : result.UpperBound ?? counted;
        return result with { Upper = Math.Clamp(upper, counted, 1) };
    }

    public SensitivityResult Sensitivity(AnalysisSpec.Sensitivity spec, Precondition pre)
    {
        Check(spec);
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

    private static bool HasNoCounts(CountTable table) => table.Rows is [{ Total: null }, ..];

    private static bool LooksBack(CountTable table) => table.LooksBack;

    private SensitivityResult Rank(SensitivityResult result, ForwardResult worst, AnalysisSpec.Sensitivity spec, Precondition pre)
    {
        Sequence sequence = spec.Sequence.Sequence;
        IReadOnlyList<string> order = worst.Order ?? Order.Empty.After(sequence).Names()!;
        double[] start = Spread(worst.Witness!.Select(part => (session.States.IndexOf(CodeOf(part.State)), part.Probability)));
        CountTable? uncounted = TablesOf(sequence).FirstOrDefault(HasNoCounts);
        var retrain = new Ranking(sampled.Value.Blame(sequence, order, start), session);
        var collect = new Ranking(
            uncounted is null && TablesOf(sequence).Any()
                ? sampled.Value.Widening(
                    sequence, order, spec.Confidence, bounds => Spread(analyzer.Maximize(bounds, pre)!.Value.Witness))
                : [],
            session);
        string?[] notes =
        [
            worst.Reason,
            worst.Verdict == Verdict.Unknown ? "The scores are for the worst order that was found." : null,
            retrain.Scores is [{ Score: > 0 } top, ..] ? AfterMending(top, sequence, order, pre) : null,
            .. ConditionsOf(sequence).Any() ? sampled.Value.Right.Assumptions : ["Given summaries have no perception to rank."],
            uncounted is null ? null : $"{uncounted.Name} holds probabilities, not counts, so there is no bound to narrow.",
            retrain.IsCut || collect.IsCut ? $"Only the {Ranking.MostStates.ToText()} highest scores are listed." : null,
        ];
        string reason = string.Join(' ', notes.OfType<string>());
        return result with { Retrain = retrain.Scores, Collect = collect.Scores, Reason = reason.Length == 0 ? null : reason };
    }

    // A derivative cannot foresee that another start becomes the worst, which can undo nearly all of the gain.
    private string AfterMending(StateScore top, Sequence sequence, IReadOnlyList<string> order, Precondition pre)
    {
        double error = analyzer.Maximize(sampled.Value.Mended(sequence, order, top.Condition, CodeOf(top.State)), pre)!.Value.Value;
        return $"With {top.State} always seen right under '{top.Condition}', the worst error{(sequence.HasChoice ? " of this order" : "")} "
            + $"would be {error.ToString("G4", CultureInfo.InvariantCulture)}.";
    }

    private void Check(AnalysisSpec analysis)
    {
        if (analysis is AnalysisSpec.Forward { Confidence: not null } forward)
        {
            RefuseModel(forward, "a confidence bound", DropConfidence);
            CheckCounts(forward);
        }
        else if (analysis is AnalysisSpec.Sensitivity { Sequence.Sequence: Sequence sequence })
        {
            RefuseModel(analysis, "sensitivity", "remove this analysis");
            if (sequence.Length() > Order.LongestListed)
            {
                throw new InputException(
                    sequence.At, $"sensitivity follows at most {Order.LongestListed.ToText()} scenarios, and '{sequence}' has more",
                    "ask it of a shorter sequence, and keep this one for the bound");
            }
        }
    }

    private void RefuseModel(AnalysisSpec analysis, string what, string remedy)
    {
        if (session.Study.Scenarios.OfType<ScenarioSpec.Switching>().FirstOrDefault(spec => analysis.Scenarios.Contains(spec.Name)) is { } list)
        {
            throw NonlinearScenario.Refusal(list.Name, analysis.At, what, $"ask it of scenarios with one condition each, or {remedy}");
        }

        if (session.Study.Scenarios.OfType<ScenarioSpec.FromModel>()
            .FirstOrDefault(spec => analysis.Scenarios.Contains(spec.Name)) is { } scenario)
        {
            throw new InputException(
                analysis.At,
                $"'{scenario.Name}' comes from a hand-written model, which does not show its perception or its samples, as {what} needs",
                $"describe the system in the study with counts under 'conditions', or {remedy}");
        }
    }

    private void CheckCounts(AnalysisSpec.Forward forward)
    {
        if (forward.Sequences.SelectMany(sequence => TablesOf(sequence.Sequence)).FirstOrDefault(HasNoCounts) is CountTable table)
        {
            throw new InputException(
                forward.At,
                $"{table.Name} holds probabilities, which do not say how many samples are behind them, so it can give no confidence",
                $"give the counts instead, or {DropConfidence}");
        }

        if (forward.Sequences.SelectMany(sequence => TablesOf(sequence.Sequence)).FirstOrDefault(LooksBack) is CountTable log)
        {
            throw new InputException(
                forward.At,
                $"{log.Name} is read with 'previous', and the intervals hold only where the samples do not decide how many a state gets",
                $"{DropConfidence}. Keep 'previous': without it the samples would not be independent either");
        }

        foreach (ConstraintSpec constraint in forward.Preconditions.SelectMany(pre => pre.Constraints))
        {
            if (constraint.Sequences.FirstOrDefault(sequence => TablesOf(sequence).Any()) is Sequence sequence)
            {
                throw new InputException(
                    sequence.At,
                    $"the starts that '{constraint.Text}' allows depend on sampled perception, "
                        + "so a bound over them need not hold for the true one",
                    $"write the precondition with P(...) and E(...), say from the states that 'backward' lists, or {DropConfidence}");
            }
        }
    }

    private IEnumerable<Condition> ConditionsOf(Sequence sequence) =>
        session.Study.Scenarios.OfType<ScenarioSpec.Computed>()
            .IntersectBy(sequence.Scenarios, spec => spec.Name).Select(spec => spec.Condition);

    private IEnumerable<CountTable> TablesOf(Sequence sequence) =>
        ConditionsOf(sequence).SelectMany(condition => session.PerceptionOf(condition).Parts).SelectMany(part => part.Tables);

    private long CodeOf(State state) => session.States.Coding.Encode([.. state.Values]);

    private double[] Spread(IEnumerable<(int State, double Probability)> distribution)
    {
        double[] mass = new double[session.States.Count];
        foreach ((int state, double probability) in distribution)
        {
            mass[state] = probability;
        }

        return mass;
    }
}
