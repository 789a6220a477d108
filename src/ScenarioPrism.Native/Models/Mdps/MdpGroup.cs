using ScenarioPrism.Studies;
using ScenarioPrism.Summaries;

namespace ScenarioPrism.Native.Models;

/// <summary>The exploration that some scenarios of an MDP or an interval model share.</summary>
internal sealed class MdpGroup
{
    /// <summary>A model with more entries is not tried in rationals unasked.</summary>
    public const int MostCheapEntries = 50_000;

    private readonly int[] scenarios;
    private readonly Lazy<(QuotientMdp<FloatingWeight> Quotient, StateTable States, SourcePosition? FallsShort,
        List<StudyWarning> Warnings)> explored;

    public MdpGroup(ScenarioGroup shared, Lazy<StudyModel> exactModel, int[] scenarios)
    {
        (Shared, this.scenarios) = (shared, scenarios);
        explored = new(ExploreWithTraps);
        Exact = new(() => Explore<ExactWeight>(exactModel.Value, long.MaxValue).Quotient);
        ExactIfCheap =
            new(() => Floating.Nodes.Entries > MostCheapEntries ? null : OrNull<ExactWeight>(exactModel, ModelScenario.CheapWork));

    }

    public ScenarioGroup Shared { get; }

    public QuotientMdp<FloatingWeight> Floating => explored.Value.Quotient;

    /// <summary>The states of <see cref="Floating"/>.</summary>
    public StateTable States => explored.Value.States;

    public SourcePosition? FallsShort => explored.Value.FallsShort;

    public IReadOnlyList<StudyWarning> Warnings => explored.Value.Warnings;

    public Lazy<QuotientMdp<ExactWeight>> Exact { get; }

    public Lazy<QuotientMdp<ExactWeight>?> ExactIfCheap { get; }

    /// <summary>The sparse model of the scenario at a place in <see cref="StudyModel.Starts"/>.</summary>
    public StepModel StepsOf(int scenario)
    {
        (Mdp<FloatingWeight> mdp, int error) = (Floating.Nodes, Shared.States.Count);
        var table = new StepTable(Floating.Accuracy, fallsShort: false);
        for (int node = 0; node < mdp.States; node++)
        {
            table.EndChoice(node == error ? 1 : 0);
            for (int choice = mdp.FirstChoice[node]; choice < mdp.FirstChoice[node + 1]; choice++)
            {
                for (int i = 0; i < mdp.Targets(choice).Length; i++)
                {
                    table.Add(mdp.Targets(choice)[i], mdp.Weights(choice)[i].Nearest, mdp.Weights(choice)[i].Greatest);
                }

                table.EndChoice();
            }

            table.EndNode();
        }

        return new(StartsOf(Floating, scenario), [.. Enumerable.Range(0, error)], [(table, null)]);
    }

    /// <summary>The node of each boundary state, for the scenario at a place in <see cref="StudyModel.Starts"/>.</summary>
    public int[] StartsOf<T>(QuotientMdp<T> quotient, int scenario)
        where T : struct, IWeight<T> =>
        quotient.Starts.AsSpan(Array.IndexOf(scenarios, scenario) * Shared.States.Count, Shared.States.Count).ToArray();

    private (QuotientMdp<T> Quotient, ModelChain<IntervalWeight<T>> Chain) Explore<T>(StudyModel model, double most)
        where T : struct, IWeight<T>
    {
        Budget budget = Shared.NewBudget(most);
        var chain = ModelChain<IntervalWeight<T>>.Explore(
            model.Model, ModelRuns<T>.StartsOf(model, scenarios, Shared.States),
                ModelRuns<T>.OutcomeOf(model, Shared.States, budget.Limits), budget);
        return (new QuotientMdp<T>(chain, Shared.States.Count, budget), chain);
    }

    private QuotientMdp<T>? OrNull<T>(Lazy<StudyModel> model, long budget)
        where T : struct, IWeight<T>
    {
        try
        {
            return Explore<T>(model.Value, budget).Quotient;
        }
        catch (InputException)
        {
            return null;
        }
    }

    private (QuotientMdp<FloatingWeight>, StateTable, SourcePosition?, List<StudyWarning>) ExploreWithTraps()
    {
        StudyModel model = Shared.Model;
        var (quotient, chain) = Explore<FloatingWeight>(model, long.MaxValue);
        List<StudyWarning> warnings = Shared.LooksForTraps
            ? new ModelTraps<IntervalWeight<FloatingWeight>>(model, Shared.States, chain, Shared.NewBudget()).Warnings()
            : [];

        // With 'exit: false' the question is plain reachability, and every safe run goes on for ever.
        if (quotient.Stuck is int stuck && model.Exit.Constant is null)
        {
            warnings.Add(new StudyWarning(
                WarningCode.Unfinished,
                model.Spec.Exit.At,
                $"the model can get stuck in state {chain.States.StateOf(stuck)}, from which it reaches neither 'exit' nor 'error'. "
                + "Such a run counts as safe, and takes no part in later scenarios",
                "let 'error' cover this state if it is unsafe, or give the model a way on from it"));
        }

        return (quotient, chain.States, chain.FallsShort, warnings);
    }
}
