using ScenarioPrism.Pipeline.Reporting;
using ScenarioPrism.Studies;

namespace ScenarioPrism.Pipeline;

/// <summary>Writes <c>report.html</c> for the results of one study, with its figures and tables as files beside it.</summary>
internal static class RunReport
{
    public static void Write(string folder, Session session, IReadOnlyList<AnalysisResult> results)
    {
        var files = new ReportFolder(session);
        var forward = new ForwardSection(files, results);
        ScenarioSpec[] used = ScenariosOf(session.Study, results);
        AnalysisResult[] claims = [.. results.Where(result => result.IsClaim)];
        Fields page = new Provenance(session, files, axes: []).Page();
        page["sweep"] = null;
        page["answers"] = Answers.Of(results).Select(answer => answer.ToFields());
        page["run"] = new Fields
        {
            ["states"] = Numbers.Count(session.States.Count, "start state"),
            ["claims"] = claims.Length,
            ["claims_open"] = claims.Count(claim => claim.Verdict != Verdict.Holds),
            ["claims_floating"] = claims.Count(claim => claim.Arithmetic == Arithmetic.Floating),
            ["forward"] = forward.Tables(),
            ["witnesses"] = forward.Witnesses(),
            ["backward"] = results.OfType<BackwardResult>().Select(result => BackwardSection.Of(files, result)).ToList(),
            ["proofs"] = new ProofSection(files).Of(results),
            ["perception"] = PerceptionSection.Of(session, files, used),
            ["confidence"] = forward.Confidence(),
            ["sensitivity"] = forward.Sensitivity(),
            ["crosscheck"] = new CrossCheckSection(session, used).Run(),
        };
        // Last, since the sections read perception and run the cross-check.
        page["warnings"] = WarningSection.Of(session.Study, session.Warnings.All);
        files.Write(folder, page);
    }

    // Those in the results' sequences. The others may never have been computed, and a report must not set off hours of work.
    private static ScenarioSpec[] ScenariosOf(Study study, IReadOnlyList<AnalysisResult> results)
    {
        HashSet<string> names = [.. results.Select(result => ResultRow.Of(result).Sequence).Distinct()
            .SelectMany(text => study.Questions.ReadSequence(TextNode.Of("sequence", text)).Sequence.Scenarios)];
        return [.. study.Scenarios.Where(scenario => names.Contains(scenario.Name))];
    }
}
