using System.Diagnostics;
using System.Security.Cryptography;
using ScenarioPrism.Language;
using ScenarioPrism.Perception;
using ScenarioPrism.Studies;

namespace ScenarioPrism;

/// <summary>
/// Keys that are equal for two bindings of one study file only if the work that they name gives the same answer, or the
/// same fault. They follow the bound expressions, so a constant counts only where it is read. They are never stored.
/// </summary>
internal sealed class WorkKey
{
    private readonly BinaryWriter parts;
    private readonly Dictionary<Expr, int> written = [];

    private WorkKey(BinaryWriter parts) => this.parts = parts;

    public static string OfStates(Study study) => Of(key =>
    {
        key.Add(study.State);
        key.Add(study.Start);
        key.Each(study.Conditions, condition => key.Add(condition.Error));
    });

    /// <summary>The key of a scenario over some boundary states.</summary>
    public static string OfScenario(Study study, ScenarioSpec scenario, Func<Condition, ConditionPerception> perception) => Of(key =>
    {
        (IReadOnlyList<Condition> conditions, int horizon) = scenario.ClosedLoop()!.Value;
        key.parts.Write(scenario.Name);
        key.parts.Write(horizon);
        key.Add(study.Slots);
        key.Each(conditions, condition =>
        {
            key.parts.Write(condition.HasHandoff);
            key.Each([condition.Controller, condition.Dynamics, condition.Handoff], key.Add);
            key.Each([condition.Error, condition.Done], key.Add);
            key.Each(perception(condition).Parts, key.Add);
        });
    });

    /// <summary>The key of all the scenarios of a hand-written model, in whose text <paramref name="words"/> occur.</summary>
    public static string OfModel(Study study, IReadOnlySet<string> words)
    {
        HandWrittenModel model = study.Model!;
        ScenarioSpec.FromModel[] scenarios = [.. study.Scenarios.OfType<ScenarioSpec.FromModel>()];
        Syntax[] uses = [model.Exit, model.Error, .. scenarios.SelectMany(scenario => scenario.Init).Select(init => init.Value)];
        HashSet<string> named = [.. uses.SelectMany(NamesIn)];
        return Of(key =>
        {
            key.Each(scenarios, scenario => key.parts.Write($"{scenario.Name} {scenario.Horizon?.ToText()}"));
            key.Each([.. study.Constants.Where(constant => words.Contains(constant.Name) || named.Contains(constant.Name))], key.Add);
            key.Each(model.Overrides, key.Add);
        });
    }

    private static string Of(Action<WorkKey> write)
    {
        using var bytes = new MemoryStream(4096);
        using var parts = new BinaryWriter(bytes);
        write(new WorkKey(parts));
        return Convert.ToHexString(SHA256.HashData(bytes.GetBuffer().AsSpan(0, (int)bytes.Length)));
    }

    private static IEnumerable<string> NamesIn(Syntax syntax) => syntax switch
    {
        Syntax.Name name => [name.Text],
        Syntax.Not not => NamesIn(not.Operand),
        Syntax.Negate negate => NamesIn(negate.Operand),
        Syntax.Chain chain => chain.Links.Select(link => link.Operand).Prepend(chain.First).SelectMany(NamesIn),
        Syntax.Conditional choice =>
            choice.Cases.SelectMany(arm => new[] { arm.When, arm.Then }).Append(choice.Otherwise).SelectMany(NamesIn),
        Syntax.Call call => call.Arguments.SelectMany(NamesIn),
        Syntax.Number or Syntax.Truth or Syntax.Label or Syntax.ErrorOf => [],
        _ => throw new UnreachableException(),
    };

    private void Each<T>(IReadOnlyList<T> items, Action<T> add)
    {
        parts.Write(items.Count);
        for (int i = 0; i < items.Count; i++)
        {
            add(items[i]);
        }
    }

    private void Add(IReadOnlyList<Variable> variables) => Each(variables, variable =>
    {
        parts.Write(variable.RangeText);
        Each(variable.Labels.Entries, label => parts.Write($"{label.Name}={label.Value.ToText()}"));
    });

    private void Add(StudyConstant constant)
    {
        parts.Write(constant.Name);
        Add(constant.Value);
    }

    // Two fractions can share their nearest double, and 2 and 2.0 part ways in pow and mod.
    private void Add(Value value)
    {
        parts.Write((byte)value.Type);
        parts.Write(value.Number);
        parts.Write(value.Type == DataType.Double ? value.Exact?.ToRatioText() ?? "" : "");
    }

    private void Add(PerceptionPart part)
    {
        parts.Write(part.Source);
        parts.Write(part.Weight.ToRatioText());
        parts.Write(part.UnseenFails);
        Each<RuleList>(part.Rules is null ? [] : [part.Rules], Add);
        Each(part.Tables, table => parts.Write(table.Fingerprint));
    }

    private void Add(RuleList list) => Each(list.Rules, rule =>
    {
        Add(rule.When);
        Each(rule.Branches, Add);
    });

    private void Add(Branch branch)
    {
        Add(branch.Probability);
        parts.Write(branch.Fails);
        Each(branch.Assignments, assignment =>
        {
            parts.Write(assignment.Slot);
            Add(assignment.Value);
        });
    }

    // A formula's body is written once and then by its number, or nested formulas would take exponential time.
    private void Add(Expr expr)
    {
        if (expr.Children.Count > 0 && !written.TryAdd(expr, written.Count))
        {
            parts.Write(-1 - written[expr]);
            return;
        }

        (int kind, int detail) = expr switch
        {
            Expr.Literal => (0, 0),
            Expr.Slot slot => (1, slot.Index),
            Expr.Named named => (2, (int)named.Kind),
            Expr.Not => (3, 0),
            Expr.Negate => (4, 0),
            Expr.Operation => (5, 0),
            Expr.Conditional => (6, 0),
            Expr.Call call => (7, (int)call.Function),
            _ => throw new UnreachableException(),
        };
        parts.Write(kind);
        parts.Write(detail);
        parts.Write((byte)expr.Type);
        if (expr is Expr.Literal)
        {
            Add(expr.Constant!.Value);
        }
        else if (expr is Expr.Operation operation)
        {
            Each(operation.Operators, op => parts.Write((int)op));
        }

        Each(expr.Children, Add);
    }
}
