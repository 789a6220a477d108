using ScenarioPrism.NumPy;
using ScenarioPrism.Studies;
using ScenarioPrism.Summaries;

namespace ScenarioPrism;

/// <summary>Summaries in a NumPy archive, laid out as the paper's authors do: <c>A_0</c>, <c>b_0</c>, ..., and the states.</summary>
internal static class SummaryArchive
{
    private const string Header = "states_header";
    private const string List = "states_list";

    public static void Write(string path, StateSpace states, IReadOnlyList<(string Name, Summary Summary)> summaries) =>
        AtomicFile.Write(path, stream =>
        {
            using var archive = new NpzWriter(stream);
            (int count, int variables) = (states.Count, states.Variables.Count);
            for (int i = 0; i < summaries.Count; i++)
            {
                archive.Add($"A_{i.ToText()}", [count, count], summaries[i].Summary.Entries);
                archive.Add($"b_{i.ToText()}", [count], summaries[i].Summary.Errors);
            }

            archive.Add(Header, [variables], [.. states.Variables.Select(variable => variable.Name)]);
            archive.Add(List, [count, variables], (ReadOnlySpan<long>)[.. states.SelectMany(state => state.Values)]);
            archive.Add("scenarios", [summaries.Count], [.. summaries.Select(item => item.Name)]);
        });

    /// <summary>A summary with its rows and columns put in the study's order.</summary>
    public static Summary Read(ScenarioSpec.Stored spec, StateSpace states, Limits limits)
    {
        using var archive = NpzArchive.Open(spec.Path, spec.At, limits);
        int size = states.Count;
        (NpyArray a, NpyArray b) = (archive.Read($"A_{spec.Index.ToText()}"), archive.Read($"b_{spec.Index.ToText()}"));
        if (!a.Shape.SequenceEqual([size, size]) || b.Count != size)
        {
            throw new InputException(
                spec.At,
                $"in '{spec.Path}' A has the shape {a.ShapeText} and b {b.ShapeText}, but the study has {size.ToText()} boundary states",
                "make 'state' and 'start' give the states that the file was made for");
        }

        (double[] entries, double[] errors) = (a.ReadDoubles(), b.ReadDoubles());
        int[]? place = archive.Names.Contains(Header) || archive.Names.Contains(List) ? Places(archive, spec, states) : null;
        if (place is null || place.SequenceEqual(Enumerable.Range(0, size)))
        {
            return new Summary(entries, errors);
        }

        (double[] orderedEntries, double[] orderedErrors) = (new double[entries.Length], new double[size]);
        for (int row = 0; row < size; row++)
        {
            orderedErrors[place[row]] = errors[row];
            for (int column = 0; column < size; column++)
            {
                orderedEntries[(place[row] * size) + place[column]] = entries[(row * size) + column];
            }
        }

        return new Summary(orderedEntries, orderedErrors);
    }

    // The index in the study of each state in the file.
    private static int[] Places(NpzArchive archive, ScenarioSpec.Stored spec, StateSpace states)
    {
        InputException Fault(string cause, string remedy) => new(spec.At, $"in '{spec.Path}' {cause}", remedy);
        string[] header = archive.Read(Header).ReadStrings();
        NpyArray list = archive.Read(List);
        if (list.Shape is not [int rows, int width] || width != header.Length || rows - states.Count is not (0 or 1))
        {
            throw Fault(
                $"{List} has the shape {list.ShapeText}", $"give it a row for each boundary state and a column for each name in {Header}");
        }

        int[] columns = [.. states.Variables.Select(variable => Array.IndexOf(header, variable.Name) is int column and >= 0
            ? column
            : throw Fault(
                $"{Header} has no '{variable.Name}'", $"name the state variables as the file does; {Names.OneOf(variable.Name, header)}"))];
        double[] values = list.ReadDoubles();
        int[] place = new int[states.Count];
        HashSet<int> taken = [];
        for (int row = 0; row < place.Length; row++)
        {
            double[] state = [.. columns.Select(column => values[(row * width) + column])];
            place[row] = state.All(value => value == (int)value)
                ? states.IndexOf(states.Coding.Encode([.. state.Select(value => (int)value)]))
                : -1;
            if (place[row] < 0 || !taken.Add(place[row]))
            {
                string shown = string.Join(", ", state.Select((value, i) => $"{states.Variables[i].Name}={value.ToText()}"));
                throw Fault(
                    $"the state ({shown}) {(place[row] < 0 ? "is not a boundary state of the study" : "is listed twice")}",
                    "make 'state' and 'start' give the states that the file was made for");
            }
        }

        return place;
    }
}
