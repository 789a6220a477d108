namespace ScenarioPrism;

/// <summary>One fault in a user's input.</summary>
/// <param name="At">Where it is.</param>
/// <param name="Cause">What is wrong, in the study's own words.</param>
/// <param name="Remedy">What to do about it.</param>
public sealed record Diagnostic(SourcePosition At, string Cause, string Remedy)
{
    /// <summary>The place and cause, then the remedy on a line of its own.</summary>
    public override string ToString() => $"{(string.IsNullOrEmpty(At.File) ? "error" : At)}: {Cause}\n  fix: {Remedy}";
}
