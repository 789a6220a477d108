using ScenarioPrism.Language;
using ScenarioPrism.Perception;
using ScenarioPrism.Studies;
using ScenarioPrism.Summaries;

namespace ScenarioPrism.Prism;

/// <summary>A study as PRISM files that need nothing more to run.</summary>
/// <param name="Model">The text of <c>model.pm</c>.</param>
/// <param name="Queries">The text of <c>queries.props</c>.</param>
/// <param name="Study">A study that takes <paramref name="Model"/> as its hand-written model, with the same computed scenarios.</param>
/// <param name="States">The boundary states, in the same order, under their names in the model.</param>
internal sealed record GeneratedModel(string Model, string Queries, Study Study, StateSpace States)
{
    public SourceText Text => SourceText.OfFile(Study.Model!.Path, Model);
}

/// <summary>Writes a study as a PRISM model for people to read and run.</summary>
internal static class PrismGenerator
{
    /// <exception cref="InputException">No scenario is computed from a condition, or a template is at fault.</exception>
    public static GeneratedModel Generate(
        Study study, StateSpace states, Func<Condition, ConditionPerception> perception, string? templateFolder, WorkContext work,
        Sequence? sequence = null)
    {
        if (study.Scenarios.All(scenario => scenario.ClosedLoop() is null))
        {
            throw new InputException(new SourcePosition(study.File),
                "no scenario is computed from a condition, so there is no model to generate",
                "add a scenario with 'condition' and 'horizon'");
        }

        // There is a query for each state, and this bounds their number.
        work.Limits.Check(Limit.Dense, (double)states.Count * states.Count, study.StateAt, "the summary that the queries ask for");
        var data = new ModelData(study, states, perception, work.Limits, sequence);
        (string model, string queries) = new ModelTemplates(templateFolder, work).Render(() => data.For("standalone", []));
        if (new[] { data.Picked, data.Leg }.FirstOrDefault(name =>
            name is not null && !model.Contains($"{name}'", StringComparison.Ordinal)) is string unset
            && sequence?.Length() != 0)
        {
            throw new InputException(
                new SourcePosition(templateFolder!),
                $"this model template never sets '{unset}', so it would run a list of conditions, or a sequence, as its first alone",
                "start again from a copy of the built-in model.pm.sbn");
        }

        long[]? codes = states.IsWhole ? null : [.. Enumerable.Range(0, states.Count).Select(states.CodeOf)];
        var renamed = new StateSpace(new StateCoding(data.State, study.StateAt), codes);
        return new GeneratedModel(model, queries, OverModel(study, data), renamed);
    }

    private static Study OverModel(Study study, ModelData data)
    {
        var at = new SourcePosition("model.pm");
        return study with
        {
            Constants = [],
            State = data.State,
            Estimates = [],
            Controls = [],
            Conditions = [],
            Analyses = [],
            Model = new HandWrittenModel(at.File, at, new Syntax.Name(at, "exit_condition"), new Syntax.Name(at, "error"), []),
            Scenarios = [.. data.Scenarios.Select((scenario, i) => new ScenarioSpec.FromModel(
                scenario.Name, scenario.At, [(new Syntax.Name(at, "scenario"), new Syntax.Number(at, i.ToText()))]))],
        };
    }
}
