using System.Globalization;
using System.Numerics;
using CsCheck;
using Fractions;

namespace ScenarioPrism.Tests;

public class RationalsTests
{
    [Theory]
    [InlineData("0.1", 1, 10)]
    [InlineData("-.5", -1, 2)]
    [InlineData("3.000e+00", 3, 1)]
    [InlineData("25E-3", 1, 40)]
    [InlineData("0.169999999999999", 169999999999999, 1000000000000000)]
    public void A_decimal_is_read_exactly(string text, long numerator, long denominator)
    {
        Assert.True(Rationals.TryParseDecimal(text, out Fraction value));
        Assert.Equal(new Fraction(numerator, denominator), value);
    }

    [Theory]
    [InlineData("")]
    [InlineData(".")]
    [InlineData(".-5")]
    [InlineData("1,5")]
    [InlineData("1e")]
    [InlineData("1e999999999")]
    [InlineData("NaN")]
    public void What_is_no_decimal_is_refused(string text) => Assert.False(Rationals.TryParseDecimal(text, out _));

    [Fact]
    public void The_nearest_double_is_the_one_that_the_runtime_parses() =>
        Gen.Select(Gen.Long, Gen.ULong, Gen.Int[-300, 250]).Sample(
            (high, low, exponent) =>
            {
                string text = string.Create(CultureInfo.InvariantCulture, $"{high}.{low}e{exponent}");
                return Rationals.TryParseDecimal(text, out Fraction value)
                    && value.ToNearest() == double.Parse(text, CultureInfo.InvariantCulture);
            },
            seed: "0N0XIzNsQ0O2",
            iter: 500,
            threads: 1);

    [Theory]
    [InlineData(0.1, 3602879701896397, 55)]
    [InlineData(-0.75, -3, 2)]
    [InlineData(double.Epsilon, 1, 1074)]
    public void A_double_is_a_fraction_over_a_power_of_two(double value, long numerator, int exponent)
    {
        Assert.Equal(new Fraction(numerator, BigInteger.One << exponent), Rationals.Exactly(value));
        Assert.Equal(value, Rationals.Exactly(value).ToNearest());
    }

    [Theory]
    [InlineData(17, 100, "0.17")]
    [InlineData(-1, 8, "-0.125")]
    [InlineData(5, 2, "2.5")]
    [InlineData(1, 3, "1/3")]
    [InlineData(7, 1, "7")]
    public void Exact_text_is_a_decimal_where_there_is_one(int numerator, int denominator, string text) =>
        Assert.Equal(text, new Fraction(numerator, denominator).ToExactText());
}
