using ScenarioPrism.Language;
using ScenarioPrism.Native.Models;
using ScenarioPrism.Studies;
using ScenarioPrism.Summaries;

namespace ScenarioPrism.Native;

/// <summary>The native engine on a PRISM model.</summary>
internal static class ModelEngine
{
    /// <summary>
    /// Every scenario of the study that runs its model. The model is read and checked at once, and explored when first needed.
    /// </summary>
    /// <param name="study">The study.</param>
    /// <param name="states">Its boundary states.</param>
    /// <param name="work">Limits, jobs and cancellation.</param>
    /// <param name="text">The model's text, in place of the file that the study names.</param>
    public static IReadOnlyDictionary<string, Scenario> ScenariosOf(
        Study study, StateSpace states, WorkContext work, SourceText? text = null)
    {
        Dictionary<string, Scenario> scenarios = [];
        if (study.Model is null)
        {
            return scenarios;
        }

        var model = StudyModel.Read(study, work.Limits, text);
        var exactModel = new Lazy<StudyModel>(model.Exactly);
        var inexact = new Lazy<Expr?>(() => DecimalTies.FirstSuspect(model));
        foreach (int[] members in Groups(model))
        {
            var group =
                new ScenarioGroup(model, exactModel, members, states, work) { LooksForTraps = text is null, FirstInexact = inexact };

            foreach (int number in members)
            {
                scenarios[model.Starts[number].Scenario.Name] = group.ScenarioAt(number);
            }
        }

        return scenarios;
    }

    // Scenarios that differ in a variable that nothing sets have no state in common, and apart they can be solved side by side.
    private static IEnumerable<int[]> Groups(StudyModel model)
    {
        bool[] isSet = new bool[model.Model.Variables.Count];
        foreach (PrismModel.Update update in model.Model.Commands.SelectMany(command => command.Updates))
        {
            foreach ((int slot, _) in update.Assignments)
            {
                isSet[slot] = true;
            }
        }

        return Enumerable.Range(0, model.Starts.Count)
            .GroupBy(number => string.Join(',', model.Starts[number].Values.Where((_, slot) => !isSet[slot])),
                (_, numbers) => numbers.ToArray());
    }
}
