using System.Diagnostics;
using ScenarioPrism.Studies;
using ScenarioPrism.Summaries;
using Scriban.Runtime;

namespace ScenarioPrism.Prism;

/// <summary>
/// A sequence as the templates get it: its repetitions written out into legs, each a scenario with the legs that may come next.
/// Leg 0 is the start, and a next leg of 0 is the end.
/// </summary>
internal sealed class SequenceData
{
    private const int MostLegs = 10_000;

    private readonly List<(int Scenario, int[] Next)> legs = [];
    private readonly Sequence whole;
    private readonly string[] scenarios;
    private readonly int[] first;

    public SequenceData(Sequence sequence, IReadOnlyList<ScenarioSpec> computed)
    {
        whole = sequence;
        scenarios = [.. computed.Select(scenario => scenario.Name)];
        if (sequence.Scenarios.Except(scenarios).FirstOrDefault() is string given)
        {
            throw new InputException(sequence.At, $"'{given}' is a given summary, which has no steps to write", "ask 'forward' instead");
        }

        first = sequence.Adaptive().PerPass(_ => 1) <= MostLegs
            ? Entries(sequence, [0])
            : throw new InputException(
                sequence.At, $"'{sequence}' has more than 10,000 scenarios once it is written out", "ask 'forward' instead");
    }

    /// <summary>The data, with the name of the model's variable for the leg.</summary>
    public ScriptObject With(string variable)
    {
        ScriptArray Moves(int[] next) => [.. next.Where(leg => leg > 0).Select(leg => new ScriptObject
        {
            ["leg"] = leg,
            ["scenario"] = legs[leg - 1].Scenario,
        })];
        return new()
        {
            ["text"] = whole.ToString(),
            ["variable"] = variable,
            ["legs"] = new ScriptArray(legs.Select(leg => leg.Next).Prepend(first)
                .Select((next, number) => new ScriptObject { ["number"] = number, ["next"] = Moves(next) })),
        };
    }

    // The legs with which a part can begin, given those that may follow it.
    private int[] Entries(Sequence part, int[] after)
    {
        if (part is Sequence.Single single)
        {
            legs.Add((Array.IndexOf(scenarios, single.Name), after));
            return [legs.Count];
        }

        return part switch
        {
            Sequence.Row row => row.Parts.Reverse().Aggregate(after, (next, earlier) => Entries(earlier, next)),
            Sequence.Repeat repeat =>
                Enumerable.Range(0, repeat.Length() == 0 ? 0 : repeat.Count).Aggregate(after, (next, _) => Entries(repeat.Body, next)),
            Sequence.Choice choice => [.. choice.Options.SelectMany(option => Entries(option, after)).Distinct()],
            _ => throw new UnreachableException(),
        };
    }
}
