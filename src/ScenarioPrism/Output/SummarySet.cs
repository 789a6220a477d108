using System.Numerics;
using System.Text.Json;
using Fractions;
using ScenarioPrism.Presentation;
using ScenarioPrism.Summaries;

namespace ScenarioPrism;

/// <summary>The summary of each scenario of a study, ready to be printed or saved.</summary>
public sealed class SummarySet : Printout
{
    private const int MostColumns = 16;
    private const int MostRows = 60;

    private readonly Session session;
    private readonly List<(string Name, Summary Summary)> summaries;

    internal SummarySet(Session session)
    {
        this.session = session;
        session.PrepareSummaries();
        summaries = [.. session.ScenarioNames.Select(name => (name, session.Summarize(new Sequence.Single(name))))];
    }

    // A is shown where it fits a wide terminal, and b where it fits a page.
    private protected override string Text => string.Join('\n', summaries.Select(item => TextOf(item.Name, item.Summary)));

    /// <summary>Writes a NumPy archive, which a study can name as a scenario's <c>file</c>.</summary>
    public void SaveArchive(string path) => SummaryArchive.Write(path, session.States, summaries);

    /// <summary>Writes a CSV file with a row for each scenario and start state.</summary>
    public void SaveCsv(string path) => WriteCsv(path, session.States, summaries);

    private protected override void WriteFields(Utf8JsonWriter json)
    {
        json.WriteStates("states", session.States);
        json.WriteStartObject("summaries");
        foreach ((string name, Summary summary) in summaries)
        {
            json.WriteStartObject(name);
            json.WriteList("A", Enumerable.Range(0, summary.Size), row => json.WriteNumbers(null, summary.Row(row).ToArray()));
            json.WriteNumbers("b", summary.Errors.ToArray());
            if (ExactOf(name) is ExactSummary exact)
            {
                void WriteEntry(BigInteger numerator) => json.WriteStringValue(new Fraction(numerator, exact.Denominator).ToRatioText());
                json.WriteList("A_exact", exact.A.Chunk(exact.Size), row => json.WriteList(null, row, WriteEntry));
                json.WriteList("b_exact", exact.B, WriteEntry);
            }

            json.WriteEndObject();
        }

        json.WriteEndObject();
    }

    /// <summary>A row for each scenario and start state: the state's values, b, and then A, with a column for each end state.</summary>
    private static void WriteCsv(string path, StateSpace states, IReadOnlyList<(string Name, Summary Summary)> summaries)
    {
        string[] header =
        [
            "scenario", .. states.Variables.Select(variable => $"from {variable.Name}"),
            "b", .. states.Select(state => Csv.Text($"to {state}")),
        ];
        Csv.Write(path, summaries.SelectMany(item => states.Select((state, row) => (string[])
        [
            item.Name, .. state.Values.Select((value, i) => state.Variables[i].Format(value)),
            Csv.Number(item.Summary.Errors[row]), .. item.Summary.Row(row).ToArray().Select(entry => Csv.Number(entry)),
        ])).Prepend(header));
    }

    private string TextOf(string name, Summary summary)
    {
        int size = summary.Size;
        string title = $"{Palette.Bold(name)}: {Numbers.Count(size, "boundary state")}";
        if (size > MostRows)
        {
            double[] errors = summary.Errors.ToArray();
            return $"{title}, with b from {Numbers.Short(errors.Min())} to {Numbers.Short(errors.Max())}; --out and --json give A and b\n";
        }

        ExactSummary? exact = ExactOf(name);
        string Entry(double value, BigInteger? numerator) =>
            Numbers.Short(value, numerator is BigInteger top ? new Fraction(top, exact!.Denominator) : null);
        int[] columns = [.. Enumerable.Range(0, size <= MostColumns ? size : 0)];
        return $"{title}{(columns.Length == 0 ? "; --out and --json also give A" : "")}\n" + TextTable.Of(
            ["", "from", "b", .. columns.Select(column => $"to {(column + 1).ToText()}")],
            session.States.Select((state, row) => (string[])
            [
                (row + 1).ToText(), state.ToString(), Entry(summary.Errors[row], exact?.B[row]),
                .. columns.Select(column => Entry(summary.Row(row)[column], exact?.A[(row * size) + column])),
            ]));
    }

    private ExactSummary? ExactOf(string name) =>
        session.Options.Exact ? session.Scenarios[name].SummarizeExactly(required: true) : null;
}
