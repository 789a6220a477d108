using ScenarioPrism.Perception;
using ScenarioPrism.Studies;

namespace ScenarioPrism.Native;

/// <summary>
/// What perfect perception would say. An estimate is right at the value of its state variable, or at the nearest end of its
/// range. One that is paired with no state variable is taken to be right at its likeliest value in that state.
/// </summary>
internal sealed class RightEstimates(Study study)
{
    private readonly int?[] truths = [.. Enumerable.Range(study.State.Count, study.Estimates.Count)
        .Select(slot => Pairing.TruthOf(study, slot) ?? Pairing.TruthInMatrix(study, slot))];

    /// <summary>A sentence for each estimate whose right value is an assumption.</summary>
    public IEnumerable<string> Assumptions => study.Estimates.Select((estimate, i) => truths[i] is not int truth
        ? $"'{estimate.Name}' is named after no state variable, so its likeliest value in each state is taken as right."
        : estimate.Contains(study.State[truth].Low) && estimate.Contains(study.State[truth].High) ? null
        : $"Where '{study.State[truth].Name}' is outside {estimate.RangeText}, the nearest value of '{estimate.Name}' is taken as right.")
        .OfType<string>();

    /// <summary>The right estimate in a state where these are drawn, at least one.</summary>
    public int[] In(int[] state, List<(int[] Estimate, FloatingWeight Probability)> drawn)
    {
        int[] right = new int[truths.Length];
        for (int i = 0; i < right.Length; i++)
        {
            right[i] =
                truths[i] is int truth ? Math.Clamp(state[truth], study.Estimates[i].Low, study.Estimates[i].High) : Likeliest(i, drawn);
        }

        return right;
    }

    private static int Likeliest(int variable, List<(int[] Estimate, FloatingWeight Probability)> drawn) =>
        drawn.GroupBy(draw => draw.Estimate[variable]).MaxBy(same => same.Sum(draw => draw.Probability.Nearest))!.Key;
}
