using ScenarioPrism.Studies;
using ScenarioPrism.Summaries;

namespace ScenarioPrism;

/// <summary>The largest difference between the summaries of several routes.</summary>
/// <param name="Routes">The routes that were compared.</param>
/// <param name="MaxDifference">The largest difference between any two of them in any entry.</param>
/// <param name="Entry">That entry with its values, in words; null if all are equal.</param>
internal sealed record CrossCheck(IReadOnlyList<string> Routes, double MaxDifference, string? Entry)
{
    /// <summary>
    /// Compares the native engine with the generated model, with PRISM if asked, and with rationals if asked or if nothing else is at hand.
    /// </summary>
    public static CrossCheck Of(Session session, bool withPrism)
    {
        string[] names =
            [.. session.Study.Scenarios.Where(spec => spec is ScenarioSpec.Computed or ScenarioSpec.FromModel).Select(spec => spec.Name)];
        if (names.Length == 0)
        {
            throw new InputException(
                new SourcePosition(session.Study.File),
                "no summary is computed, so there is nothing to compare",
                "add a scenario with a condition");
        }

        session.Prepare(names);
        List<(string, Func<string, Summary>)> routes = [];
        bool IsAtHand(Route route) => route switch
        {
            Route.Prism => withPrism,
            Route.Generated => session.Study.Model is null,
            _ => true,
        };
        foreach (Route route in Enum.GetValues<Route>().Where(IsAtHand))
        {
            ScenarioSet scenarios = session.Routes.Of(route);
            routes.Add((route.ToString().ToLowerInvariant(), name => scenarios[name].Summarize()));
        }

        if (session.Options.Exact || routes.Count == 1)
        {
            routes.Add(("exact", name => session.Routes.Of(Route.Native)[name].SummarizeExactly(required: true)!.ToNearest()));
        }

        return Compare(routes, names, session.States);
    }

    public static CrossCheck Compare(
        IReadOnlyList<(string Name, Func<string, Summary> Summarize)> routes, IEnumerable<string> scenarios, StateSpace states)
    {
        var worst = new CrossCheck([.. routes.Select(route => route.Name)], 0, null);
        double[] values = new double[routes.Count];
        foreach (string name in scenarios)
        {
            Summary[] summaries = [.. routes.Select(route => route.Summarize(name))];
            for (int row = 0; row < states.Count; row++)
            {
                for (int column = 0; column <= states.Count; column++)
                {
                    (double least, double most) = (double.PositiveInfinity, double.NegativeInfinity);
                    for (int i = 0; i < values.Length; i++)
                    {
                        values[i] = column < states.Count ? summaries[i].Row(row)[column] : summaries[i].Errors[row];
                        (least, most) = (Math.Min(least, values[i]), Math.Max(most, values[i]));
                    }

                    double difference = double.IsFinite(most - least) ? most - least : 1;
                    if (difference > worst.MaxDifference)
                    {
                        string entry = column < states.Count ? $"A[{states[row]}, {states[column]}]" : $"b[{states[row]}]";
                        string found = string.Join(", ", routes.Select((route, i) => $"{route.Name} {values[i].ToText()}"));
                        worst = worst with { MaxDifference = difference, Entry = $"{entry} of '{name}': {found}" };
                    }
                }
            }
        }

        return worst;
    }
}
