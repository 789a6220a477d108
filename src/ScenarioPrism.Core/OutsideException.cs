namespace ScenarioPrism;

/// <summary>An outside program is missing, failed or timed out, or a file could not be written. The input may well be sound.</summary>
public sealed class OutsideException : Exception
{
    /// <summary>A failure, with its cause and remedy.</summary>
    public OutsideException(string cause, string remedy, Exception? inner = null)
        : base(new Diagnostic(default, cause, remedy).ToString(), inner)
    {
    }
}
