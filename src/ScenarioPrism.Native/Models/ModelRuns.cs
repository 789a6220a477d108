using ScenarioPrism.Language;
using ScenarioPrism.Studies;
using ScenarioPrism.Summaries;

namespace ScenarioPrism.Native.Models;

/// <summary>The runs of some scenarios from every boundary state, explored together and solved.</summary>
/// <param name="Circuit">Its outcomes are the boundary states and then the error.</param>
/// <param name="Starts">For each scenario, by its place in <see cref="StudyModel.Starts"/>, the node of each boundary state.</param>
/// <param name="Spent">The work that it took.</param>
/// <param name="WeightError">The relative error of the model's weights.</param>
internal sealed record ModelRuns<T>(Circuit<T> Circuit, Dictionary<int, int[]> Starts, double Spent, double WeightError)
    where T : struct, IWeight<T>
{
    /// <summary>Explores and solves. <paramref name="inspect"/> sees the chain, which is not kept.</summary>
    public static ModelRuns<T> Solve(
        StudyModel model, int[] scenarios, StateSpace states, Budget budget, Action<ModelChain<T>>? inspect = null)
    {
        var chain = ModelChain<T>.Explore(model.Model, StartsOf(model, scenarios, states), OutcomeOf(model, states, budget.Limits), budget);
        var circuit = new Circuit<T>(states.Count + 1, budget);
        int[] nodes = ChainSolver<T>.Solve(chain, circuit, stuck => throw model.NeverExits(stuck), budget);
        inspect?.Invoke(chain);
        Dictionary<int, int[]> starts = [];
        foreach (int scenario in scenarios)
        {
            starts[scenario] = nodes.AsSpan(starts.Count * states.Count, states.Count).ToArray();
        }

        return new ModelRuns<T>(circuit, starts, budget.Spent, chain.Accuracy);
    }

    /// <summary>The first values of each scenario in turn, from every boundary state.</summary>
    public static IEnumerable<int[]> StartsOf(StudyModel model, int[] scenarios, StateSpace states) =>
        scenarios.SelectMany(scenario => states.Select(state => model.StartOf(scenario, state)));

    /// <summary>The outcome with which a run stops in a state: a boundary state, or after those the error. Null if it goes on.</summary>
    public static Func<int[], int?> OutcomeOf(StudyModel model, StateSpace states, Limits limits)
    {
        Compiler compiler = model.Model.NewCompiler(limits);
        (Func<int[], bool> fails, Func<int[], bool> exits) = (compiler.Bool(model.Error), compiler.Bool(model.Exit));
        int[] carried = new int[model.StateSlots.Count];
        return values => fails(values) ? states.Count : exits(values) ? BoundaryOf(values) : null;

        int BoundaryOf(int[] values)
        {
            for (int i = 0; i < carried.Length; i++)
            {
                carried[i] = values[model.StateSlots[i]];
            }

            int index = states.IndexOf(states.Coding.Encode(carried));
            return index >= 0 ? index : throw model.ExitsOutside(new State(model.Model.Variables, values));
        }
    }
}
