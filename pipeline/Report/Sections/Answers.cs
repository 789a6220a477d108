using System.Diagnostics;
using Fractions;

namespace ScenarioPrism.Pipeline.Reporting;

/// <summary>Results in plain words. Only a claim that holds is stated as a fact; any other is quoted, with what became of it.</summary>
internal static class Answers
{
    /// <summary>Claims first, and of them those that do not hold. The plain numbers of <c>forward</c> are summed up in one answer.</summary>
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

    private static Answer One(AnalysisResult result) => (result switch
    {
        ForwardResult { AtMost: Fraction bound } r => Claim(r, "forward", Statement(r.Sequence, r.Precondition, bound), Found(r)) with
        {
            Figure = r.Error is double error ? Numbers.Short(error) : null,
            Label = "worst case",
        },
        ForwardResult r => new(r.Verdict.Word(), "forward", $"There is no figure for {r.Sequence:code} {Words.From(r.Precondition)}.{Found(r)}"),
        BackwardResult r => Backward(r),
        AssertResult r => Claim(r, "proofs", Statement(r), null),
        ChainResult r => Chain(r),
        AccelerateResult r => Accelerate(r),
        SensitivityResult r => Sensitivity(r),
        _ => throw new UnreachableException(),
    })
    with
    { Caveat = Caveat(result) };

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
            Phrase.Of($" Allowing for the counts being samples, the error is at most {Numbers.Bound(upper)} at {Words.Level(level)} confidence."),
        _ => null,
    };

    private static Answer Range(ForwardResult[] results)
    {
        ForwardResult worst = results.OrderBy(result => result.Upper is null).MaxBy(result => result.Error)!;
        ForwardResult best = results.MinBy(result => result.Error)!;
        static Phrase Says(ForwardResult result) =>
            $"{result.Sequence:code} {Words.From(result.Precondition)}, which fails with probability up to {WithOdds(result.Error!.Value)}";
        Phrase sentence = results.Length == 1
            ? Phrase.Of($"The case computed is {Says(worst)}.{Found(worst)}")
            : Phrase.Of($"The riskiest of the {Words.Whole(results.Length)} cases computed is {Says(worst)}.{Found(worst)} The safest is {Says(best)}.");
        ForwardResult weakest = results.OrderBy(result => !result.RestsOnRounded).ThenBy(result => result.Arithmetic).First();
        return new(Answer.Computed, "forward", sentence) { Figure = Numbers.Short(worst.Error!.Value), Label = "worst case", Caveat = Caveat(weakest) };
    }

    private static string WithOdds(double probability) => Numbers.Short(probability) + (Words.Odds(probability) is string odds ? $" ({odds})" : "");

    private static string StatusOf(AnalysisResult result) => result.Verdict == Verdict.Holds ? Answer.Computed : result.Verdict.Word();

    private static Answer Backward(BackwardResult result)
    {
        int worst = result.Errors.Index().MaxBy(state => state.Item).Index;
        string least = result.Verdict == Verdict.Holds ? "" : "at least ";
        string levels = result.Safe.Count == 0 ? "" : $" Of {Numbers.Count(result.States.Count, "start state")}, it stays "
            + $"{Words.Some(result.Safe, level => $"within {Numbers.Short(level.Epsilon)} from {least}{Words.Whole(level.States.Count)}", most: 4)}.";
        string state = result.States[worst].ToString();
        Phrase sentence = result.Verdict == Verdict.Holds
            ? Phrase.Of($"{result.Sequence:code} is riskiest from {state:code}, where its error probability is {WithOdds(result.Errors[worst])}.")
            : Phrase.Of($"The error probability of {result.Sequence:code} is at most {Numbers.Bound(result.Errors[worst])} from any state.");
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
        if (result.Verdict != Verdict.Holds || result.Bounds.MaxBy(bound => bound.K) is not CountBound last)
        {
            return new(result.Verdict.Word(), "proofs", result.Theorem is string theorem && result.Verdict == Verdict.Holds
                ? Phrase.Of($"{theorem}")
                : Phrase.Of($"No bound is proved for repeating {choices:code} by the method {result.Chosen.Word():code}."));
        }

        Phrase from = result.Precondition is string pre ? Words.From(pre)
            : result.Invariant is [] or ["true"] ? Words.From("true") : Phrase.Of($"from a start within the invariant");
        string order = result.Choices.Count > 1 ? ", in any order," : "";
        string truth = last.Worst is double worst ? $" The true worst case is {Numbers.Short(worst)}." : "";
        string worth = last.Bound >= 1 ? " A bound of 1 rules nothing out." : "";
        Phrase repeats = $"Any number of rounds of {choices:code}{order} {from} has a bound.";
        return new(result.Verdict.Word(), "proofs", $"{repeats} For k = {Words.Whole(last.K)} the error is at most {Numbers.Bound(last.Bound)}.{worth}{truth}")
        {
            Figure = $"≤ {Numbers.Bound(last.Bound)}",
            Label = $"after {Numbers.Count(last.K, "round")}",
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
        return new(StatusOf(result), "sensitivity", $"What to improve for {result.Sequence:code} {Words.From(result.Precondition)}:{retrain}{collect}{none}");
    }
}
