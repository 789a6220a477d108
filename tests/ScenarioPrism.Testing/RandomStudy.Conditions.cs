using static System.FormattableString;

namespace ScenarioPrism.Testing;

public sealed partial class RandomStudy
{
    // The first two conditions have tables of one layout, so that they can be pooled; any later one may borrow from earlier ones.
    private void WriteConditions()
    {
        Symbol[][] groups = Chance(0.5) ? [estimates] : [.. estimates.Select(estimate => new[] { estimate })];
        (Symbol[] Given, Symbol[] Seen)[] layout = [.. groups.Select(group => (state.Where(_ => Chance(0.7)).ToArray(), group))];
        bool sparse = Chance(0.3);
        Line("conditions:");
        for (int i = 0; i < conditions.Length; i++)
        {
            Line($"  {conditions[i]}:");
            if (Chance(0.5))
            {
                string own = $"{noise}: {Pick("0.05", "0.3", "0.5")}";
                Line($"    constants: {{{own}{(Chance(0.4) ? $", {shift}: {Pick("-1", "0", "2")}" : "")}}}");
            }

            int form = i < 2 ? 0 : random.Next(1, 5);
            Line("    " + form switch
            {
                0 => $"perception: {Tables(i, layout, sparse)}",
                1 => $"pool: [{conditions[0]}, {conditions[1]}]",
                2 => Blend(i),
                _ => "perception:" + Rules(stateScope, () => estimates.Select(estimate => (estimate, Within(estimate, stateScope)))),
            });
            if (sparse && form < 2)
            {
                Line("    unseen: fail");
            }
        }
    }

    private string Blend(int index)
    {
        string weight = Pick(noise, noise, "0.25", "1 / 3", "0");
        return $"blend: {{{conditions[random.Next(index - 1)]}: 1 - {weight}, {conditions[index - 1]}: {weight}}}";
    }

    private string Tables(int condition, (Symbol[] Given, Symbol[] Seen)[] layout, bool sparse)
    {
        string[] files = [.. layout.Select((_, i) => Invariant($"counts-{condition}-{i}.csv"))];
        for (int i = 0; i < files.Length; i++)
        {
            File.WriteAllLines(Path.Combine(folder, files[i]), Table(layout[i].Given, layout[i].Seen, sparse));
        }

        return files is [string only] ? only : $"[{string.Join(", ", files)}]";
    }

    private IEnumerable<string> Table(Symbol[] given, Symbol[] seen, bool sparse)
    {
        bool counted = Chance(0.8);
        string Row(IEnumerable<string> cells, string count) => string.Join(',', counted ? cells.Append(count) : cells);
        yield return Row(given.Concat(seen).Select(variable => variable.Name), "count");
        foreach (string[] truth in Valuations(given).Where((_, i) => i == 0 || !sparse || Chance(0.8)))
        {
            for (int samples = random.Next(1, 5); samples > 0; samples--)
            {
                yield return Row(truth.Concat(Pick(Valuations(seen))), Invariant($"{random.Next(1, 50)}"));
            }
        }
    }

    private static List<string[]> Valuations(Symbol[] variables) => variables.Aggregate(
        new List<string[]> { Array.Empty<string>() },
        (rows, next) => [.. rows.SelectMany(row => Enumerable.Range(next.Low, next.Count)
            .Select(value => row.Append(next.Text(value)).ToArray()))]);
}
