using System.Diagnostics;
using System.Globalization;
using System.Numerics;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Fractions;
using ScenarioPrism.Certificates;
using ScenarioPrism.Summaries;

namespace ScenarioPrism.Analysis;

/// <summary>Where a claim starts, and a distribution that shows that it says something.</summary>
internal sealed record Start(Precondition Set, Witness Point);

/// <summary>Writes the format that docs/certificates.md describes.</summary>
internal sealed class CertificateWriter
{
    // The characters around each number: quotes, a comma and the indentation.
    private const int Padding = 16;

    private readonly RationalBasis basis;
    private readonly StateSpace states;

    private CertificateWriter(RationalBasis basis, StateSpace states) => (this.basis, this.states) = (basis, states);

    /// <summary>Null where the checker could not read the certificate, or could not repeat its arithmetic.</summary>
    public static CertificateWriter? For(Basis basis, StateSpace states) =>
        basis is RationalBasis { IsCheckable: true } rational && rational.Summaries.Values.Sum(Characters) < Certificate.MostCharacters / 2
            ? new(rational, states)
            : null;

    public string Chain(Fraction epsilon, Start start, IEnumerable<LinkProof> links) => Write("chain", epsilon, start, new JsonObject
    {
        ["links"] = List(links, link => new JsonObject
        {
            ["sequence"] = Word(link.Sequence),
            ["epsilon"] = Ratio(Rounding.AtMostOne(link.Epsilon)),
            ["post"] = Set(link.Post),
            ["error"] = Multipliers(link.Error),
            ["keeps"] = List(link.Keeps, Multipliers),
        }),
    });

    public string Invariant(Fraction epsilon, Start start, LinkProof entry, IEnumerable<LinkProof> choices) =>
        Write("invariant", epsilon, start, new JsonObject
        {
            ["invariant"] = Set(entry.Post),
            ["entry"] = List(entry.Keeps, Multipliers),
            ["choices"] = List(choices, choice => new JsonObject
            {
                ["sequence"] = Word(choice.Sequence),
                ["error"] = Multipliers(choice.Error),
                ["keeps"] = List(choice.Keeps, Multipliers),
            }),
        });

    public string Rate(RateBound bound, Start start, Finding entry, IEnumerable<Sequence> choices) =>
        Write("rate", bound.Epsilon, start, new JsonObject
        {
            ["scale"] = Ratio(bound.Scale),
            ["choices"] = List(choices, Word),
            ["vectors"] = List(bound.Vectors, vector => List(vector.Values, entry => Ratio(Rationals.Exactly(entry)))),
            ["entry"] = Multipliers(entry),
        });

    private static double Characters(ExactSummary summary) => summary.A.Sum(entry => Padding + (entry.GetBitLength() * Math.Log10(2)));

    private static JsonArray List<T>(IEnumerable<T> items, Func<T, JsonNode> write) => new([.. items.Select(write)]);

    private static JsonNode Ratio(Fraction value) => value.Reduce().ToRatioText();

    private static JsonNode Whole(BigInteger value) => value.ToString(CultureInfo.InvariantCulture);

    private static JsonNode Multipliers(Finding finding) => List(finding.Multipliers, list => List(list, Ratio));

    private static JsonNode Word(Sequence? sequence) => sequence switch
    {
        null => new JsonArray(),
        Sequence.Single single => single.Name,
        Sequence.Row row => List(row.Parts, Word),
        Sequence.Repeat { Count: 0 } => new JsonArray(),
        Sequence.Repeat repeat => new JsonObject { ["repeat"] = Word(repeat.Body), ["count"] = repeat.Count },
        Sequence.Choice choice => new JsonObject { ["choice"] = List(choice.Options, Word) },
        _ => throw new UnreachableException(),
    };

    private JsonArray Set(Precondition set) => List(set.Inequalities, inequality => new JsonObject
    {
        ["weights"] = List(Enumerable.Range(0, states.Count), state => Ratio(inequality.Weights[state])),
        ["errors"] = List(
            inequality.Errors, term => new JsonObject { ["factor"] = Ratio(term.Factor), ["sequence"] = Word(term.Sequence) }),
        ["bound"] = Ratio(inequality.Bound),
    });

    private JsonObject Summary(ExactSummary summary) => new JsonObject
    {
        ["denominator"] = Whole(summary.Denominator),
        ["A"] = List(summary.A.Chunk(states.Count), row => List(row, Whole)),
        ["b"] = List(summary.B, Whole),
    };

    private string Write(string rule, Fraction epsilon, Start start, JsonObject proof)
    {
        Dictionary<int, Fraction> point = start.Point.Point.ToDictionary();
        var root = new JsonObject
        {
            ["format"] = Certificate.FormatName,
            ["version"] = Certificate.FormatVersion,
            ["rule"] = rule,
            ["epsilon"] = Ratio(Rounding.AtMostOne(epsilon)),
            ["arithmetic"] = basis.Arithmetic == Arithmetic.Exact ? "exact" : "floating",
            ["variables"] = List(states.Variables, variable => variable.Name),
            ["states"] = List(states, state => List(state.Values, value => value)),
            ["start"] = Set(start.Set),
            ["point"] = List(Enumerable.Range(0, states.Count), state => Ratio(point.GetValueOrDefault(state, Fraction.Zero))),
        };
        foreach ((string key, JsonNode? value) in proof)
        {
            root[key] = value!.DeepClone();
        }

        root["summaries"] = new JsonObject(basis.Summaries.Select(pair => KeyValuePair.Create(pair.Key, (JsonNode?)Summary(pair.Value))));
        using var stream = new MemoryStream();
        using (var writer = new Utf8JsonWriter(stream, new() { Indented = true, IndentSize = 1, NewLine = "\n" }))
        {
            root.WriteTo(writer);
        }

        return Encoding.UTF8.GetString(stream.ToArray()) + "\n";
    }
}
