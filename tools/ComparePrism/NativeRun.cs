using System.Diagnostics;
using ScenarioPrism.Language;
using ScenarioPrism.Native;
using ScenarioPrism.Native.Models;

namespace ScenarioPrism.ComparePrism;

/// <summary>One model through the built-in reader and solver.</summary>
internal sealed class NativeRun(QueryScope scope, Limits limits)
{
    private const int MostTargets = 24;

    /// <summary>Picks a target whose probability is neither 0 nor 1 if it can find one, since those say little.</summary>
    public (string Target, Figures Figures) Measure()
    {
        // PRISM builds the whole model whatever the target, so that time counts here too.
        long began = Stopwatch.GetTimestamp();
        ModelChain<IntervalWeight<FloatingWeight>> chain = Explore<IntervalWeight<FloatingWeight>>(_ => null);
        double building = Stopwatch.GetElapsedTime(began).TotalSeconds;

        // PRISM counts a target once, and gives a deadlock a self-loop. In an MDP it counts in its own way.
        long transitions = !scope.Model.IsLinear ? 0 :
            Enumerable.Range(0, chain.Rows.Count).Sum(state => Math.Max(1L, chain.Rows.Targets(state).ToArray().Distinct().Count()));
        (string target, double probability, double seconds) = ("true", 1, 0);
        foreach (string candidate in Targets(chain.States).Distinct().Take(MostTargets))
        {
            long start = Stopwatch.GetTimestamp();
            (target, probability) = (candidate, ProbabilityOf(candidate));
            seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
            if (probability is > 1e-6 and < 1 - 1e-6)
            {
                break;
            }
        }

        return (target, new Figures(chain.States.Count, transitions, probability, building + seconds));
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
        if (!scope.Model.IsLinear)
        {
            var mdp = new QuotientMdp<FloatingWeight>(
                Explore<IntervalWeight<FloatingWeight>>(values => reached(values) ? 0 : null), boundaryStates: 0, NewBudget());
            return new IntervalIteration(mdp, [1, 0], NewBudget()).ValuesOf(mdp.Starts)?[0] ?? double.NaN;
        }

        var circuit = new Circuit<FloatingWeight>(2, NewBudget());
        int[] starts =
            ChainSolver<FloatingWeight>.Solve(Explore<FloatingWeight>(values => reached(values) ? 1 : null), circuit, _ => 0, NewBudget());
        return FloatingPass.Backup(circuit, starts, [0, 1])[0];
    }

    private ModelChain<T> Explore<T>(Func<int[], int?> outcomeOf)
        where T : struct, IWeight<T> => ModelChain<T>.Explore(scope.Model, [[.. scope.Model.Initial]], outcomeOf, NewBudget());

    private Budget NewBudget() => new(new WorkContext { Limits = limits }, scope.Model.At, "solving the model");
}
