using System.Diagnostics;
using System.Globalization;
using System.Numerics;
using Fractions;

namespace ScenarioPrism.Certificates;

/// <summary>What the checker found.</summary>
/// <param name="Claim">What the certificate claims, in plain words that are built from its numbers.</param>
/// <param name="FailingStep">The first step that does not hold; null if all do.</param>
public sealed record CheckResult(string Claim, string? FailingStep)
{
    /// <summary>Whether the claim is proved for the summaries in the certificate.</summary>
    public bool IsProved => FailingStep is null;
}

/// <summary>
/// Checks a certificate with no solver and no search. An inequality x·a ≤ θ is taken as the row g = a − θ, so that it reads
/// x·g ≤ 0. If c ≤ Σ λ·g in every state, with no λ negative, then x·c ≤ 0 for every distribution x that meets the rows.
/// </summary>
public sealed class CertificateChecker
{
    private readonly Certificate certificate;
    private readonly IReadOnlyDictionary<string, CertifiedSummary> summaries;
    private readonly Algebra algebra;
    private readonly Vector zero;

    private CertificateChecker(Certificate certificate, IReadOnlyDictionary<string, CertifiedSummary> summaries)
    {
        this.certificate = certificate;
        this.summaries = summaries;
        algebra = new(certificate.States.Count, summaries);
        zero = new(new BigInteger[certificate.States.Count], BigInteger.One);
    }

    /// <summary>Whether the numbers in a certificate prove its claim.</summary>
    public static CheckResult Check(Certificate certificate)
    {
        ArgumentNullException.ThrowIfNull(certificate);
        return new(new ClaimText(certificate).ToString(), Recheck(certificate, certificate.Summaries, whole: true)?.Message);
    }

    /// <summary>
    /// The first step of a certificate's proof that fails with other summaries in place of its own; null if none does. Unless
    /// <paramref name="whole"/>, their rows and the point are not checked.
    /// </summary>
    internal static StepException? Recheck(Certificate certificate, IReadOnlyDictionary<string, CertifiedSummary> summaries, bool whole)
    {
        try
        {
            new CertificateChecker(certificate, summaries).CheckAll(whole);
            return null;
        }
        catch (StepException step)
        {
            return step;
        }
    }

    private static void Require(bool holds, string otherwise)
    {
        if (!holds)
        {
            throw new StepException(otherwise);
        }
    }

    private static string Nth(string what, int index) => string.Create(CultureInfo.InvariantCulture, $"{what} {index + 1}");

    private static bool IsProbability(Fraction value) => value.Numerator.Sign >= 0 && value.Numerator <= value.Denominator;

    private static Fraction Complement(Fraction value) => new(value.Denominator - value.Numerator, value.Denominator, normalize: false);

    private static BigInteger Sum(IEnumerable<BigInteger> values) => values.Aggregate(BigInteger.Zero, BigInteger.Add);

    private void CheckAll(bool whole)
    {
        Require(IsProbability(certificate.Epsilon), "epsilon is not between 0 and 1");

        if (whole)
        {
            // One assertion is about the numbers as they are. Every rule that joins several needs rows that sum to at most 1.
            CheckSummaries(mayRoundOver: certificate.Rule is Rule.Chain { Links.Length: 1 });
        }

        Vector[] start = Rows(certificate.Start);
        if (whole)
        {
            CheckPoint(start);
        }

        switch (certificate.Rule)
        {
            case Rule.Chain chain:
                CheckChain(chain, start);
                break;
            case Rule.Invariant invariant:
                CheckInvariant(invariant, start);
                break;
            case Rule.Rate rate:
                CheckRate(rate, start);
                break;
            default:
                throw new UnreachableException();
        }
    }

    private void CheckSummaries(bool mayRoundOver)
    {
        foreach ((string name, CertifiedSummary summary) in summaries)
        {
            BigInteger most = summary.Denominator + (mayRoundOver ? summary.Denominator / 500_000_000 : 0);
            for (int state = 0; state < summary.B.Count; state++)
            {
                BigInteger[] row = [.. summary.A[state], summary.B[state]];
                string what = $"{Nth("row", state)} of the summary {ClaimText.Name(name)}";
                Require(row.All(entry => entry.Sign >= 0), $"{what} has a negative entry");
                Require(Sum(row) <= most, $"{what} sums to more than 1");
            }
        }
    }

    private void CheckPoint(Vector[] start)
    {
        Vector point = algebra.Of(certificate.Point);
        Require(point.Entries.All(mass => mass.Sign >= 0) && Sum(point.Entries) == point.Denominator, "the point is not a distribution");
        int broken = Array.FindIndex(start, row => algebra.Dot(point.Entries, row.Entries).Sign > 0);
        Require(broken < 0, $"the point breaks {Nth("inequality", broken)} of the start, so the start may be empty");
    }

