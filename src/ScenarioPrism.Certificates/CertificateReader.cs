using System.Text.Json;
using Fractions;

namespace ScenarioPrism.Certificates;

/// <summary>Reads the format and checks its shape: every key known, every list as long as it must be. It judges no number.</summary>
internal sealed class CertificateReader(int size, IReadOnlyDictionary<string, CertifiedSummary> summaries)
{
    // A choice takes two levels of JSON, and a sequence starts up to eight levels down.
    private const int DeepestNesting = (2 * Certificate.DeepestSequence) + 8;

    private static readonly string[] CommonKeys =
        ["format", "version", "rule", "epsilon", "arithmetic", "variables", "states", "summaries", "start", "point"];

    public static Certificate Read(string json)
    {
        ArgumentNullException.ThrowIfNull(json);
        if (json.Length > Certificate.MostCharacters)
        {
            throw new CertificateFormatException("the certificate is longer than 64 MiB");
        }

        try
        {
            using JsonDocument document = JsonDocument.Parse(json, new() { MaxDepth = DeepestNesting, AllowDuplicateProperties = false });
            return Read(new Node(document.RootElement, ""));
        }
        catch (Exception fault) when (fault is JsonException or InvalidOperationException or ArgumentException)
        {
            // The last two are how System.Text.Json reports text that is not Unicode.
            throw new CertificateFormatException($"the certificate is not well-formed JSON, or is cut short: {fault.Message}", fault);
        }
    }

    private static Certificate Read(Node root)
    {
        if (root["format"].Name() != Certificate.FormatName || root["version"].Int() != Certificate.FormatVersion)
        {
            throw root.Fault($"must have the format '{Certificate.FormatName}' and the version {Certificate.FormatVersion}");
        }

        string[] variables = root["variables"].List(name => name.Name());
        int[][] states = root["states"].SomeOf(state => state.List(value => value.Int(), variables.Length));
        if (states.DistinctBy(state => string.Join(',', state)).Count() != states.Length)
        {
            throw root["states"].Fault("must all differ");
        }

        var summaries = root["summaries"].Members().ToDictionary(member => member.Name, member => ReadSummary(member.Value, states.Length));
        var reader = new CertificateReader(states.Length, summaries);
        Inequality[] start = reader.ReadSet(root["start"]);
        Fraction epsilon = root["epsilon"].Ratio();
        return new()
        {
            Epsilon = epsilon,
            IsExact = root["arithmetic"].Name() switch
            {
                "exact" => true,
                "floating" => false,
                _ => throw root["arithmetic"].Fault("must be 'exact' or 'floating'"),
            },
            Variables = variables,
            States = states,
            Summaries = summaries,
            Start = start,
            Point = root["point"].Ratios(states.Length),
            Rule = reader.ReadRule(root, start.Length, epsilon),
        };
    }

    private static CertifiedSummary ReadSummary(Node node, int size) => new(
        node.Only("denominator", "A", "b")["A"].List(row => row.List(entry => entry.Whole(), size), size),
        node["b"].List(entry => entry.Whole(), size),
        node["denominator"].Whole() is { Sign: > 0 } denominator ? denominator : throw node["denominator"].Fault("must be positive"));

    private static Multipliers ReadMultipliers(Node node, int inequalities) => new(node.List(list => list.Ratios(inequalities)));

    private static Multipliers[] ReadKeeps(Node node, int before, int after) => node.List(lists => ReadMultipliers(lists, before), after);

    private Rule ReadRule(Node root, int start, Fraction epsilon) => root["rule"].Name() switch
    {
        "chain" => ReadChain(root.Only([.. CommonKeys, "links"]), start),
        "invariant" => ReadInvariant(root.Only([.. CommonKeys, "invariant", "entry", "choices"]), start, epsilon),
        "rate" => new Rule.Rate(
            root.Only([.. CommonKeys, "scale", "choices", "vectors", "entry"])["scale"].Ratio(),
            root["choices"].SomeOf(ReadWord),
            root["vectors"].SomeOf(vector => vector.Ratios(size)),
            ReadMultipliers(root["entry"], start)),
        _ => throw root["rule"].Fault("must be 'chain', 'invariant' or 'rate'"),
    };

    private Rule.Chain ReadChain(Node root, int before) => new(root["links"].SomeOf(node =>
    {
        Link link = ReadLink(
            node.Only("sequence", "epsilon", "post", "error", "keeps"), before, ReadSet(node["post"]), node["epsilon"].Ratio());
        before = link.Post.Count;
        return link;
    }));

    private Rule.Invariant ReadInvariant(Node root, int start, Fraction epsilon)
    {
        Inequality[] invariant = ReadSet(root["invariant"]);

        // Containment is a link whose sequence is empty, and whose error is therefore covered by multipliers of zero.
        Multipliers none = new([[.. Enumerable.Repeat(Fraction.Zero, start)]]);
        return new(
            new(new Word.Row([]), Fraction.Zero, invariant, none, ReadKeeps(root["entry"], start, invariant.Length)),
            root["choices"].SomeOf(node => ReadLink(node.Only("sequence", "error", "keeps"), invariant.Length, invariant, epsilon)));
    }

    private Link ReadLink(Node node, int before, Inequality[] post, Fraction epsilon) =>
        new(ReadWord(node["sequence"]), epsilon, post, ReadMultipliers(node["error"], before),
            ReadKeeps(node["keeps"], before, post.Length));

    private Inequality[] ReadSet(Node set) => set.List(node => new Inequality(
        node.Only("weights", "errors", "bound")["weights"].Ratios(size),
        node["errors"].List(term => (term.Only("factor", "sequence")["factor"].Ratio(), ReadWord(term["sequence"]))),
        node["bound"].Ratio()));

    private Word ReadWord(Node node)
    {
        Word word = node.Value.ValueKind switch
        {
            JsonValueKind.String =>
                summaries.ContainsKey(node.Name()) ? new Word.Scenario(node.Name()) : throw node.Fault("names no summary"),
            JsonValueKind.Array => new Word.Row(node.List(ReadWord)),
            _ when node.Has("choice") => new Word.Choice(node.Only("choice")["choice"].SomeOf(ReadWord)),
            _ => new Word.Repeat(
                ReadWord(node.Only("repeat", "count")["repeat"]),
                node["count"].Int() is int count and >= 0 ? count : throw node["count"].Fault("must not be negative")),
        };
        return word.Length <= Certificate.LongestSequence ? word : throw node.Fault("is longer than 10,000 scenarios");
    }
}
