using ScenarioPrism.Language;
using ScenarioPrism.Studies;
using ScenarioPrism.Summaries;

namespace ScenarioPrism.Native.Models;

/// <summary>Scenarios that can reach the same states, and so share one exploration.</summary>
internal sealed class ScenarioGroup
{
    private (SourcePosition?, List<StudyWarning>) inspected = (null, []);

    public ScenarioGroup(StudyModel model, Lazy<StudyModel> exactModel, int[] scenarios, StateSpace states, WorkContext work)
    {
        (Model, States, Work) = (model, states, work);
        void Inspect(ModelChain<FloatingWeight> chain) =>
            inspected = (chain.FallsShort, LooksForTraps ? new ModelTraps<FloatingWeight>(model, states, chain, NewEffort(long.MaxValue)).Warnings() : []);

        Floating = new(() => ModelRuns<FloatingWeight>.Solve(model, scenarios, states, NewEffort(long.MaxValue), Inspect));
        ExactIfCheap = new(() => ModelRuns<ExactWeight>.Solve(exactModel.Value, scenarios, states, NewEffort(ModelScenario.CheapWork)));
        Exact = new(() => ModelRuns<ExactWeight>.Solve(exactModel.Value, scenarios, states, NewEffort(long.MaxValue)));
        DecidedExactly = new(() =>
        {
            try
            {
                return ModelRuns<FloatingWeight>.Solve(exactModel.Value, scenarios, states, NewEffort(long.MaxValue));
            }
            catch (InputException)
            {
                return null;
            }
        });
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

    /// <summary>Probabilities in doubles, but tests and values as in rationals; null if the model is then at fault.</summary>
    public Lazy<ModelRuns<FloatingWeight>?> DecidedExactly { get; }

    public StudyModel Model { get; }

    public StateSpace States { get; }

    public WorkContext Work { get; }

    public Lazy<ModelRuns<FloatingWeight>> Floating { get; }

    public Lazy<ModelRuns<ExactWeight>> ExactIfCheap { get; }

    public Lazy<ModelRuns<ExactWeight>> Exact { get; }

    public Effort NewEffort(long budget) => new(Work, Model.Model.At, budget);
}
