using ScenarioPrism.Perception;
using ScenarioPrism.Studies;
using ScenarioPrism.Summaries;

namespace ScenarioPrism.Prism;

/// <summary>Decides which runs give a study's summaries. The plan ignores the number of jobs, so the cache does too.</summary>
internal sealed class RunPlanner
{
    // Scenarios share a batch run, and so Java's start-up, while the model is likely to fit PRISM's default heap.
    private const double MostSharedStates = 250_000;

    // Our model has no loop and no deadlock, and its states sort in the order of their steps. So one backward sweep solves a
    // query, with no graph search first; and a state that no command covers, which is a fault in the study, is an error however
    // unlikely it is.
    private static readonly string[] OneSweep = ["-explicit", "-nofixdl", "-nopre", "-bgs", "-epsilon", "1e-14"];

    private readonly StateSpace states;
    private readonly bool batch;
    private readonly PrismRunner runner;
    private readonly ScenarioSpec.Computed[] scenarios;
    private readonly Lazy<ModelData> data;
    private readonly Lazy<ModelTemplates> templates;
    private readonly Lazy<PrismRun> single;

    public RunPlanner(
        Study study, StateSpace states, Func<Condition, ConditionPerception> perception, PrismOptions options, WorkContext work)
    {
        (this.states, batch, runner) = (states, options.Batch, new PrismRunner(options, work));
        scenarios = [.. study.Scenarios.OfType<ScenarioSpec.Computed>()];
        data = new(() => new ModelData(study with { Scenarios = scenarios }, states, perception, work.Limits));
        templates = new(() => new ModelTemplates(options.TemplateFolder, work));
        single = new(() => Render("single", []));
    }

    public IEnumerable<(string[] Scenarios, RunSet Set)> Sets()
    {
        foreach (List<int> group in Groups())
        {
            string[] names = [.. group.Select(i => scenarios[i].Name)];
            string title = $"scenario{(names.Length > 1 ? "s" : "")} {string.Join(", ", names.Select(name => $"'{name}'"))}";
            yield return (names, new RunSet(title, scenarios[group[0]].At, states.Count, exact => Plan(group, title, exact), runner));
        }
    }

    private List<List<int>> Groups()
    {
        List<List<int>> groups = [];
        double filled = double.PositiveInfinity;
        for (int i = 0; i < scenarios.Length; i++)
        {
            // The first step picks among all the starts, and PRISM's sum of many thousands of equal shares can miss 1.
            double size = Math.Max(states.Coding.Count * (scenarios[i].Horizon + 1.0), 100.0 * states.Count);
            if (!batch || filled + size > MostSharedStates)
            {
                groups.Add([]);
                filled = 0;
            }

            groups[^1].Add(i);
            filled += size;
        }

        return groups;
    }

    private PrismRun[] Plan(List<int> group, string title, bool exact)
    {
        if (exact)
        {
            data.Value.RequireExact();
        }

        if (!batch)
        {
            return [.. states.Select(state =>
                single.Value with { Title = $"{title} from {state}", Constants = ConstantsOf(group[0], state) })];
        }

        var starts = new BatchStarts(
            ["scenario", .. data.Value.State.Select(variable => variable.Name)],
            [.. group.SelectMany(i => states.Select(state => string.Join(',', ValuesOf(state).Prepend(i.ToText()))))]);
        return [Render("batch", group) with { Title = title, Starts = starts }];
    }

    private static IEnumerable<string> ValuesOf(State state) =>
        state.Variables.Zip(state.Values, (variable, value) => variable.Format(value));

    private string ConstantsOf(int scenario, State state) => string.Join(',', data.Value.StartConstants
        .Zip(ValuesOf(state), (name, value) => $"{name}={value}").Prepend($"first_scenario={scenario.ToText()}"));

    private PrismRun Render(string mode, List<int> group)
    {
        (string model, string queries) = templates.Value.Render(() => data.Value.For(mode, group));
        var run = new PrismRun("", model, queries);
        return templates.Value.ModelIsOurs ? run with { Solver = OneSweep } : run;
    }
}
