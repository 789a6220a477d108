using Fractions;
using ScenarioPrism.Language;

namespace ScenarioPrism.Studies;

/// <summary>Reads a list whose items are constant expressions or exact ranges: <c>first:step:last</c>, or <c>first:last</c>.</summary>
internal static class ValueList
{
    public static List<(Value Value, SourcePosition At)> Read(Node node, StudyBinder binder)
    {
        List<(Value, SourcePosition)> values = [];
        foreach (Node item in node.Items)
        {
            values.AddRange(ReadItem(item.AsText("a value, or a range such as \"0:0.1:1\""), binder).Select(value => (value, item.At)));
            binder.Limits.Check(Limit.SweepPoints, values.Count, node.At, "this list");
        }

        return values.Count > 0 ? values : throw node.Expected("at least one value");
    }

    /// <summary>The values as numbers, each passed through <paramref name="check"/>.</summary>
    public static List<T> Read<T>(Node node, StudyBinder binder, Func<Fraction, SourcePosition, T> check) =>
        [.. Read(node, binder).Select(item => item.Value is { Type: not DataType.Bool, Exact: Fraction number }
            ? check(number, item.At)
            : throw new InputException(item.At, $"{item.Value} is not an exact number", "write a decimal or a quotient"))];

    private static IEnumerable<Value> ReadItem(TextNode text, StudyBinder binder)
    {
        var tokens = new TokenStream(text.Source, binder.Limits);
        var parser = new ExpressionParser(tokens, binder.Limits);
        List<Syntax> parts = [parser.Parse()];
        while (parts.Count < 3 && tokens.TryTake(":"))
        {
            parts.Add(parser.Parse());
        }

        tokens.ExpectEnd("the end of the value, or of first:step:last");
        if (parts is [Syntax only])
        {
            return [binder.ValueOf(only)];
        }

        (Fraction first, Fraction last) = (binder.Exact(parts[0]), binder.Exact(parts[^1]));
        Fraction step = parts.Count == 3 ? binder.Exact(parts[1]) : Fraction.One;
        double count = step.IsZero ? 0 : (double)((last - first) / step).Floor() + 1;

        // Python and NumPy put the step last. Read our way, such a range has one value or none.
        if (count <= 1 && parts.Count == 3 && !last.IsZero && (step - first) / last >= Fraction.One
            && (first != last || parts.All(part => part is Syntax.Number)))
        {
            string[] ends = text.Text.Split(':', StringSplitOptions.TrimEntries);
            throw new InputException(
                text.At,
                $"the range {text.Text} has {(count == 1 ? "only one value" : "no values")}, since the step stands in the middle",
                $"did you mean {ends[0]}:{ends[^1]}:{ends[^2]}? Write first:step:last, or a single value by itself");
        }

        binder.Limits.Check(Limit.SweepPoints, count, text.At, "this range");
        binder.CountNodes((long)Math.Max(count, 0), text.At);
        return count > 0
            ? Enumerable.Range(0, (int)count).Select(i => Value.Of(first + (i * step)))
            : throw new InputException(
                text.At, $"the range {text.Text} has no values", "write first:step:last, with the step in the middle and towards the last");
    }
}
