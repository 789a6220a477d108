namespace ScenarioPrism;

/// <summary>How a command, or a point of a sweep, ended. Scripts rely on these.</summary>
public static class ExitCode
{
    /// <summary>It is done, and every claim holds.</summary>
    public const int Done = 0;

    /// <summary>Some claim fails, is vacuous or is unknown.</summary>
    public const int ClaimDoesNotHold = 1;

    /// <summary>The input is at fault, or is past a limit.</summary>
    public const int BadInput = 2;

    /// <summary>An outside program or the disk failed.</summary>
    public const int OutsideFailure = 3;

    /// <summary>A fault of this program.</summary>
    public const int Defect = 70;

    /// <summary>It was stopped.</summary>
    public const int Interrupted = 130;

    /// <summary>The code of a run with these results.</summary>
    public static int Of(IEnumerable<AnalysisResult> results) =>
        results.Any(result => result.IsClaim && result.Verdict != Verdict.Holds) ? ClaimDoesNotHold : Done;

    /// <summary>The code of a run that this fault stopped, and what to tell the user.</summary>
    public static (int Code, string Message) Explain(Exception fault) => fault switch
    {
        InputException => (BadInput, fault.Message),
        OutsideException => (OutsideFailure, fault.Message),
        IOException or UnauthorizedAccessException => (OutsideFailure, Unplaced(fault.Message, "check the permissions and the free space")),
        OutOfMemoryException => (BadInput, Unplaced("there is not enough memory", Product.MoreMemory)),
        _ => (Defect, $"error: this is a fault in {Product.Name} {Product.Version}; please report it with the study\n{fault}"),
    };

    private static string Unplaced(string cause, string remedy) => new Diagnostic(default, cause, remedy).ToString();
}
