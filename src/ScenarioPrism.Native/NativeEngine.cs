using ScenarioPrism.Perception;
using ScenarioPrism.Studies;
using ScenarioPrism.Summaries;

namespace ScenarioPrism.Native;

/// <summary>The built-in engine for a study's closed loop.</summary>
internal static class NativeEngine
{
    /// <summary>Every scenario that has a condition, by name. Nothing is read or explored until it is needed.</summary>
    public static IReadOnlyDictionary<string, Scenario> ScenariosOf(
        Study study, StateSpace states, Func<Condition, ConditionPerception> perception, WorkContext work) =>
        study.Scenarios.OfType<ScenarioSpec.Computed>()
            .ToDictionary(
                spec => spec.Name, Scenario (spec) => new ChainScenario(study, spec, () => perception(spec.Condition), states, work));
}
