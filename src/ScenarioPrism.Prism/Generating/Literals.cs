using System.Globalization;
using System.Numerics;
using Fractions;
using ScenarioPrism.Language;

namespace ScenarioPrism.Prism;

/// <summary>Writes values so that PRISM reads each with its type, as the nearest double, and under <c>-exact</c> exactly.</summary>
internal sealed class Literals
{
    // Longer terms of a ratio would overflow a double.
    private const int MostBits = 1_000;

    // The first number that the text can only come near, which rules out PRISM's exact engine.
    private SourcePosition? firstRounded;

    public static string Whole(int value) => value == int.MinValue ? "(-2147483647 - 1)" : value.ToText();

    public static string Of(Variable variable, int value) => variable.IsBool ? variable.Format(value) : Whole(value);

    /// <summary>Counts as they are, not reduced, so that a reader can find them in the table.</summary>
    public static string Ratio(BigInteger numerator, BigInteger denominator) => $"{Term(numerator)}/{Term(denominator)}";

    /// <summary>Refuses to give PRISM's exact engine the text written so far, if it would not compute with the numbers meant.</summary>
    public void RequireExact()
    {
        if (firstRounded is SourcePosition at)
        {
            throw new InputException(
                at,
                "PRISM's exact engine would round this number, or rescale these probabilities to sum to 1",
                "write numbers as ratios, such as 1/3, or leave out --exact");
        }
    }

    /// <summary>PRISM's exact engine would rescale probabilities that only come near to a sum of 1.</summary>
    public void NoteSum(IEnumerable<Fraction?> probabilities, SourcePosition at)
    {
        if (probabilities.Aggregate((sum, next) => sum + next) is Fraction total && total != Fraction.One)
        {
            firstRounded ??= at;
        }
    }

    /// <summary>The text of a value: a number, perhaps negative, or a quotient of two.</summary>
    public string Of(Value value, SourcePosition at)
    {
        if (value.Type != DataType.Double)
        {
            return value.Type == DataType.Int ? Whole(value.Whole) : value.ToString();
        }

        if (!double.IsFinite(value.Number))
        {
            firstRounded ??= at;
            return double.IsNaN(value.Number) ? "0/0" : value.Number > 0 ? "1/0" : "-1/0";
        }

        string shortest = value.Number.ToText().Replace("E+", "e", StringComparison.Ordinal).Replace('E', 'e');
        if (value.Exact is not Fraction exact || exact.Bits() > MostBits)
        {
            firstRounded ??= at;
            return AsDouble(shortest);
        }

        if (Rationals.TryParseDecimal(shortest, out Fraction spelled) && spelled == exact)
        {
            return AsDouble(shortest);
        }

        string text = exact.ToExactText();
        return text.Contains('/', StringComparison.Ordinal) ? Ratio(exact.Numerator, exact.Denominator) : AsDouble(text);
    }

    private static string AsDouble(string number) => number.AsSpan().ContainsAny('.', 'e') ? number : number + ".0";

    private static string Term(BigInteger whole) =>
        whole.ToString(CultureInfo.InvariantCulture) + (BigInteger.Abs(whole) > int.MaxValue ? ".0" : "");
}
