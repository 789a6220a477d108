using ScenarioPrism.Studies;

namespace ScenarioPrism.Perception;

/// <summary>
/// Tests whether the mistakes in a raw log depend on the row before, given the true state. A stratum is a true state together with
/// the place of its measurements in their bins: a truth that lingers near an edge is misjudged row after row even by independent errors.
/// </summary>
internal sealed class Bursts
{
    // Keeps the memory under 5 MB for each estimate. Rows of further strata are not tested.
    private const int MostStrata = 1 << 15;

    private readonly TableSpec.Log spec;
    private readonly Study study;
    private readonly int[] given;
    private readonly Deviations[] estimates;
    private readonly Dictionary<long, int> strata = [];

    public Bursts(TableSpec.Log spec, Study study, int[] given, int[] estimates)
    {
        (this.spec, this.study, this.given) = (spec, study, given);
        IReadOnlyList<Variable> slots = study.Slots;
        int? TruthOf(int slot) => Pairing.TruthOf(study, slot) is int truth && given.Contains(truth)
            && (slots[truth].Low, slots[truth].High) == (slots[slot].Low, slots[slot].High) ? truth : null;
        this.estimates = [.. estimates.Where(slot => slots[slot].Count > 1 && !spec.Previous.Any(previous => previous.Source == slot))
            .OrderBy(slot => slots[slot].Count).Select(slot => new Deviations(slots[slot], slot, TruthOf(slot)))];
    }

    /// <summary>The warning for the estimate with the fewest values among those that have bursts, since it is the cheapest to model.</summary>
    public StudyWarning? Warning => estimates.Select(estimate => estimate.Finding() is string finding
        ? new StudyWarning(
            WarningCode.Bursts,
            new SourcePosition(spec.Path),
            $"mistakes come in bursts: {finding}. The study draws each estimate afresh, so the true risk can be many times its answer",
            Remedy(estimate))
        : null).FirstOrDefault(warning => warning is not null);

    public void Add(ReadOnlySpan<int> slots, LogRow row)
    {
        long key = row.PlaceInBins;
        foreach (int slot in given)
        {
            key = (key * 0x2545_F491_4F6C_DD1D) + slots[slot];
        }

        if (!strata.TryGetValue(key, out int stratum))
        {
            if (strata.Count == MostStrata)
            {
                return;
            }

            strata[key] = stratum = strata.Count;
        }

        foreach (Deviations estimate in estimates)
        {
            estimate.Add(slots, stratum, row.Run);
        }
    }

    private string Remedy(Deviations estimate)
    {
        // Whether the last estimate was a mistake shows only beside the last truth.
        Variable[] remembered = estimate.TruthSlot is int truth && !spec.Previous.Any(previous => previous.Source == truth)
            ? [estimate.Variable, study.State[truth]]
            : [estimate.Variable];
        string Lines(Func<Variable, string> value) => string.Join(", ", remembered.Select(variable => $"{Last(variable)}: {value(variable)}"));
        return $"model the frame before. Add \"{Lines(variable => variable.RangeText)}\" to 'state', "
            + $"\"{Lines(variable => variable.Name)}\" to every 'set' of 'dynamics', and "
            + $"\"columns: {{{Lines(variable => $"{{previous: {variable.Name}}}")}}}\" to this table"
            + (spec.Runs is null ? ", with \"runs: COLUMN\" if it holds several recordings" : "")
            + ". Shuffling the log would only hide the bursts";
    }

    private string Last(Variable variable)
    {
        string name = variable.Name + "_last";
        while (study.Slots.Any(other => other.Name == name))
        {
            name += "_row";
        }

        return name;
    }
}
