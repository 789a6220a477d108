using ScenarioPrism.Pipeline.Reporting;
using ScenarioPrism.Studies;

namespace ScenarioPrism.Pipeline;

/// <summary>Writes <c>report.html</c> for the points of a sweep that have finished so far.</summary>
internal static class SweepReport
{
    private const int MostFailures = 20;

    /// <summary>Of <paramref name="baseSession"/> it takes the provenance only.</summary>
    public static void Write(
        string folder, Session baseSession, IReadOnlyList<SweepAxis> axes, IReadOnlyList<SweepPoint> finished, long pointsInAll)
    {
        var files = new ReportFolder(baseSession);
        List<SweptQuestion> questions = SweptQuestion.Of(finished);
        SweepPoint[] failed = [.. finished.Where(point => point.Failure is not null)];
        string At(SweepPoint point) => string.Join(", ", axes.Select((axis, i) => $"{axis.Name}={point.Values[i]}"));
        (List<Fields> figures, int leftOut) = new SweepFigures(files, axes).Of(questions);
        Fields page = new Provenance(baseSession, files, axes).Page();
        page["run"] = null;
        page["answers"] = AnswersTo(questions, At).Select(answer => answer.ToFields());
        page["sweep"] = new Fields
        {
            ["axes"] = axes.Select(axis => axis.Name),
            ["points"] = Numbers.Count(pointsInAll, "point"),
            ["failed"] = failed.Length,
            ["unfinished"] = pointsInAll - finished.Count,
            ["figures"] = figures,
            ["figures_left_out"] = leftOut,
            ["ranges"] = files.Table(
                Topic.Sweep,
                $"The least and the greatest error probability over the finished points",
                ["sequence", "from", "least", "greatest"],
                questions.Where(question => question.Worst is not null).Select(question => Range(question, At))),
            ["failures"] = files.Table(
                Topic.Sweep,
                $"The points that failed",
                ["point", "cause"],
                failed.Select(point => (Cell[])[Cell.Code(At(point)), new(point.Failure!)]),
                MostFailures),
        };
        files.Write(folder, page);
    }

    private static Cell[] Range(SweptQuestion question, Func<SweepPoint, string> at)
    {
        Cell End(SweptResult end) => Cell.Number(Numbers.Short(end.Row.Error!.Value)) with { Note = at(end.Point) };
        return
        [
            Cell.Code(question.First.Sequence) with { Note = question.First.Kind == "forward" ? null : question.First.Kind },
            Cell.Code(question.First.Precondition ?? (question.First.Kind == "backward" ? "the worst state" : "the invariant")),
            End(question.Results.Where(result => result.Row.Error is not null).MinBy(result => result.Row.Error)!),
            End(question.Worst!),
        ];
    }

    private static IEnumerable<Answer> AnswersTo(List<SweptQuestion> questions, Func<SweepPoint, string> at)
    {
        foreach (SweptQuestion question in questions.Where(question => question.IsClaim || question.Open.Length > 0)
            .OrderBy(q => q.Open.Length == 0))
        {
            yield return Verdicts(question, at);
        }

        SweptQuestion[] measured = [.. questions.Where(question => question.Worst is not null)];
        if (measured.OrderBy(question => question.First.Kind != "forward").ThenByDescending(q => q.Worst!.Row.Error)
            .FirstOrDefault() is { } riskiest)
        {
            SweptResult worst = riskiest.Worst!;
            string error = Numbers.Short(worst.Row.Error!.Value);
            SweptResult best = riskiest.Results.Where(result => result.Row.Error is not null).MinBy(result => result.Row.Error)!;
            Phrase least = $"At {at(best.Point):code} that falls to {Numbers.Short(best.Row.Error!.Value)}.";
            Phrase sentence =
                $"The riskiest {worst.Row.Kind} result is {riskiest.Name} at {at(worst.Point):code}, with an error of {error}.";
            yield return new(Answer.Computed, "sweep", $"{sentence} {(best.Row.Error < worst.Row.Error ? least : null)}")
            {
                Figure = error,
                Label = "worst point",
                Caveat = $"Only the finished points are covered, and nothing between them. {riskiest.Standing}",
            };
        }
    }

    private static Answer Verdicts(SweptQuestion question, Func<SweepPoint, string> at)
    {
        string points = Numbers.Count(question.Results.Count, "finished point");
        Phrase what = $"The {question.First.Kind} {(question.IsClaim ? "claim" : "question")} about {question.Name}";
        if (question.Open.OrderBy(result => result.Row.Verdict != Verdict.Fails.Word()).FirstOrDefault() is not { } first)
        {
            return new(Verdict.Holds.Word(), "sweep", $"{what} holds at {(question.Results.Count > 1 ? "each of " : "")}{points}.")
            {
                Caveat = question.Standing,
            };
        }

        string counts = string.Join(", ", question.Open.CountBy(result => result.Row.Verdict).Select(group =>
            $"{(group.Key == Verdict.Fails.Word() ? "" : "is ")}{group.Key} at {Words.Whole(group.Value)}"));
        Phrase sentence = $"{what} {counts} of {points}, such as {at(first.Point):code}.";
        return new(first.Row.Verdict, "sweep", sentence) { Caveat = first.Row.Reason };
    }
}
