namespace ScenarioPrism.Language;

/// <summary>An expression has no value, as on integer overflow. Whoever knows the state adds it with <see cref="In"/>.</summary>
internal sealed class EvaluationException(SourcePosition at, string cause, string remedy) : InputException(at, cause, remedy)
{
    /// <summary>The same fault with its circumstances, such as "in state (x=1)".</summary>
    public Diagnostic In(string circumstances) => Diagnostics[0] with { Cause = $"{Diagnostics[0].Cause} {circumstances}" };
}
