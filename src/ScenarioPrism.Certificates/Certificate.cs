using System.Numerics;
using Fractions;

namespace ScenarioPrism.Certificates;

/// <summary>
/// A claim about some scenario summaries, and the numbers that prove it. Only <see cref="CertificateChecker"/> says whether they do.
/// </summary>
public sealed class Certificate
{
    internal const string FormatName = "scenario-prism-certificate";
    internal const int FormatVersion = 1;

    /// <summary>The most scenarios in one order of a sequence.</summary>
    internal const int LongestSequence = 10_000;

    /// <summary>The most levels of rows, repeats and choices in a sequence.</summary>
    internal const int DeepestSequence = 300;

    internal const int MostCharacters = 64 << 20;

    internal Certificate()
    {
    }

    /// <summary>The claimed bound: for a whole sequence, or for one scenario more.</summary>
    public Fraction Epsilon { get; internal init; }

    /// <summary>
    /// Whether it calls its summaries the study's own (<c>exact</c>), and not doubles within rounding of them (<c>floating</c>).
    /// </summary>
    public bool IsExact { get; internal init; }

    /// <summary>The names of the state variables.</summary>
    public IReadOnlyList<string> Variables { get; internal init; } = [];

    /// <summary>
    /// The boundary states, in the order of every row and column: a value for each variable, with 0 and 1 for false and true.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<int>> States { get; internal init; } = [];

    /// <summary>The scenarios that the claim is about, by name.</summary>
    public IReadOnlyDictionary<string, CertifiedSummary> Summaries { get; internal init; } = new Dictionary<string, CertifiedSummary>();

    internal IReadOnlyList<Inequality> Start { get; init; } = [];

    /// <summary>A distribution that meets <see cref="Start"/>.</summary>
    internal Fraction[] Point { get; init; } = [];

    internal Rule Rule { get; init; } = new Rule.Chain([]);

    /// <summary>Reads the JSON text of a certificate.</summary>
    /// <exception cref="CertificateFormatException">It is not one.</exception>
    public static Certificate Parse(string json) => CertificateReader.Read(json);
}

/// <summary>A scenario's A and b, as whole numbers over one denominator.</summary>
public sealed class CertifiedSummary
{
    internal CertifiedSummary(BigInteger[][] a, BigInteger[] b, BigInteger denominator) => (A, B, Denominator) = (a, b, denominator);

    /// <summary>The numerators of A, a row for each start state.</summary>
    public IReadOnlyList<IReadOnlyList<BigInteger>> A { get; }

    /// <summary>The numerators of b.</summary>
    public IReadOnlyList<BigInteger> B { get; }

    /// <summary>The denominator, which is positive.</summary>
    public BigInteger Denominator { get; }
}
