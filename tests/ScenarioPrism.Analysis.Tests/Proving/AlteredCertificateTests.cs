using System.Text.Json.Nodes;
using Fractions;
using ScenarioPrism.Certificates;
using static ScenarioPrism.Analysis.Tests.Make;

namespace ScenarioPrism.Analysis.Tests;

public class AlteredCertificateTests
{
    private const int LongestOrder = 4;

    [Fact]
    public void An_altered_certificate_is_accepted_only_if_its_claim_is_still_true()
    {
        var random = new Random(5);
        Analyzer analyzer = Over(TwoState, Given("0.1 0.8 0.1", "0.5 0.3 0.2"));
        AccelerateQuestion question = Choose(AccelerationMethod.Best, "a b", 3) with { Pre = Spread };
        Triple link = Claim(Spread, One("a"), Spread, "0.17");
        (int accepted, int rejected) = (0, 0);
        foreach (AnalysisResult result in (AnalysisResult[])
            [analyzer.Assert(link), analyzer.Chain([link, link]), analyzer.Accelerate(question with { Method = AccelerationMethod.Rate }),
                analyzer.Accelerate(question), analyzer.Accelerate(question with { Method = AccelerationMethod.Grid, Pre = null })])
        {
            for (int trial = 0; trial < 200; trial++)
            {
                JsonNode root = JsonNode.Parse(result.Certificate!)!;
                for (int changes = random.Next(1, 4); changes > 0; changes--)
                {
                    Alter(root, random);
                }

                bool isProved = CertificateChecker.Check(Certificate.Parse(root.ToJsonString())).IsProved;
                Assert.True(!isProved || IsTrue(root), root.ToJsonString());
                (accepted, rejected) = isProved ? (accepted + 1, rejected) : (accepted, rejected + 1);
            }
        }

        Assert.True(accepted > 50 && rejected > 50);
    }

    private static Fraction Value(JsonNode? node) => Fraction.FromString((string)node!, System.Globalization.CultureInfo.InvariantCulture);

    private static IEnumerable<JsonNode> NumbersIn(JsonNode? node) => node switch
    {
        JsonObject members => members.Where(member => member.Key != "denominator").SelectMany(member => NumbersIn(member.Value)),
        JsonArray items => items.SelectMany(NumbersIn),
        JsonValue value when value.TryGetValue(out string? text) && char.IsDigit(text[^1]) => [value],
        _ => [],
    };

    private static void Alter(JsonNode root, Random random)
    {
        JsonNode[] numbers = [.. NumbersIn(root)];
        JsonNode number = numbers[random.Next(numbers.Length)];
        Fraction step = number.GetPath().StartsWith("$.summaries", StringComparison.Ordinal) ? 1 : Fraction.Pow(10, -random.Next(3));
        number.ReplaceWith(JsonValue.Create((Value(number) + (step * random.Next(-2, 3))).ToRatioText()));
    }

    // With two states, the start is an interval of x₁, and what a claim says is linear along it: its ends are the worst.
    private static bool IsTrue(JsonNode root)
    {
        Fraction[] Row(JsonNode? inequality) => [.. Enumerable.Range(0, 2).Select(state => inequality!["errors"]!.AsArray().Aggregate(
            Value(inequality["weights"]![state]) - Value(inequality["bound"]),
            (sum, term) => sum + (Value(term!["factor"]) * Run(root, [1 - state, state], [(string)term["sequence"]!]).Error)))];
        bool IsIn(Fraction[] x, JsonNode? set) => set!.AsArray().Select(Row).All(row => (x[0] * row[0]) + (x[1] * row[1]) <= 0);
        Fraction[][] ends =
            [.. root["start"]!.AsArray().Select(Row).Where(row => row[0] != row[1]).Select(row => row[1] / (row[1] - row[0]))
            .Append(0).Append(1).Where(x => x >= 0 && x <= 1).Select(x => new[] { x, 1 - x }).Where(x => IsIn(x, root["start"]))];
        Fraction epsilon = Value(root["epsilon"]);
        if (root["links"] is JsonArray links)
        {
            return ends.Length > 0 && ends.Select(
                x => Run(root, x, links.Select(link => link!["sequence"]).OfType<JsonValue>().Select(name => (string)name!)))
                .All(end => end.Error <= epsilon && IsIn(end.Left, links[^1]!["post"]));
        }

        Fraction scale = root["scale"] is JsonNode given ? Value(given) : 1;
        return ends.Length > 0 && ends.All(x => Enumerable.Range(1, (2 << LongestOrder) - 1)
            .Select(bits => Convert.ToString(bits, 2)[1..].Select(bit => bit == '0' ? "a" : "b").ToArray())
            .All(order => Run(root, x, order).Error <= 1 - (scale * Fraction.Pow(1 - epsilon, order.Length))));
    }

    private static (Fraction Error, Fraction[] Left) Run(JsonNode root, Fraction[] start, IEnumerable<string> order) =>
        order.Select(name => root["summaries"]![name]!).Aggregate((Error: Fraction.Zero, Left: start), (now, summary) =>
        {
            Fraction Mix(JsonNode? first, JsonNode? second) =>
                ((now.Left[0] * Value(first)) + (now.Left[1] * Value(second))) / Value(summary["denominator"]);
            JsonNode a = summary["A"]!;
            return (now.Error + Mix(summary["b"]![0], summary["b"]![1]), [Mix(a[0]![0], a[1]![0]), Mix(a[0]![1], a[1]![1])]);
        });
}
