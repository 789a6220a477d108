using ScenarioPrism.Language;
using ScenarioPrism.Studies;
using Scriban.Runtime;

namespace ScenarioPrism.Prism;

/// <summary>The study's rules and tests as the templates see them. What has one text under several conditions is given once.</summary>
/// <param name="conditions">The conditions that scenarios run under.</param>
/// <param name="names">The model's names.</param>
/// <param name="literals">Writes numbers.</param>
/// <param name="limits">The limits in force.</param>
internal sealed class RuleData(IReadOnlyList<Condition> conditions, ModelNames names, Literals literals, Limits limits)
{
    private readonly Dictionary<(string Condition, bool Borrowed), ExpressionPrinter> printers = [];

    /// <summary>Text that is equal only for equal data.</summary>
    public static string KeyOf(object? data) => data switch
    {
        ScriptObject members => $"{{{string.Join(';', members.Values.Select(KeyOf))}}}",
        ScriptArray items => $"[{string.Join(';', items.Select(KeyOf))}]",
        _ => Convert.ToString(data, System.Globalization.CultureInfo.InvariantCulture) ?? "",
    };

    public static ScriptObject Pair(string name, string value) => new() { ["name"] = name, ["value"] = value };

    public static ScriptObject Pair(Variable variable, int value) => Pair(variable.Name, Literals.Of(variable, value));

    /// <summary>The test that one of these conditions is in force; null if one always is.</summary>
    public string? When(IReadOnlyList<Condition> some)
    {
        string test = string.Join(" | ", some.Select(condition => $"condition = {names.OfCondition(condition.Name)}"));
        return some.Count == conditions.Count ? null : some.Count == 1 ? test : $"({test})";
    }

    /// <summary><c>error</c> or <c>done</c>.</summary>
    public ScriptArray Tests(Func<Condition, Expr> test) => [.. conditions
        .GroupBy(condition => PrinterOf(condition, borrowed: false).Part(test(condition)))
        .Select(same => new ScriptObject { ["when"] = When([.. same]), ["text"] = same.Key })];

    /// <summary>The controller, the dynamics or the handoff.</summary>
    public ScriptArray Lists(string name, Func<Condition, RuleList> list) => [.. conditions
        .Select(condition => (Condition: condition, Rules: Rules(list(condition), condition, borrowed: false)))
        .GroupBy(printed => KeyOf(printed.Rules), (_, same) => new ScriptObject
        {
            ["when"] = When([.. same.Select(printed => printed.Condition)]),
            ["selector"] = Selector(name, same.First().Rules),
            ["rules"] = same.First().Rules,
        })];

    /// <summary>A name for the formula that gives the number of the rule that fires; null if the first always does.</summary>
    public string? Selector(string listName, ScriptArray rules) =>
        ((ScriptObject)rules[0]!)["when"] is null ? null : names.Claim($"{listName}_rule");

    /// <summary>The rules that can fire: none after one that always does.</summary>
    public ScriptArray Rules(RuleList list, Condition boundFor, bool borrowed)
    {
        static bool Always(Rule rule) => rule.When is Expr.Literal { Constant.IsTrue: true };
        ExpressionPrinter printer = PrinterOf(boundFor, borrowed);
        return [.. list.Rules.Take(list.Rules.TakeWhile(rule => !Always(rule)).Count() + 1).Select((rule, i) => new ScriptObject
        {
            ["number"] = i + 1,
            ["when"] = Always(rule) ? null : printer.Part(rule.When),
            ["branches"] = Branches(rule, printer),
        })];
    }

    private ScriptArray Branches(Rule rule, ExpressionPrinter printer)
    {
        literals.NoteSum(rule.Branches.Select(branch => branch.Probability.Constant?.Exact), rule.At);
        return [.. rule.Branches.Select(branch => new ScriptObject
        {
            ["probability"] = printer.Probability(branch.Probability),
            ["fails"] = branch.Fails,
            ["updates"] = new ScriptArray(branch.Assignments.Select(set => Pair(names.Slots[set.Slot].Name, printer.Whole(set.Value)))),
        })];
    }

    private ExpressionPrinter PrinterOf(Condition condition, bool borrowed) =>
        printers.TryGetValue((condition.Name, borrowed), out ExpressionPrinter? printer)
            ? printer
            : printers[(condition.Name, borrowed)] = new ExpressionPrinter(names, literals, condition, borrowed, limits);
}
