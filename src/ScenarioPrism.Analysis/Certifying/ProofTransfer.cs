using System.Numerics;
using Fractions;
using ScenarioPrism.Certificates;
using ScenarioPrism.Summaries;

namespace ScenarioPrism.Analysis;

/// <summary>
/// Checks a certificate's proof again on a study's own summaries. That its summaries are near those is not enough: over a
/// billion scenarios a difference of 1e-9 is the whole answer.
/// </summary>
internal static class ProofTransfer
{
    // Above the rounding of a summary in doubles, and far under the margin with which a claim about one was proved.
    private static readonly Fraction Nudge = new(1, 100_000_000_000);

    /// <summary>Why the proof does not carry over to the study, as a clause; null if it does.</summary>
    public static string? FailingStep(Certificate certificate, ScenarioSet scenarios)
    {
        string[] names = [.. certificate.Summaries.Keys];
        ExactSummary?[] exact = Array.ConvertAll(names, name => scenarios[name].SummarizeExactly(required: false));
        StepException? step = exact.Contains(null) ? null : Recheck(certificate, names, exact!, whole: true);
        if (exact.Contains(null) || step is { IsTooLong: true })
        {
            step = InDoubles(certificate, names, Array.ConvertAll(names, name => ExactSummary.Of(scenarios[name].Summarize())));
        }

        return step is null ? null : $"the certificate's summaries are only near the study's, and with the study's own, {step.Message}";
    }

    private static StepException? InDoubles(Certificate certificate, string[] names, ExactSummary[] doubles)
    {
        // A rate is about every k, so it must not gain by what rounding lets leak from a row.
        doubles = certificate.Rule is Rule.Rate ? Array.ConvertAll(doubles, Filled) : doubles;

        // Doubles can put a start just outside a constraint on errors that it meets, so the errors are moved the other way too.
        IEnumerable<int> signs = certificate.Start.SelectMany(row => row.Errors).Select(term => term.Factor.Numerator.Sign).Distinct();
        return Recheck(certificate, names, doubles, whole: true) ?? signs
            .Select(sign => Array.ConvertAll(doubles, summary => ScaledErrors(summary, 1 - (sign * Nudge))))
            .Select(nudged => Recheck(certificate, names, nudged, whole: false))
            .FirstOrDefault(step => step is not null);
    }

    private static StepException? Recheck(Certificate certificate, string[] names, ExactSummary[] summaries, bool whole)
    {
        CertifiedSummary Certified(ExactSummary summary)
        {
            summary = !whole || certificate.Rule is Rule.Chain { Links.Length: 1 } ? summary : summary.Trimmed();
            return new([.. summary.A.Chunk(summary.Size)], summary.B, summary.Denominator);
        }

        return CertificateChecker.Recheck(certificate, names.Zip(summaries.Select(Certified)).ToDictionary(), whole);
    }

    // The largest entry of A in each row takes what the row lacks, or gives up what it has too much.
    private static ExactSummary Filled(ExactSummary summary)
    {
        BigInteger[] a = [.. summary.A];
        for (int row = 0; row < summary.Size; row++)
        {
            int largest = Enumerable.Range(row * summary.Size, summary.Size).MaxBy(entry => a[entry]);
            a[largest] += a[largest].IsZero ? 0 : BigInteger.Max(-a[largest], summary.Lack(row));
        }

        return summary with { A = a };
    }

    private static ExactSummary ScaledErrors(ExactSummary summary, Fraction factor) => new(
        Array.ConvertAll(summary.A, entry => entry * factor.Denominator),
        Array.ConvertAll(summary.B, entry => entry * factor.Numerator),
        summary.Denominator * factor.Denominator);
}
