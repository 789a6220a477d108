namespace ScenarioPrism.Prism;

/// <summary>What PRISM printed for one query.</summary>
/// <param name="Name">The query's name, or null if it has none.</param>
/// <param name="Variables">The model's variables, in the order in which states list their values.</param>
internal sealed record Answer(string? Name, string[] Variables)
{
    /// <summary>The number on each <c>Result:</c> line, as text. A query that went well has exactly one.</summary>
    public List<string> Results { get; } = [];

    /// <summary>What a <c>filter(printall, ...)</c> listed.</summary>
    public List<(string[] State, string Value)> Listed { get; } = [];
}

/// <summary>Reads the log that PRISM writes to its standard output.</summary>
internal static class PrismOutput
{
    private const int MostQuoted = 12;

    /// <summary>The answers, one by one, so that a long log is never held whole.</summary>
    public static IEnumerable<Answer> Answers(IEnumerable<string> lines)
    {
        string[] variables = [];
        Answer? open = null;
        foreach (string line in lines)
        {
            if (After("Model checking: ", line) is string query)
            {
                if (open is not null)
                {
                    yield return open;
                }

                open = new Answer(query.Split('"', 3) is ["", string name, [':', ..]] ? name : null, variables);
            }
            else if (After("Variables:", line) is string names)
            {
                variables = names.Split(' ', StringSplitOptions.RemoveEmptyEntries);
            }
            else if (After("Result: ", line) is string result)
            {
                open?.Results.Add(FirstWord(result));
            }
            else if (line is [>= '0' and <= '9', ..] && line.Split([":(", ")="], StringSplitOptions.None) is [_, var state, var value])
            {
                open?.Listed.Add((state.Split(','), FirstWord(value)));
            }
        }

        if (open is not null)
        {
            yield return open;
        }
    }

    /// <summary>PRISM's own words from its first <c>Error:</c> to the next empty line; none if it reported no error.</summary>
    public static string[] FirstError(IEnumerable<string> lines) =>
        Quote(lines.SkipWhile(line => After("Error:", line) is null).TakeWhile(line => line.Length > 0));

    /// <summary>Enough of some lines for a message.</summary>
    public static string[] Quote(IEnumerable<string> lines) =>
        [.. lines.Where(line => line.Length > 0).Take(MostQuoted).Select(line => line.Length > 500 ? line[..500] + "..." : line)];

    private static string? After(string lead, string line) => line.StartsWith(lead, StringComparison.Ordinal) ? line[lead.Length..] : null;

    private static string FirstWord(string text) => text.Split(' ', 2)[0];
}
