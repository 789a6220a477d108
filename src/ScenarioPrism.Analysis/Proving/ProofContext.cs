using ScenarioPrism.Summaries;

namespace ScenarioPrism.Analysis;

/// <summary>What one claim is settled with.</summary>
/// <param name="States">The boundary states.</param>
/// <param name="Basis">Its numbers.</param>
/// <param name="Sequences">Every sequence that it speaks of.</param>
/// <param name="IsRounded">Whether one of them rests on a summary marked <c>rounded</c>.</param>
/// <param name="Solver">Who decides its obligations.</param>
/// <param name="Work">The limits and the cancellation.</param>
internal sealed record ProofContext(
    StateSpace States, Basis Basis, IReadOnlyList<Sequence> Sequences, bool IsRounded, Solver Solver, WorkContext Work)
{
    /// <summary>The margin that a search must leave, so that both the proof and its certificate pass.</summary>
    public double Rounding =>
        Basis is RationalBasis { Margin.IsZero: true, IsCheckable: true } ? 0 : Basis.Source.Margin.ToNearest();

    /// <summary>
    /// Completes a result: what it rests on, and its evidence. This is the one place where a claim comes to be called proved.
    /// </summary>
    /// <param name="result">The result, with the verdict that the obligations gave.</param>
    /// <param name="obligations">What was put to the solver.</param>
    /// <param name="write">Writes the certificate. It is called only for a claim that holds, and only when someone asks.</param>
    public T Conclude<T>(T result, IReadOnlyList<Obligation> obligations, Func<CertificateWriter, string> write)
        where T : AnalysisResult
    {
        bool holds = result.Verdict == Verdict.Holds;
        var certifier = new Certifier(this);
        string? obstacle = !holds ? null : IsRounded ? Reasons.Rounded : certifier.KnownObstacle;
        var evidence = new Evidence(
            new(() => holds && obstacle is null ? certifier.Certify(write) : new(null, obstacle)),
            new(() => [.. obligations.Select((obligation, i) => obligation.Export(i + 1))]));
        return (T)(result with
        {
            Verdict = holds && IsRounded ? Verdict.Unknown : result.Verdict,
            Reason = Reasons.Join(result.Reason, obstacle, Basis.Caveat),
            Arithmetic = Basis.Arithmetic,
            RestsOnRounded = IsRounded,
            Evidence = new(evidence),
        });
    }
}
