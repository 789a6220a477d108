using ScenarioPrism.Language;
using ScenarioPrism.Native;
using ScenarioPrism.Perception;
using ScenarioPrism.Prism;
using ScenarioPrism.Studies;
using ScenarioPrism.Summaries;

namespace ScenarioPrism;

/// <summary>
/// The model that <c>generate</c> writes, read back and solved by the built-in reader: a check of the templates without PRISM.
/// </summary>
internal static class GeneratedRoute
{
    /// <summary>Every computed scenario of the study.</summary>
    public static IReadOnlyDictionary<string, Scenario> ScenariosOf(
        Study study, StateSpace states, Func<Condition, ConditionPerception> perception, string? templateFolder, WorkContext work)
    {
        if (!study.Scenarios.OfType<ScenarioSpec.Computed>().Any())
        {
            return new Dictionary<string, Scenario>();
        }

        GeneratedModel generated = PrismGenerator.Generate(study, states, perception, templateFolder, work);
        SourceText model = SourceText.OfFile(generated.Study.Model!.Path, generated.Model);
        return ModelEngine.ScenariosOf(generated.Study, generated.States, work, model);
    }
}
