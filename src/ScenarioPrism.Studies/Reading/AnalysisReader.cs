using Fractions;

namespace ScenarioPrism.Studies;

/// <summary>Reads questions about a study: the entries of <c>analyses</c>, and those that come from flags or a program.</summary>
internal sealed class AnalysisReader(StudyBinder binder, PreconditionReader preconditions)
{
    private const string Adaptive = "adaptive";

    private static readonly string[] Kinds = ["forward", "backward", "assert", "chain", "accelerate", "sensitivity"];
    private static readonly string[] Methods = ["best", "given", "trivial", "grid", "strengthen", "rate"];
    private static readonly int[] DefaultCounts = [1, 2, 10, 50];

    public PreconditionReader Preconditions => preconditions;

    /// <summary>Reads a map with one key, the kind of question.</summary>
    public AnalysisSpec Read(Node node)
    {
        MapNode map = node.AsMap("an analysis, such as 'forward: {...}'");
        return map.Entries is [Entry entry]
            ? Read(entry.Key.AsOneOf(Kinds), entry.Value)
            : throw new InputException(
                map.At, "an analysis has one key, its kind", "start each analysis with '- ', and indent its settings under its kind");
    }

    public AnalysisSpec Read(string kind, Node settings)
    {
        lock (binder)
        {
            return kind switch
            {
                "forward" => ReadForward(Settings(settings, kind, "sequences", "preconditions", "at_most", "confidence", Adaptive)),
                "backward" => ReadBackward(Settings(settings, kind, "sequences", "epsilons", Adaptive)),
                "assert" => ReadAssert(settings),
                "chain" => new AnalysisSpec.Chain(settings.At, AtLeastOne(settings, ReadAssert)),
                "accelerate" => ReadAccelerate(
                    Settings(settings, kind, "choices", "method", "k", "precondition", "invariant", "epsilon", "epsilons", Adaptive)),
                _ => ReadSensitivity(Settings(settings, kind, "sequence", "precondition", "confidence")),
            };
        }
    }

    public SequenceSpec ReadSequence(Node node)
    {
        lock (binder)
        {
            return preconditions.Sequences.Read(node);
        }
    }

    private static MapNode Settings(Node node, string kind, params string[] keys) =>
        node.AsMap($"the settings of '{kind}'").Only($"'{kind}'", keys);

    private static List<T> AtLeastOne<T>(Node list, Func<Node, T> read) =>
        list.Items.Count > 0 ? Faults.All(list.Items, read)
            : throw new InputException(list.At, "this list is empty", "give at least one item");

    private SequenceSpec SequenceOf(Node node, MapNode settings) =>
        ReadSequence(node) is var spec && settings.Flag(Adaptive) ? spec with { Sequence = spec.Sequence.Adaptive() } : spec;

    private List<SequenceSpec> SequencesOf(MapNode settings, string key) => AtLeastOne(settings.Required(key), node => SequenceOf(node, settings));

    private Fraction? Probability(Node? node) => node is null ? null : binder.Probability(node);

    private Fraction? Confidence(Node? node) => Probability(node) is not Fraction level ? null
        : level.IsPositive && level < Fraction.One ? level
        : throw new InputException(node!.At, "no sample can give this confidence", "give a number between 0 and 1, such as 0.95");

    private List<Fraction>? Epsilons(Node? node) => node is null ? null : ValueList.Read(node, binder, StudyBinder.CheckProbability);

    private AnalysisSpec.Forward ReadForward(MapNode map) => new(
        map.At,
        SequencesOf(map, "sequences"),
        map["preconditions"] is Node list ? AtLeastOne(list, preconditions.Read) : [preconditions.Read(null)],
        Probability(map["at_most"]),
        Confidence(map["confidence"]))
    { IsAdaptive = map.Flag(Adaptive) };

    private AnalysisSpec.Backward ReadBackward(MapNode map) =>
        new(map.At, SequencesOf(map, "sequences"),
            map["epsilons"]?.Items is [_, ..] ? Epsilons(map["epsilons"])! : [])
        { IsAdaptive = map.Flag(Adaptive) };

    private AnalysisSpec.Assert ReadAssert(Node node)
    {
        MapNode map = Settings(node, "assert", "pre", "sequence", "post", "epsilon", Adaptive);
        SequenceSpec sequence = SequenceOf(map.Required("sequence"), map);
        return new(map.At, preconditions.Read(map["pre"]), sequence, preconditions.Read(map["post"]), binder.Probability(map.Required("epsilon")))
        {
            IsAdaptive = map.Flag(Adaptive),
        };
    }

    private AnalysisSpec.Sensitivity ReadSensitivity(MapNode map) =>
        new(map.At, ReadSequence(map.Required("sequence")), preconditions.Read(map["precondition"]),
            Confidence(map["confidence"]) ?? new Fraction(95, 100));

    private AnalysisSpec.Accelerate ReadAccelerate(MapNode map)
    {
        string name = map["method"]?.AsOneOf(Methods) ?? "best";
        var method = (AccelerationMethod)Array.IndexOf(Methods, name);
        bool given = method == AccelerationMethod.Given;
        string[] unused = given ? ["epsilons"] : method is AccelerationMethod.Grid or AccelerationMethod.Best ? ["invariant", "epsilon"]
            : ["invariant", "epsilon", "epsilons"];
        if (map.Entries.FirstOrDefault(entry => unused.Contains(entry.Name)) is Entry stray)
        {
            throw new InputException(
                stray.Key.At, $"the method '{name}' does not use '{stray.Name}'",
                $"remove it, or choose the method '{(stray.Name == "epsilons" ? "grid" : "given")}'");
        }

        IReadOnlyList<int> counts = map["k"] is Node k ? ValueList.Read(k, binder, StudyBinder.CheckCount) : DefaultCounts;
        return new(map.At, SequencesOf(map, "choices"), method, counts)
        {
            IsAdaptive = map.Flag(Adaptive),
            Pre = map["precondition"] is Node pre ? preconditions.Read(pre) : null,
            Invariant = given ? preconditions.Read(map.Required("invariant")) : null,
            Epsilon = given ? binder.Probability(map.Required("epsilon")) : null,
            Epsilons = Epsilons(map["epsilons"]),
        };
    }
}
