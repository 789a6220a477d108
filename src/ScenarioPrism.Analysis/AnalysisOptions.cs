namespace ScenarioPrism.Analysis;

internal sealed record AnalysisOptions
{
    /// <summary>Who decides proofs.</summary>
    public Solver Solver { get; init; }

    /// <summary>Rational arithmetic throughout, however dear; where it is impossible, a refusal.</summary>
    public bool Exact { get; init; }

    /// <summary>
    /// Whether certificates are wanted. A <c>forward</c> that claims nothing then gets one too, for a bound just above its value.
    /// </summary>
    public bool Certify { get; init; }
}
