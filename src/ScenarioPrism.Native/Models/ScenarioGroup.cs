using ScenarioPrism.Language;
using ScenarioPrism.Studies;
using ScenarioPrism.Summaries;

namespace ScenarioPrism.Native.Models;

/// <summary>Scenarios that can reach the same states, and so share one exploration.</summary>
internal sealed class ScenarioGroup
{
    private (SourcePosition?, List<StudyWarning>) inspected = (null, []);
    private readonly Lazy<MdpGroup> choices;
    private readonly Lazy<ScenarioGroup> decidedExactly;

    public ScenarioGroup(StudyModel model, Lazy<StudyModel> exactModel, int[] scenarios, StateSpace states, WorkContext work)
    {
        (Model, States, Work) = (model, states, work);
        void Inspect(ModelChain<FloatingWeight> chain) =>
            inspected =
                (chain.FallsShort, LooksForTraps ? new ModelTraps<FloatingWeight>(model, states, chain, NewBudget()).Warnings() : []);

        Floating = new(() => ModelRuns<FloatingWeight>.Solve(model, scenarios, states, NewBudget(), Inspect));
        ExactIfCheap = new(() => ModelRuns<ExactWeight>.Solve(exactModel.Value, scenarios, states, NewBudget(ModelScenario.CheapWork)));
        Exact = new(() => ModelRuns<ExactWeight>.Solve(exactModel.Value, scenarios, states, NewBudget()));
        choices = new(() => new MdpGroup(this, exactModel, scenarios));
        decidedExactly =
            new(() => new(exactModel.Value, exactModel, scenarios, states, work) { LooksForTraps = false, FirstInexact = new(() => null) });
    }

    /// <summary>False for a generated model, whose study has had its own warnings.</summary>
    public required bool LooksForTraps { get; init; }

    /// <inheritdoc cref="DecimalTies.FirstSuspect"/>
    public required Lazy<Expr?> FirstInexact { get; init; }

    /// <summary>What the exploration found. Asking sets it off.</summary>
    public (SourcePosition? FallsShort, List<StudyWarning> Warnings) Inspected
    {
        get
        {
            _ = Floating.Value;
            return inspected;
        }
    }

    /// <summary>The same runs as a decision process.</summary>
    public MdpGroup Choices => choices.Value;

    public StudyModel Model { get; }

    public StateSpace States { get; }

    public WorkContext Work { get; }

    public Lazy<ModelRuns<FloatingWeight>> Floating { get; }

    public Lazy<ModelRuns<ExactWeight>> ExactIfCheap { get; }

    public Lazy<ModelRuns<ExactWeight>> Exact { get; }

    public Budget NewBudget(double most = double.PositiveInfinity) => new(Work, Model.Model.At, "solving the model", most);

    /// <summary>The scenario at a place in <see cref="StudyModel.Starts"/>.</summary>
    public Scenario ScenarioAt(int number) => Model.Model.IsLinear ? new ModelScenario(number, this) : new MdpScenario(number, Choices);

    /// <summary>
    /// The same scenario with its tests and values as in rationals, and with probabilities that keep their digits where doubles would
    /// cancel. Null if the model is then at fault.
    /// </summary>
    public Scenario? DecidedExactly(int number)
    {
        try
        {
            Scenario scenario = decidedExactly.Value.ScenarioAt(number);
            scenario.Explore();
            return scenario;
        }
        catch (InputException)
        {
            return null;
        }
    }
}
