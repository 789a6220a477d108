namespace ScenarioPrism;

/// <summary>The input is at fault, or is past a limit, so no answer can be given.</summary>
public class InputException : Exception
{
    /// <summary>One fault, with its place, cause and remedy.</summary>
    public InputException(SourcePosition at, string cause, string remedy)
        : this([new Diagnostic(at, cause, remedy)])
    {
    }

    internal InputException(IReadOnlyList<Diagnostic> diagnostics)
        : base(string.Join('\n', diagnostics)) => Diagnostics = diagnostics;

    /// <summary>Every fault found; at least one.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics { get; }
}
