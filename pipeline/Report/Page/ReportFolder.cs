using ScenarioPrism.Prism;

namespace ScenarioPrism.Pipeline.Reporting;

/// <summary>What a figure or table is about. Its file is named by this and a number, never by anything that a user wrote.</summary>
internal enum Topic
{
    Forward,
    Backward,
    Chain,
    Accelerate,
    Accuracy,
    Confusion,
    Confidence,
    Sensitivity,
    Sweep,
    Basis,
}

/// <summary>Gathers a report's figures and tables, and writes them with its page.</summary>
internal sealed class ReportFolder(Session session)
{
    public const int MostRows = 200;

    private const string PageTemplate = "report.html.sbn";
    private const string StyleSheet = "report.css";
    private const string TableTemplate = "tables.tex.sbn";

    // Ends each table in the template's output. Escaping leaves no control character in a table's text.
    private const char PageBreak = '\f';

    private readonly Dictionary<(string Folder, Topic Topic), int> counts = [];
    private readonly List<(string File, Drawing Drawing)> figures = [];
    private readonly List<Fields> tables = [];

    /// <summary>Adds a figure, and returns what the page needs to show it.</summary>
    public Fields Figure(Topic topic, Drawing drawing, Phrase caption)
    {
        string file = NextFile("figures", topic, ".svg");
        figures.Add((file, drawing));
        return new() { ["file"] = file, ["svg"] = new Verbatim(drawing.Inline), ["caption"] = caption };
    }

    /// <summary>Adds a table, and returns what the page needs to show it; null if it has no row.</summary>
    public Fields? Table(Topic topic, Phrase caption, IReadOnlyList<string> header, IEnumerable<Cell[]> rows, int most = MostRows)
    {
        List<Cell[]> all = [.. rows];
        if (all.Count == 0)
        {
            return null;
        }

        tables.Add(new()
        {
            ["file"] = NextFile("tables", topic, ".tex"),
            ["caption"] = caption,
            ["header"] = header.Select((title, column) => new Cell(title, all[0][column].Kind).ToFields()).ToList(),
            ["rows"] = all.Take(most).Select(row => Array.ConvertAll(row, cell => cell.ToFields())).ToList(),
            ["rows_left_out"] = Math.Max(0, all.Count - most),
        });
        return tables[^1];
    }

    public void Write(string folder, Fields page)
    {
        // First, so that a template at fault cannot leave an earlier run's report beside this run's results.
        RemoveEarlier(folder);
        page["style"] = new Verbatim(Load(StyleSheet).Text);
        string html = Render(PageTemplate, page, Escapes.Markup);
        foreach ((string file, Drawing drawing) in figures)
        {
            AtomicFile.WriteText(Path.Combine(folder, file), drawing.Standalone);
        }

        foreach ((Fields table, string latex) in tables.Zip(RenderTables()))
        {
            AtomicFile.WriteText(Path.Combine(folder, (string)table["file"]!), $"{latex.Trim()}\n");
        }

        AtomicFile.WriteText(Path.Combine(folder, "report.html"), html);
    }

    private static string Stem(Topic topic) => $"{topic.ToString().ToLowerInvariant()}-";

    // The folders may hold the user's own files as well, so only names that a report could have given go.
    private static void RemoveEarlier(string folder)
    {
        string[] stems = [.. Enum.GetValues<Topic>().Select(Stem)];
        IEnumerable<string> Files(string inner, string pattern) =>
            Directory.Exists(Path.Combine(folder, inner)) ? Directory.GetFiles(Path.Combine(folder, inner), pattern) : [];
        bool IsOurs(string path) => Path.GetFileNameWithoutExtension(path) is var name
            && char.IsAsciiDigit(name.LastOrDefault()) && stems.Contains(name.TrimEnd([.. "0123456789"]));
        foreach (string path in Files("figures", "*.svg").Concat(Files("tables", "*.tex")).Where(IsOurs).Concat(Files("", "report.html")))
        {
            File.Delete(path);
        }
    }

    private string NextFile(string folder, Topic topic, string ending)
    {
        int number = counts[(folder, topic)] = counts.GetValueOrDefault((folder, topic)) + 1;
        return $"{folder}/{Stem(topic)}{number.ToText()}{ending}";
    }

    private string[] RenderTables()
    {
        string[] texts =
            Render(TableTemplate, new() { ["tables"] = tables, ["end_of_table"] = new Verbatim($"{PageBreak}") }, Escapes.Latex)
            .Split(PageBreak);
        return texts.Length == tables.Count + 1
            ? texts
            : throw new InputException(
                new SourcePosition(Load(TableTemplate).Name), "the template does not end each table once", "write end_of_table after each");
    }

    private (string Name, string Text) Load(string name) =>
        Templates.Load(typeof(ReportFolder).Assembly, name, session.Options.TemplateFolder, session.Work.Limits);

    private string Render(string template, Fields data, Func<string, string> escape)
    {
        (string name, string text) = Load(template);
        return Templates.Render(name, text, data.ToScript(escape), session.Work);
    }
}
