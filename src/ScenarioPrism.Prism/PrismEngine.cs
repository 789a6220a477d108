using ScenarioPrism.Perception;
using ScenarioPrism.Studies;
using ScenarioPrism.Summaries;

namespace ScenarioPrism.Prism;

/// <summary>The summaries of a study's computed scenarios, from real PRISM on a generated model.</summary>
internal static class PrismEngine
{
    /// <summary>
    /// Every computed scenario. Nothing is generated or run until a summary is asked for. In batch mode small scenarios
    /// share a run, so a caller that needs only some should pass a study with only those.
    /// </summary>
    public static IReadOnlyDictionary<string, Scenario> ScenariosOf(
        Study study, StateSpace states, Func<Condition, ConditionPerception> perception, PrismOptions options, WorkContext work) =>
        new RunPlanner(study, states, perception, options, work).Sets()
            .SelectMany(planned => planned.Scenarios.Select((name, i) => KeyValuePair.Create(name, planned.Set.ScenarioAt(i))))
            .Concat(Lists(study, states, perception, options, work)).ToDictionary();

    /// <summary>Makes every <paramref name="shardCount"/>-th run, starting at <paramref name="shard"/> (from 0), into the cache.</summary>
    public static void FillCache(
        Study study, StateSpace states, Func<Condition, ConditionPerception> perception, PrismOptions options, WorkContext work,
        int shard, int shardCount)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(shard);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(shard, shardCount);
        if (work.Cache is null)
        {
            throw new InputException(new SourcePosition("--no-cache"), "a shard's work would be lost without a cache",
                "name a shared folder with --cache");
        }

        RunSet.RunShard(new RunPlanner(study, states, perception, options, work).Sets().Select(planned => planned.Set), shard, shardCount);
    }

    // The generated MDP is run as a hand-written one would be.
    private static IReadOnlyDictionary<string, Scenario> Lists(
        Study study, StateSpace states, Func<Condition, ConditionPerception> perception, PrismOptions options, WorkContext work)
    {
        study = study with { Scenarios = [.. study.Scenarios.OfType<ScenarioSpec.Switching>()] };
        if (study.Scenarios.Count == 0)
        {
            return new Dictionary<string, Scenario>();
        }

        GeneratedModel generated = PrismGenerator.Generate(study, states, perception, options.TemplateFolder, work);
        return HandWrittenRoute.ScenariosOf(generated.Study, generated.States, options, work, generated.Text);
    }
}
