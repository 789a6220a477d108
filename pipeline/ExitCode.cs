namespace ScenarioPrism.Pipeline;

/// <summary>Scripts rely on these.</summary>
internal static class ExitCode
{
    public const int Done = 0;
    public const int ClaimDoesNotHold = 1;
    public const int BadInput = 2;
    public const int OutsideFailure = 3;

    /// <summary>A fault of this program.</summary>
    public const int Defect = 70;

    public const int Interrupted = 130;

    public static int Of(IEnumerable<AnalysisResult> results) =>
        results.Any(result => result.IsClaim && result.Verdict != Verdict.Holds) ? ClaimDoesNotHold : Done;
}
