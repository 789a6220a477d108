namespace ScenarioPrism;

/// <summary>Words the remedy for a name that is not known.</summary>
internal static class Names
{
    private const int MostListed = 24;

    /// <summary>"did you mean 'dark'? Use one of: bright, dark".</summary>
    public static string OneOf(string given, IEnumerable<string> known)
    {
        string[] names = [.. known.Distinct()];
        if (names.Length == 0)
        {
            return "define it first";
        }

        string list = string.Join(", ", names.Take(MostListed)) + (names.Length > MostListed ? ", ..." : "");
        return Nearest(given, names) is string near
            ? $"did you mean '{near}'? Use one of: {list}"
            : $"use one of: {list}";
    }

    /// <summary>The known name that was probably meant; null if none is close.</summary>
    public static string? Nearest(string given, IEnumerable<string> known) =>
        given.Length <= 100 && known.MinBy(name => Distance(given, name)) is string near
        && Distance(given, near) <= Math.Min(2, given.Length / 2)
            ? near
            : null;

    // Levenshtein distance, ignoring case.
    private static int Distance(string a, string b)
    {
        int[] row = [.. Enumerable.Range(0, b.Length + 1)];
        for (int i = 0; i < a.Length; i++)
        {
            int diagonal = row[0]++;
            for (int j = 0; j < b.Length; j++)
            {
                int replaced = diagonal + (char.ToUpperInvariant(a[i]) == char.ToUpperInvariant(b[j]) ? 0 : 1);
                diagonal = row[j + 1];
                row[j + 1] = Math.Min(replaced, Math.Min(diagonal, row[j]) + 1);
            }
        }

        return row[^1];
    }
}
