using System.Diagnostics;
using Fractions;

namespace ScenarioPrism.Pipeline.Reporting;

/// <summary>Results in plain words. Only a claim that holds is stated as a fact; any other is quoted, with what became of it.</summary>
internal static class Answers
{
    /// <summary>
    /// Claims first, and of them those that do not hold. The plain numbers of <c>forward</c> are summed up in one answer.
    /// </summary>
    public static IEnumerable<Answer> Of(IReadOnlyList<AnalysisResult> results)
    {
        static bool IsPlain(AnalysisResult result) => result is ForwardResult { IsClaim: false, Error: not null };
        ForwardResult[] plain = [.. results.Where(IsPlain).Cast<ForwardResult>()];
        return
        [
            .. results.Where(result => result.IsClaim).OrderBy(result => result.Verdict == Verdict.Holds).Select(One),
            .. plain.Length > 0 ? [Range(plain)] : Array.Empty<Answer>(),
            .. results.Where(result => !result.IsClaim && !IsPlain(result)).Select(One),
        ];
    }

    public static Phrase Statement(AssertResult result)
    {
        Phrase? then = result.Postcondition == "true" ? null : Phrase.Of($", and otherwise ends in {result.Postcondition:code}");
        return $"{Statement(result.Sequence, result.Precondition, result.Epsilon)}{then}";
    }

    private static Phrase Statement(string sequence, string precondition, Fraction bound) =>
        $"{sequence:code} {Words.From(precondition)} fails with probability at most {Numbers.Bound(bound)}";

    private static Answer One(AnalysisResult result) => Bare(result) with { Caveat = Caveat(result) };

    private static Answer Bare(AnalysisResult result) => result switch
    {
        ForwardResult { AtMost: Fraction bound } r => Claim(r, "forward", Statement(r.Sequence, r.Precondition, bound), Found(r)) with
        {
            Figure = r.Error is double error ? Numbers.Short(error) : null,
            Label = "worst case",
        },
        ForwardResult r =>
            new(r.Verdict.Word(), "forward", $"There is no figure for {r.Sequence:code} {Words.From(r.Precondition)}.{Found(r)}"),
        BackwardResult r => Backward(r),
        AssertResult r => Claim(r, "proofs", Statement(r), null),
        ChainResult r => Chain(r),
        AccelerateResult r => Accelerate(r),
        SensitivityResult r => Sensitivity(r),
        _ => throw new UnreachableException(),
    };

    private static Answer Claim(AnalysisResult result, string section, Phrase statement, Phrase? more) => new(
        result.Verdict.Word(),
        section,
        result.Verdict switch
        {
            Verdict.Holds => Phrase.Of($"{statement}.{more}"),
            Verdict.Fails => Phrase.Of($"It is not true that {statement}.{more}"),
            Verdict.Vacuous => Phrase.Of($"The claim that {statement} says nothing, since no start meets its precondition."),
            _ => Phrase.Of($"It is not known whether {statement}. This is no proof.{more}"),
        });

    private static string Caveat(AnalysisResult result) => string.Join(' ', new[] { Standing(result), result.Reason }.OfType<string>());

    private static string? Standing(AnalysisResult result) => (result.IsClaim, result.Verdict, result.Arithmetic) switch
    {
        _ when result.RestsOnRounded => "It rests on rounded summaries, so it is approximate and proves nothing.",
        (true, Verdict.Holds, Arithmetic.Exact) => "Proved for the model, in exact arithmetic.",
        (true, Verdict.Holds, _) => "Proved for the summaries as computed in floating point, which are within rounding of the model's.",
        (true, Verdict.Fails, Arithmetic.Floating) => "Found for the summaries as computed in floating point.",
        (false, Verdict.Holds, Arithmetic.Exact) => "Computed in exact arithmetic.",
        (false, Verdict.Holds, _) => "Computed in floating point.",
        _ => null,
    };

    private static Phrase? Found(ForwardResult result) => result switch
    {
        { LowerBound: double low, UpperBound: double high } =>
            Phrase.Of($" The worst case lies between about {Numbers.Short(low)} and {Numbers.Bound(high)}."),
        { Upper: double upper, Confidence: double level } =>
            Phrase.Of(
                $" Allowing for the counts being samples, "
                + $"the error is at most {Numbers.Bound(upper)} at {Numbers.Level(level)} confidence."),
        _ => null,
    };

    private static Answer Range(ForwardResult[] results)
    {
        // Of equal errors, the one with a confidence bound.
        ForwardResult[] ranked = [.. results.OrderBy(result => result.Upper is null)];
        (ForwardResult worst, ForwardResult best) = (ranked.MaxBy(result => result.Error)!, ranked.MinBy(result => result.Error)!);
        static Phrase Says(ForwardResult result) => $"{result.Sequence:code} {Words.From(result.Precondition)} fails with probability "
            + $"up to {WithOdds(result.Error!.Value)}.{Found(result)}";
        Phrase sentence = results.Length == 1
            ? Says(worst)
            : Phrase.Of($"In the riskiest of {Words.Whole(results.Length)} cases, {Says(worst)} In the safest, {Says(best)}");
        ForwardResult weakest = results.OrderBy(result => !result.RestsOnRounded).ThenBy(result => result.Arithmetic).First();
        return new(Answer.Computed, "forward", sentence)
        {
            Figure = Numbers.Short(worst.Error!.Value),
            Label = "worst case",
            Caveat = Caveat(weakest),
        };
    }

