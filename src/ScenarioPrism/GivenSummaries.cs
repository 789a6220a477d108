using ScenarioPrism.Studies;
using ScenarioPrism.Summaries;

namespace ScenarioPrism;

/// <summary>Checks the summaries that a study gives, inline or in a file, against its boundary states.</summary>
internal static class GivenSummaries
{
    public static Dictionary<string, Scenario> Of(Study study, StateSpace states, Limits limits) =>
        Faults.All(
            study.Scenarios.Where(spec => spec is ScenarioSpec.Inline or ScenarioSpec.Stored),
            (string, Scenario) (spec) =>
                (spec.Name, spec is ScenarioSpec.Inline inline ? Read(inline, states) : Read((ScenarioSpec.Stored)spec, states, limits)))
            .ToDictionary();

    private static GivenScenario Read(ScenarioSpec.Inline spec, StateSpace states)
    {
        string remedy = $"give one for each of the {states.Count.ToText()} boundary states, from {states[0]} to {states[^1]}";
        if (spec.Rows.Count != states.Count)
        {
            throw new InputException(spec.At, $"A has {spec.Rows.Count.ToText()} rows", remedy);
        }

        SourcePosition? shortRow = null;
        foreach ((int state, InlineRow row) in spec.Rows.Index())
        {
            if (row.A.Count != states.Count)
            {
                throw new InputException(row.At, $"this row has {row.A.Count.ToText()} entries", remedy);
            }

            double sum = row.A.Aggregate(row.B, (total, entry) => total + entry).ToNearest();
            CheckSum(sum, spec.Rounded, row.At, states[state]);
            shortRow ??= !spec.Rounded && Tolerances.FallsShort(sum, states.Count) ? row.At : null;
        }

        ExactSummary summary = ExactSummary.Of([.. spec.Rows.SelectMany(row => row.A)], [.. spec.Rows.Select(row => row.B)]);
        return new GivenScenario(summary, spec.Rounded) { ShortRow = shortRow };
    }

    private static GivenScenario Read(ScenarioSpec.Stored spec, StateSpace states, Limits limits)
    {
        Summary summary = SummaryArchive.Read(spec, states, limits);
        bool fallsShort = false;
        for (int state = 0; state < summary.Size; state++)
        {
            double sum = 0;
            foreach (double entry in (ReadOnlySpan<double>)[.. summary.Row(state), summary.Errors[state]])
            {
                sum += entry is >= 0 and <= 1 + Tolerances.Row
                    ? entry
                    : throw new InputException(
                        spec.At,
                        $"the row of {states[state]} in '{spec.Path}' holds {entry.ToText()}",
                        "every entry must be a probability");
            }

            CheckSum(sum, spec.Rounded, spec.At, states[state]);

            // A stored summary was computed in doubles, over many steps, so its rows miss 1 by more than one sum's rounding.
            fallsShort |= !spec.Rounded && 1 - sum > Tolerances.Branches;
        }

        return new GivenScenario(summary, isRounded: spec.Rounded) { ShortRow = fallsShort ? spec.At : null };
    }

    private static void CheckSum(double sum, bool rounded, SourcePosition at, State state)
    {
        if (!rounded && Math.Abs(sum - 1) > Tolerances.Row)
        {
            throw new InputException(
                at,
                $"the row of {state} sums with its b to {sum.ToText()}, not 1",
                "give the numbers in full, or add 'rounded: true' to use them as they are, with nothing called proved");
        }
    }
}
