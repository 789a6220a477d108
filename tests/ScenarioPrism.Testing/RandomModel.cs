using System.Text;
using static System.FormattableString;

namespace ScenarioPrism.Testing;

/// <summary>
/// A small MDP or interval model with loops, end components and intervals that start at 0, and its values by plain value iteration.
/// Runs start at s = 0 or 1 with phase 0, exit at s = 0 or 1 with phase 1, and fail at s = <see cref="Failed"/>.
/// </summary>
public sealed class RandomModel
{
    private const int Units = 20;

    // The targets 0 and 1 are exits, and the others are states. Probabilities are in twentieths.
    private readonly List<(int From, (int To, int Low, int High)[] Entries)> choices = [];
    private readonly bool isMdp;
    private readonly int inner;

    public RandomModel(int seed)
    {
        var random = new Random(seed);
        (isMdp, bool hasIntervals, inner) = (seed % 3 != 0, seed % 3 != 1, random.Next(3, 8));
        for (int from = 0; from < inner; from++)
        {
            for (int count = isMdp ? random.Next(1, 4) : 1; count > 0; count--)
            {
                int[] targets = [.. Enumerable.Range(0, inner + 1).OrderBy(_ => random.Next()).Take(random.Next(1, 5))];
                int[] shares = [.. targets.Select(_ => 1)];
                while (shares.Sum() < Units)
                {
                    shares[random.Next(shares.Length)]++;
                }

                int Room() => hasIntervals && targets.Length > 1 ? random.Next(8) : 0;
                choices.Add(
                    (from, [.. targets.Zip(shares, (to, share) => (to, Math.Max(0, share - Room()), Math.Min(Units, share + Room())))]));
            }
        }
    }

    private int Failed => inner;

    /// <summary>Writes the model and a study with the scenario <c>run</c>, and returns the study's path.</summary>
    public string Write(Scratch scratch)
    {
        ArgumentNullException.ThrowIfNull(scratch);
        var text = new StringBuilder(Invariant($"{(isMdp ? "mdp" : "dtmc")}\nmodule m\n  s : [0..{inner}];\n  phase : [0..1];\n"));
        foreach ((int from, (int To, int Low, int High)[] entries) in choices)
        {
            IEnumerable<string> updates = entries.Select(entry =>
                (entry.Low == entry.High ? Invariant($"{entry.Low}/{Units}") : Invariant($"[{entry.Low}/{Units}, {entry.High}/{Units}]"))
                + Invariant($" : (s'={entry.To}) & (phase'=1)"));
            text.Append(Invariant($"  [] s={from} -> {string.Join(" + ", updates)};\n"));
        }

        scratch.Write("random.nm", $"{text}endmodule\n");
        return scratch.Write("study.yaml", Invariant($$"""
            version: 1
            model: random.nm
            exit: s < 2 & phase = 1
            error: s = {{Failed}}
            state: {s: 0..1}
            scenarios: {run: {init: {} } }
            accept: [unfinished]
            """));
    }

    /// <summary>The worst error from each start, if the exits are worth so much. The iteration runs until no digit changes.</summary>
    public double[] Worst(double[] exits)
    {
        double[] values = new double[inner];
        double WorthOf(int target) => target < 2 ? exits[target] : target == Failed ? 1 : values[target];
        for (double[] before = []; !before.SequenceEqual(values);)
        {
            before = [.. values];
            foreach ((int from, (int To, int Low, int High)[] entries) in choices)
            {
                (int room, double sum) = (Units - entries.Sum(entry => entry.Low), 0);
                foreach ((int to, int low, int high) in entries.OrderByDescending(entry => WorthOf(entry.To)))
                {
                    int more = Math.Min(room, high - low);
                    (room, sum) = (room - more, sum + ((low + more) * WorthOf(to)));
                }

                values[from] = sum / Units > values[from] * (1 + 1e-15) ? sum / Units : values[from];
            }
        }

        return values[..2];
    }
}
