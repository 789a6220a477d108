using ScenarioPrism.Summaries;

namespace ScenarioPrism.Analysis;

/// <summary>What one claim is settled with.</summary>
internal sealed record Setting(StateSpace States, Basis Basis, bool IsRounded, Solver Solver, WorkContext Work)
{
    /// <summary>
    /// Completes a result: what it rests on, and its evidence. This is the one place where a claim comes to be called proved.
    /// </summary>
    /// <param name="result">The result, with the verdict that the obligations gave.</param>
    /// <param name="obligations">What was put to the solver.</param>
    /// <param name="certify">Writes the certificate. It is called only for a claim that holds, and only when someone asks.</param>
    public T Conclude<T>(T result, IReadOnlyList<Obligation> obligations, Func<CertificateWriter, string> certify)
        where T : AnalysisResult
    {
        bool holds = result.Verdict == Verdict.Holds;
        CertificateWriter? writer = holds && !IsRounded ? CertificateWriter.For(Basis, States) : null;
        string? caveat = !holds || writer is not null ? null : IsRounded ? Reasons.Rounded
            : Basis is RationalBasis { HasAdversary: true } ? Reasons.NoCertificateForAdversary : Reasons.NoCertificate;
        var evidence = new Evidence(
            writer is null ? null : new(() => certify(writer)),
            new(() => [.. obligations.Select((obligation, i) => obligation.Export(i + 1))]));
        return (T)(result with
        {
            Verdict = holds && IsRounded ? Verdict.Unknown : result.Verdict,
            Reason = Reasons.Join(result.Reason, caveat, Basis.Caveat),
            Arithmetic = Basis.Arithmetic,
            RestsOnRounded = IsRounded,
            Evidence = new(evidence),
        });
    }
}
