using System.Globalization;
using ScenarioPrism.Language;
using ScenarioPrism.Studies;
using ScenarioPrism.Summaries;

namespace ScenarioPrism.Prism;

/// <summary>Summaries of a hand-written model through PRISM, which runs on a rewritten copy.</summary>
internal static class HandWrittenRoute
{
    /// <summary>
    /// Every scenario of the study that runs its model. The model is read and checked at once; PRISM runs when first needed.
    /// </summary>
    /// <remarks><paramref name="text"/> is the model's text, in place of the file that the study names.</remarks>
    public static IReadOnlyDictionary<string, Scenario> ScenariosOf(
        Study study, StateSpace states, PrismOptions options, WorkContext work, SourceText? text = null)
    {
        if (study.Model is null)
        {
            return new Dictionary<string, Scenario>();
        }

        StudyModel model = StudyModel.Read(study, work.Limits, text).ForPrism();
        if (!model.Model.IsLinear)
        {
            var runner = new PrismRunner(options, work);
            return model.Starts.Index().ToDictionary(
                start => start.Item.Scenario.Name, Scenario (start) => new WorstCaseScenario(model, start.Index, states, runner));
        }

        return model.Starts.Zip(RunSetsOf(model, states, options, work), (start, runs) => (start.Scenario.Name, runs.ScenarioAt(0)))
            .ToDictionary();
    }

    /// <summary>Makes every <paramref name="shardCount"/>-th run, from <paramref name="shard"/> (from 0), into the cache.</summary>
    public static void FillCache(Study study, StateSpace states, PrismOptions options, WorkContext work, int shard, int shardCount) =>
        RunSet.RunShard(
            StudyModel.Read(study, work.Limits).ForPrism() is { Model.IsLinear: true } model ? RunSetsOf(model, states, options, work) : [],
            shard,
            shardCount);

    private static IEnumerable<RunSet> RunSetsOf(StudyModel model, StateSpace states, PrismOptions options, WorkContext work)
    {
        var runner = new PrismRunner(options, work);
        return model.Starts.Select((start, number) => new RunSet(
            TitleOf(start.Scenario), start.Scenario.At, states.Count, exact => Plan(model, number, states, options.Batch, exact), runner));
    }

    /// <summary>The runs of the scenario at a place in <see cref="StudyModel.Starts"/>.</summary>
    public static PrismRun[] Plan(StudyModel model, int scenario, StateSpace states, bool batch, bool exact)
    {
        var literals = new Literals();
        var copy = new ModelCopy(exact ? model.Exactly() : model, scenario, states, literals);
        BatchStarts StartsOf(IEnumerable<int> rows) => ModelCopy.StartsOf(rows) with { FaultIn = listed => FaultIn(model, listed) };

        // A floating-point run, which lists the faults, always comes before an exact one.
        var run = new PrismRun(TitleOf(model.Starts[scenario].Scenario), copy.Text(batch), copy.Queries(listFaults: !exact));
        if (exact)
        {
            literals.RequireExact();
        }

        return batch
            ? [run with { Starts = StartsOf(Enumerable.Range(0, states.Count)) }]
            : [.. states.Select((state, row) => run with
            {
                Title = $"{run.Title} from {state}",
                Constants = $"{ModelCopy.RowConstant}={row.ToText()}",
                Starts = StartsOf([row]),
            })];
    }

    private static string TitleOf(ScenarioSpec scenario) => $"scenario '{scenario.Name}'";

    private static int? Parse(string value) => value is "true" or "false" ? (value == "true" ? 1 : 0)
        : int.TryParse(value, CultureInfo.InvariantCulture, out int number) ? number
        : null;

    /// <summary>The same error that the native engine gives for a state that PRISM listed; null if it is no state at fault.</summary>
    private static InputException? FaultIn(StudyModel model, string[] listed)
    {
        int[] values = [.. listed.Select(Parse).OfType<int>()];
        if (values.Length != listed.Length || values.Length != model.Model.Variables.Count + 2)
        {
            return null;
        }

        var state = new State(model.Model.Variables, values[..^2]);
        Variable? outside = state.Variables.Where((variable, i) => !variable.Contains(values[i])).FirstOrDefault();
        return (ModelCopy.Stage)values[^2] switch
        {
            ModelCopy.Stage.Running => model.NeverExits(state),
            ModelCopy.Stage.Exited => model.ExitsOutside(state),
            ModelCopy.Stage.OutOfRange when outside is not null => new InputException(
                new SourcePosition(model.Spec.Path),
                $"'{outside.Name}' is outside its range {outside.RangeText} in state {state}",
                "widen the range, and let 'error' cover what is unsafe"),
            _ => null,
        };
    }
}
