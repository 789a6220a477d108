using ScenarioPrism.Language;
using ScenarioPrism.Native.Models;

namespace ScenarioPrism.ComparePrism;

/// <summary>One model through the built-in reader and solver.</summary>
internal sealed class NativeRun(QueryScope scope, Limits limits)
{
    private const int MostTargets = 24;

    /// <summary>Picks a target whose probability is neither 0 nor 1 if it can find one, since those say little.</summary>
    public (string Target, Figures Figures) Measure()
    {
        ModelChain<FloatingWeight> chain = Explore(_ => null);

        // PRISM counts a target once, and gives a deadlock a self-loop.
        long transitions =
            Enumerable.Range(0, chain.Rows.Count).Sum(state => Math.Max(1L, chain.Rows.Targets(state).ToArray().Distinct().Count()));
        (string target, double probability) = ("true", 1);
        foreach (string candidate in Targets(chain.States).Distinct().Take(MostTargets))
        {
            (target, probability) = (candidate, ProbabilityOf(candidate));
            if (probability is > 1e-6 and < 1 - 1e-6)
            {
                break;
            }
        }

        return (target, new Figures(chain.States.Count, transitions, probability));
    }

    // Single variables of the last states found, then whole states from all over.
    private static IEnumerable<string> Targets(StateTable states)
    {
        string[] Tests(int number)
        {
            State state = states.StateOf(number);
            return [.. state.Variables.Select((variable, i) => $"{variable.Name} = {variable.Format(state.Values[i])}")];
        }

        IEnumerable<string> whole =
            Enumerable.Range(1, 8).Select(i => string.Join(" & ", Tests((states.Count - 1) * i / 8).DefaultIfEmpty("true")));
        return Tests(states.Count - 1).Concat(Tests(states.Count / 2)).Except(Tests(0)).Take(MostTargets - 8).Concat(whole);
    }

    private double ProbabilityOf(string target)
    {
        Syntax syntax = ExpressionParser.ParseWhole(SourceText.OfFile("target", target), limits);
        Func<int[], bool> reached = new Compiler().Bool(scope.Bind(syntax, DataType.Bool));
        var circuit = new Circuit<FloatingWeight>(2, NewEffort());
        int[] starts = ChainSolver<FloatingWeight>.Solve(Explore(values => reached(values) ? 1 : null), circuit, _ => 0, NewEffort());
        return FloatingPass.Pull(circuit, starts, [0, 1])[0];
    }

    private ModelChain<FloatingWeight> Explore(Func<int[], int?> outcomeOf) =>
        ModelChain<FloatingWeight>.Explore(scope.Model, [[.. scope.Model.Initial]], outcomeOf, NewEffort());

    private Effort NewEffort() => new(new WorkContext { Limits = limits }, scope.Model.At);
}
