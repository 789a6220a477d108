using System.Globalization;
using System.Numerics;
using Fractions;

namespace ScenarioPrism.Prism;

/// <summary>
/// Turns PRISM's answers into rows of (A | b), still in PRISM's own digits. PRISM goes on after a query that fails and
/// checks no ranges, so nothing is taken on trust: each entry needs exactly one answer, and each row must be a distribution.
/// </summary>
internal static class RowReader
{
    /// <exception cref="RunFailure">An answer is missing, repeated or no probability, or a row does not sum to 1.</exception>
    /// <exception cref="InputException">A listed state shows a fault of the user's model.</exception>
    public static string[][] Read(IEnumerable<Answer> answers, PrismRun run, int stateCount, bool exact)
    {
        string[] queries = [.. Enumerable.Range(0, stateCount).Select(PrismRun.QueryOf), PrismRun.ErrorQuery];
        Dictionary<string, int> columns = IndexesOf(queries);
        Dictionary<string, int> starts = IndexesOf(run.Starts?.Values ?? []);
        string[][] rows = [.. Enumerable.Range(0, run.RowCount).Select(_ => new string[queries.Length])];
        foreach (Answer answer in answers)
        {
            if (answer.Name is null || !columns.TryGetValue(answer.Name, out int column))
            {
                continue;
            }

            if (answer.Results.Count != 1)
            {
                throw new RunFailure($"it gave {answer.Results.Count.ToText()} results for the query \"{answer.Name}\"");
            }

            foreach ((int row, string value) in run.Starts is null ? [(0, answer.Results[0])] : Listed(answer, run.Starts, starts))
            {
                // Most entries of a large summary are zero, and they need not each be a string.
                rows[row][column] = rows[row][column] is null
                    ? (value == "0.0" ? "0.0" : value)
                    : throw new RunFailure($"it answered the query \"{answer.Name}\" twice{From(run, row)}");
            }
        }

        for (int row = 0; row < rows.Length; row++)
        {
            Check(rows[row], queries, From(run, row), exact, isWhole: !run.GivesValues);
        }

        return rows;
    }

    /// <summary>The value of a decimal; NaN for anything else.</summary>
    public static double Floating(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : double.NaN;

    /// <summary>The value of <c>1/5</c> or <c>0</c>; null for anything else.</summary>
    public static Fraction? Exact(string text)
    {
        static BigInteger? Whole(string digits) =>
            BigInteger.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out BigInteger value) ? value : null;

        string[] terms = text.Split('/', 2);
        return Whole(terms[0]) is BigInteger numerator && Whole(terms is [_, string below] ? below : "1") is { IsZero: false } denominator
            ? new Fraction(numerator, denominator)
            : null;
    }

    private static Dictionary<string, int> IndexesOf(IEnumerable<string> keys) =>
        keys.Index().ToDictionary(key => key.Item, key => key.Index);

    private static IEnumerable<(int Row, string Value)> Listed(Answer answer, BatchStarts starts, Dictionary<string, int> rows)
    {
        int[] places = [.. starts.Variables.Select(variable => Array.IndexOf(answer.Variables, variable))];
        if (Array.IndexOf(places, -1) is int lacking and >= 0)
        {
            throw new RunFailure($"its model has no variable '{starts.Variables[lacking]}'");
        }

        return answer.Listed.Select(entry =>
            entry.State.Length == answer.Variables.Length
            && rows.TryGetValue(string.Join(',', places.Select(i => entry.State[i])), out int row)
                ? (row, entry.Value)
                : throw (Exception?)starts.FaultIn(entry.State) ?? new RunFailure(
                    $"the query \"{answer.Name}\" lists ({string.Join(',', entry.State)}), which is no start state"));
    }

    private static void Check(string?[] row, string[] queries, string from, bool exact, bool isWhole)
    {
        double sum = 0;
        for (int i = 0; i < row.Length; i++)
        {
            string text = row[i] ?? throw new RunFailure($"it gave no result for the query \"{queries[i]}\"{from}");
            double value = exact ? Exact(text)?.ToNearest() ?? double.NaN : Floating(text);
            sum += value is >= 0 and <= 1 + Tolerances.Row
                ? value
                : throw new RunFailure($"its result for the query \"{queries[i]}\"{from} is {text}, which is no probability");
        }

        if (isWhole && Math.Abs(sum - 1) > Tolerances.Row)
        {
            throw new RunFailure($"its results{from} sum to {sum.ToText()}, not to 1",
                "make every run of the model end, once, in an error or in a boundary state");
        }
    }

    private static string From(PrismRun run, int row) => run.Starts is BatchStarts starts
        ? $" from ({string.Join(", ", starts.Variables.Zip(starts.Values[row].Split(','), (name, value) => $"{name}={value}"))})"
        : "";
}
