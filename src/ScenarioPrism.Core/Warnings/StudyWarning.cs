namespace ScenarioPrism;

/// <summary>Something that stops no answer, but that its reader must know: mostly a trap, in which a legal study misleads.</summary>
/// <param name="Code">Its kind, such as <c>bursts</c>. A code never changes, and a study can name it under <c>accept</c>.</param>
/// <param name="At">Where it is; its file is null if it has no place.</param>
/// <param name="Cause">What was found.</param>
/// <param name="Remedy">What to do about it.</param>
public sealed record StudyWarning(string Code, SourcePosition At, string Cause, string Remedy)
{
    /// <summary>Whether the study says that it was meant.</summary>
    public bool IsAccepted { get; init; }

    /// <summary>The place and cause, then the remedy on a line of its own.</summary>
    public string Text => $"{(string.IsNullOrEmpty(At.File) ? "" : $"{At}: ")}{Cause}\n  fix: {Remedy}";

    /// <summary>The code in brackets, then the text.</summary>
    public override string ToString() => $"[{Code}] {Text}";
}