    private void CheckChain(Rule.Chain chain, Vector[] before)
    {
        (BigInteger survives, BigInteger outOf) = (1, 1);
        foreach ((int i, Link link) in chain.Links.Index())
        {
            Require(IsProbability(link.Epsilon), $"{Nth("link", i)}: epsilon is not between 0 and 1");
            Vector[] after = Rows(link.Post);
            CheckLink(link, before, after, Nth("link", i));
            before = after;
            (survives, outOf) =
                (algebra.Times(survives, Complement(link.Epsilon).Numerator), algebra.Times(outOf, link.Epsilon.Denominator));
        }

        Fraction claimed = Complement(certificate.Epsilon);
        Require(claimed.Numerator * outOf <= survives * claimed.Denominator, "epsilon is below the bound that the links prove");
    }

    private void CheckInvariant(Rule.Invariant rule, Vector[] start)
    {
        Vector[] invariant = Rows(rule.Entry.Post);
        CheckLink(rule.Entry, start, invariant, "from the start into the invariant");
        foreach ((int i, Link choice) in rule.Choices.Index())
        {
            CheckLink(choice, invariant, invariant, Nth("choice", i));
        }
    }

    private void CheckLink(Link link, Vector[] before, Vector[] after, string name)
    {
        // No probability is above 1, so that bound needs no proof.
        List<Vector> errors = Complement(link.Epsilon).IsZero ? [] : algebra.Pull(link.Sequence, [zero], withErrors: true);
        Require(Covers(link.Error, before, link.Epsilon, errors), $"{name}: the multipliers do not bound the error by epsilon");
        for (int i = 0; i < after.Length; i++)
        {
            Require(
                Covers(link.Keeps[i], before, Fraction.Zero, algebra.Pull(link.Sequence, [after[i]], withErrors: false)),
                $"{name}: the multipliers do not show that {Nth("inequality", i)} holds afterwards");
        }
    }

    // By induction, the errors of any k choices are at most 1 − (1 − ε)^k·(1 − u) for one of the vectors u.
    private void CheckRate(Rule.Rate rate, Vector[] start)
    {
        Require(IsProbability(rate.Scale), "the scale is not between 0 and 1");
        List<Vector> vectors = [.. rate.Vectors.Select(algebra.Of)];
        Require(vectors.Exists(vector => algebra.IsAtMost(zero, vector)), "every vector has a negative entry, so none covers k = 0");
        Require(Covers(rate.Start, start, Complement(rate.Scale), vectors), "the multipliers do not bound x·u by 1 - scale at the start");
        Vector epsilon = algebra.Constant(certificate.Epsilon);
        List<Vector> targets = [.. vectors.Select(vector => algebra.Add(epsilon, Complement(certificate.Epsilon), vector))];
        foreach ((int i, Word choice) in rate.Choices.Index())
        {
            Require(
                algebra.Pull(choice, vectors, withErrors: true)
                    .TrueForAll(pulled => targets.Exists(target => algebra.IsAtMost(pulled, target))),
                $"{Nth("choice", i)}: b + Au is not below epsilon + (1 - epsilon)u' for any of the vectors u'");
        }
    }

    // Whether x·vector ≤ bound for each of the vectors and every distribution x that meets the rows.
    private bool Covers(Multipliers multipliers, Vector[] rows, Fraction bound, List<Vector> vectors)
    {
        Require(multipliers.Lists.All(list => list.All(factor => factor.Numerator.Sign >= 0)), "a multiplier is negative");
        List<Vector> ceilings = [.. multipliers.Lists.Select(list =>
            list.Zip(rows).Aggregate(algebra.Constant(bound), (sum, term) => algebra.Add(sum, term.First, term.Second)))];
        return vectors.TrueForAll(vector => ceilings.Exists(ceiling => algebra.IsAtMost(vector, ceiling)));
    }

    private Vector[] Rows(IReadOnlyList<Inequality> set) => [.. set.Select(inequality => inequality.Errors.Aggregate(
        algebra.Add(algebra.Of(inequality.Weights), Fraction.MinusOne, algebra.Constant(inequality.Bound)),
        (row, term) => algebra.Add(row, term.Factor, ErrorsOf(term.Sequence))))];

    private Vector ErrorsOf(Word sequence)
    {
        Require(!sequence.HasChoice, "an inequality speaks of the error of a sequence with a choice");
        return algebra.Pull(sequence, [zero], withErrors: true)[0];
    }
}
