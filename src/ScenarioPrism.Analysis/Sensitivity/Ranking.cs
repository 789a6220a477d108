using ScenarioPrism.Native;
using ScenarioPrism.Studies;
using ScenarioPrism.Summaries;

namespace ScenarioPrism;

/// <summary>Adds up contributions by condition and state, highest first. Those of score 0 are left out.</summary>
internal sealed class Ranking
{
    public const int MostStates = 10_000;

    /// <param name="contributions">Read twice, so that estimates are gathered only for the states that are listed.</param>
    /// <param name="study">The study that they are about.</param>
    /// <param name="states">Its boundary states.</param>
    public Ranking(IEnumerable<Contribution> contributions, Study study, StateSpace states)
    {
        (string Source, long State)[] top = [.. contributions
            .Where(part => part.Score != 0)
            .AggregateBy(KeyOf, 0.0, (sum, part) => sum + part.Score)
            .OrderByDescending(total => total.Value)
            .Take(MostStates + 1)
            .Select(total => total.Key)];
        HashSet<(string, long)> listed = [.. top];
        ILookup<(string, long), Contribution> parts = contributions.Where(part => listed.Contains(KeyOf(part))).ToLookup(KeyOf);
        var estimates = new StateCoding(study.Estimates, study.StateAt);
        IsCut = top.Length > MostStates;
        Scores = [.. top.Take(MostStates).Select(key => new StateScore(
            key.Source, states.Coding.StateOf(key.State), parts[key].Sum(part => part.Score))
        {
            Samples = parts[key].First().Samples,
            Estimates = [.. parts[key]
                .Where(part => part.Estimate is not null)
                .GroupBy(part => part.Estimate!.Value,
                    (code, same) => new EstimateScore(estimates.StateOf(code), same.Sum(part => part.Score)))
                .OrderByDescending(estimate => estimate.Score)],
        })];
    }

    public IReadOnlyList<StateScore> Scores { get; }

    /// <summary>Whether there were more than are listed.</summary>
    public bool IsCut { get; }

    private static (string Source, long State) KeyOf(Contribution part) => (part.Source, part.State);
}