    private static string WithOdds(double probability) =>
        Numbers.Short(probability) + (Words.Odds(probability) is string odds ? $" ({odds})" : "");

    private static string StatusOf(AnalysisResult result) => result.Verdict == Verdict.Holds ? Answer.Computed : result.Verdict.Word();

    private static Answer Backward(BackwardResult result)
    {
        int worst = result.Errors.Index().MaxBy(state => state.Item).Index;
        string least = result.Verdict == Verdict.Holds ? "" : "at least ";
        string Within(SafeStates level) => $"within {Numbers.Short(level.Epsilon)} from {least}{Words.Whole(level.States.Count)} of them";
        string levels = result.Safe.Count == 0 ? ""
            : $" Among {Numbers.Count(result.States.Count, "start state")}, the error is {Words.Some(result.Safe, Within, "; ", most: 4)}.";
        string state = result.States[worst].ToString();
        Phrase sentence = result.Verdict == Verdict.Holds
            ? Phrase.Of(
                $"{result.Sequence:code} is riskiest from {state:code}, where its error probability is {WithOdds(result.Errors[worst])}.")
            : Phrase.Of(
                $"The error probability of {result.Sequence:code} is at most {Numbers.Bound(result.Errors[worst])} from any state.");
        return new(StatusOf(result), "backward", $"{sentence}{levels}")
        {
            Figure = result.Verdict == Verdict.Holds ? Numbers.Short(result.Errors[worst]) : null,
            Label = "worst start",
        };
    }

    private static Answer Chain(ChainResult result)
    {
        ResultRow whole = ResultRow.Of(result);
        Phrase statement = Statement(whole.Sequence, result.Links[0].Precondition, result.Epsilon);

        // A broken link spoils the argument, and says nothing about its conclusion.
        return result.Verdict == Verdict.Fails
            ? new(result.Verdict.Word(), "proofs", $"The chain breaks, so it does not show that {statement}.")
            : Claim(result, "proofs", statement, Phrase.Of($" The chain has {Numbers.Count(result.Links.Count, "link")}."));
    }

    private static Answer Accelerate(AccelerateResult result)
    {
        string choices = string.Join(" | ", result.Choices);
        if (result is not { Verdict: Verdict.Holds, Epsilon: Fraction epsilon, Scale: Fraction scale })
        {
            string method = result.Chosen.Word();
            return new(result.Verdict.Word(), "proofs", $"No bound is proved for repeating {choices:code} by the method {method:code}.");
        }

        Phrase from = result.Precondition is string pre ? Words.From(pre)
            : result.Invariant is [] or ["true"] ? Words.From("true") : Phrase.Of($"from a start within the invariant");
        string formula = $"1 − {(scale == Fraction.One ? "" : $"{scale.ToExactText()} × ")}(1 − {epsilon.ToExactText()})^k";
        string order = result.IsAdaptive ? ", each picked on seeing the state,"
            : result.Choices.Count > 1 ? ", in any order that is fixed in advance," : "";
        Phrase rule = $"For every k, k rounds of {choices:code}{order} {from} fail with probability at most {formula:code}.";

        // The most rounds for which the bound still says something.
        if (result.Bounds.MaxBy(bound => bound.Bound < 0.99 ? bound.K : -1 - bound.K) is not CountBound example)
        {
            return new(result.Verdict.Word(), "proofs", rule);
        }

        (string shown, string rounds) = (Numbers.Bound(example.Bound), Numbers.Count(example.K, "round"));
        string truth = example.Worst is double worst ? $", and the true worst case is about {Numbers.Short(worst)}" : "";
        string worth = shown == "1" ? " A bound of 1 rules nothing out." : "";
        return new(result.Verdict.Word(), "proofs", $"{rule} After {rounds} the bound is {shown}{truth}.{worth}")
        {
            Figure = $"≤ {shown}",
            Label = $"after {rounds}",
        };
    }

    private static Answer Sensitivity(SensitivityResult result)
    {
        static Phrase? Top(string advice, IReadOnlyList<StateScore> scores) => scores is [{ Score: > 0 } top, ..]
            ? Phrase.Of($" {advice} {top.State.ToString():code} under {top.Condition:code}.")
            : null;
        Phrase? retrain = Top("Misperception adds most to the error in", result.Retrain);
        Phrase? collect = Top("More samples would help most in", result.Collect);
        string none = retrain is null && collect is null ? " No state is singled out." : "";
        return new(StatusOf(result), "sensitivity",
            $"What to improve for {result.Sequence:code} {Words.From(result.Precondition)}:{retrain}{collect}{none}");
    }
}
