using Fractions;

namespace ScenarioPrism.Language.Tests;

public class BallTests
{
    [Fact]
    public void The_exact_value_lies_within_the_radius()
    {
        var random = new Random(1);
        (int bounded, int rounded) = (0, 0);
        for (int i = 0; i < 20_000; i++)
        {
            if (Draw(random, depth: random.Next(1, 5)) is ({ IsFinite: true } ball, Fraction exact))
            {
                Fraction miss = (Rationals.Exactly(ball.Mid) - exact).Abs();
                Assert.True(miss <= Rationals.Exactly(ball.Radius), $"{ball} misses {exact}");
                (bounded, rounded) = (bounded + 1, rounded + (miss.IsZero ? 0 : 1));
            }
        }

        // A radius that was always infinite, or numbers that never round, would pass too.
        Assert.True(bounded > 15_000 && rounded > 10_000, $"{bounded} bounded, {rounded} rounded");
    }

    private static (Ball Ball, Fraction? Exact) Draw(Random random, int depth)
    {
        if (depth == 0)
        {
            var number = new Fraction(random.Next(-30, 31), random.GetItems([1, 3, 10, 100, 1_000_000], 1)[0]);
            return (Ball.Of(Value.Of(number)), number);
        }

        ((Ball a, Fraction? x), (Ball b, Fraction? y)) = (Draw(random, depth - 1), Draw(random, random.Next(depth)));
        return random.Next(5) switch
        {
            0 => (Ball.Apply(Operator.Add, a, b), x + y),
            1 => (Ball.Apply(Operator.Subtract, a, b), x - y),
            2 => (Ball.Apply(Operator.Multiply, a, b), x * y),
            3 => (Ball.Apply(Operator.Divide, a, b), y is { IsZero: false } ? x / y : null),
            _ => (Ball.Pow(a, new Ball(3, 0)), x * x * x),
        };
    }
}
