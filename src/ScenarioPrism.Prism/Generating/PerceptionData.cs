using Fractions;
using ScenarioPrism.Language;
using ScenarioPrism.Perception;
using ScenarioPrism.Studies;
using Scriban.Runtime;

namespace ScenarioPrism.Prism;

/// <summary>
/// Perception as the templates see it: a list of draws, each a blend's choice, a rule list or a table. Independent
/// tables are drawn from in turn, which keeps the text the sum of their sizes and not the product. A draw that
/// follows another has a number, for the model's variable <c>draw</c>, and numbers only rise within a step.
/// </summary>
internal sealed class PerceptionData(Study study, ModelNames names, Literals literals, RuleData rules)
{
    private readonly OrderedDictionary<string, Source> sources = [];
    private readonly List<(Condition Condition, (Fraction Weight, Source Source)[] Parts)> blends = [];

    /// <summary>The highest number of a draw; 0 if the model needs no <c>draw</c>. Known once <see cref="Draws"/> has run.</summary>
    public int LastDraw { get; private set; }

    public void Add(Condition condition, ConditionPerception perception)
    {
        if (perception.Parts is [{ Weight: var weight } only] && weight == Fraction.One)
        {
            SourceOf(only, borrowed: only.Source != condition.Name).Users.Add(condition);
        }
        else
        {
            blends.Add((condition, [.. perception.Parts.Select(part => (part.Weight, SourceOf(part, borrowed: true)))]));
        }
    }

    public ScriptArray Draws()
    {
        HashSet<Source> blended = [.. blends.SelectMany(blend => blend.Parts.Select(part => part.Source))];
        ScriptArray draws = [];
        foreach (Source source in sources.Values)
        {
            int? number = source.Number = blended.Contains(source) ? ++LastDraw : null;
            int count = Math.Max(1, source.Part.Tables.Count);
            for (int i = 0; i < count; i++)
            {
                ScriptObject draw = source.Rules is ScriptArray list
                    ? new() { ["kind"] = "rules", ["selector"] = rules.Selector("perception", list), ["rules"] = list }
                    : Table(source.Part, source.Part.Tables[i]);
                int? next = i + 1 < count ? ++LastDraw : null;
                draws.Add(Placed(draw, source.Names, i == 0 ? source.Users : [], number, next));
                number = next;
            }
        }

        return [.. blends.Select(blend => Blend(blend.Condition, blend.Parts)), .. draws];
    }

    private ScriptObject Placed(ScriptObject draw, IEnumerable<string> sourceNames, List<Condition> users, int? number, int? next)
    {
        draw["title"] = string.Join(", ", sourceNames.Distinct().Select(names.OfCondition));
        (draw["first"], draw["when"]) = (users.Count > 0, users.Count > 0 ? rules.When(users) : null);
        (draw["number"], draw["next"]) = (number, next);
        return draw;
    }

    private Source SourceOf(PerceptionPart part, bool borrowed)
    {
        ScriptArray? list = part.Rules is null ? null : rules.Rules(part.Rules, ConditionOf(part), borrowed);
        string key = list is null
            ? $"{part.UnseenFails} {string.Join(' ', part.Tables.Select(table => table.Fingerprint))}"
            : RuleData.KeyOf(list);
        sources.TryAdd(key, new Source(part, list));
        sources[key].Names.Add(part.Source);
        return sources[key];
    }

    private Condition ConditionOf(PerceptionPart part) => study.Conditions.First(condition => condition.Name == part.Source);

    private ScriptObject Blend(Condition condition, (Fraction Weight, Source Source)[] parts)
    {
        literals.NoteSum(parts.Select(part => (Fraction?)part.Weight), condition.At);
        IEnumerable<ScriptObject> choices = parts.Select(part =>
            new ScriptObject { ["probability"] = literals.Of(Value.Of(part.Weight), condition.At), ["draw"] = part.Source.Number });
        var draw = new ScriptObject { ["kind"] = "blend", ["parts"] = new ScriptArray(choices) };
        return Placed(draw, [condition.Name], [condition], number: null, next: null);
    }

    private ScriptObject Table(PerceptionPart part, CountTable table) => new()
    {
        ["kind"] = "table",
        ["sampled"] = part.UnseenFails ? names.Claim($"sampled_{part.Source}") : null,
        ["rows"] = new ScriptArray(table.Rows.Select(row => Row(table, row, ConditionOf(part).At))),
    };

    private ScriptObject Row(CountTable table, CountRow row, SourcePosition at) => new()
    {
        ["given"] = Values(table.Given, row.Given),
        ["branches"] = new ScriptArray(row.Cells.Select(cell => new ScriptObject
        {
            ["probability"] = cell.Share is Fraction share
                ? literals.Of(Value.Of(share), at)
                : Literals.Ratio(cell.Count, row.Total!.Value),
            ["fails"] = false,
            ["updates"] = Values(table.Estimates, cell.Estimate),
        })),
    };

    private ScriptArray Values(IReadOnlyList<int> slots, int[] values) =>
        [.. slots.Select((slot, i) => RuleData.Pair(names.Slots[slot], values[i]))];

    /// <summary>One way to draw all the estimates, however many conditions and blends use it.</summary>
    private sealed class Source(PerceptionPart part, ScriptArray? rules)
    {
        public PerceptionPart Part => part;

        public ScriptArray? Rules => rules;

        public List<string> Names { get; } = [];

        /// <summary>The conditions whose steps begin with it.</summary>
        public List<Condition> Users { get; } = [];

        public int? Number { get; set; }
    }
}
