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

    /// <summary>The first number that the text can only come near, which rules out PRISM's exact engine.</summary>
    public SourcePosition? FirstRounded { get; private set; }

    public static string Whole(int value) => value == int.MinValue ? "(-2147483647 - 1)" : value.ToText();

    public static string Of(Variable variable, int value) => variable.IsBool ? variable.Format(value) : Whole(value);

    /// <summary>Counts as they are, not reduced, so that a reader can find them in the table.</summary>
    public static string Ratio(BigInteger numerator, BigInteger denominator) => $"{Term(numerator)}/{Term(denominator)}";

    public void NoteRounded(SourcePosition at) => FirstRounded ??= at;

    /// <summary>The text of a value: a number, perhaps negative, or a quotient of two.</summary>
    public string Of(Value value, SourcePosition at)
    {
        if (value.Type != DataType.Double)
        {
            return value.Type == DataType.Int ? Whole(value.Whole) : value.ToString();
        }

        if (!double.IsFinite(value.Number))
        {
            NoteRounded(at);
            return double.IsNaN(value.Number) ? "0/0" : value.Number > 0 ? "1/0" : "-1/0";
        }

        string shortest = value.Number.ToText().Replace("E+", "e", StringComparison.Ordinal).Replace('E', 'e');
        if (value.Exact is not Fraction exact || exact.Bits() > MostBits)
        {
            NoteRounded(at);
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
