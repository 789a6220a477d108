using ScenarioPrism.Native;
using ScenarioPrism.Perception;
using ScenarioPrism.Studies;
using ScenarioPrism.Summaries;

namespace ScenarioPrism.Analysis;

/// <summary>What lies behind the scenarios: the perception itself, and its samples.</summary>
internal sealed class PerceptionSamples(
    Study study, ScenarioSet scenarios, Func<Condition, ConditionPerception> perception, WorkContext work)
{
    public Study Study => study;

    public StateSpace States => scenarios.States;

    public SampledScenarios Scenarios => field ??= new(study, scenarios, perception, work);

    public static bool HasCounts(CountTable table) => table.Rows is not [{ Total: null }, ..];

    public void RefuseModel(AnalysisSpec analysis, string what, string remedy)
    {
        if (study.Scenarios.OfType<ScenarioSpec.Switching>().FirstOrDefault(spec => analysis.Scenarios.Contains(spec.Name)) is { } list)
        {
            throw NonlinearScenario.Refusal(list.Name, analysis.At, what, $"ask it of scenarios with one condition each, or {remedy}");
        }

        if (study.Scenarios.OfType<ScenarioSpec.FromModel>()
            .FirstOrDefault(spec => analysis.Scenarios.Contains(spec.Name)) is { } scenario)
        {
            throw new InputException(
                analysis.At,
                $"'{scenario.Name}' comes from a hand-written model, which does not show its perception or its samples, as {what} needs",
                $"describe the system in the study with counts under 'conditions', or {remedy}");
        }
    }

    public IEnumerable<Condition> ConditionsOf(Sequence sequence) =>
        study.Scenarios.OfType<ScenarioSpec.Computed>()
            .IntersectBy(sequence.Scenarios, spec => spec.Name).Select(spec => spec.Condition);

    public IEnumerable<CountTable> TablesOf(Sequence sequence) =>
        ConditionsOf(sequence).SelectMany(condition => perception(condition).Parts).SelectMany(part => part.Tables);
}
