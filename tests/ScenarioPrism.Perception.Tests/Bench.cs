using ClosedXML.Excel;
using ScenarioPrism.Studies;

namespace ScenarioPrism.Perception.Tests;

/// <summary>A folder of files, a small study around them, and the warnings that reading them gives.</summary>
internal sealed class Bench : IDisposable
{
    public Bench() => Work = new WorkContext
    {
        Warn = warning =>
        {
            Warnings.Add(warning.ToString());
            Codes.Add(warning.Code);
        },
    };

    public Scratch Files { get; } = new();

    public List<string> Warnings { get; } = [];

    public List<string> Codes { get; } = [];

    public WorkContext Work { get; set; }

    public string Declarations { get; set; } = "state: {cte: 0..2, he: -1..1}\nestimate: {cte_est: 0..2}";

    /// <summary>What the one rule of the dynamics sets.</summary>
    public string Dynamics { get; set; } = "";

    /// <summary>A table as <c>given&gt;estimate:count</c> for each cell, or with its share in place of the count.</summary>
    public static string Show(CountTable table) => string.Join(' ', table.Rows.SelectMany(row => row.Cells.Select(cell =>
        $"{string.Join(',', row.Given)}>{string.Join(',', cell.Estimate)}:{cell.Share?.ToExactText() ?? $"{cell.Count}"}")));

    /// <summary>Mutations of some bytes: cut short, and with bytes changed, dropped or added.</summary>
    public static IEnumerable<byte[]> Mutations(byte[] sound, int count)
    {
        var random = new Random(5);
        for (int i = 0; i < count; i++)
        {
            List<byte> bytes = [.. sound];
            for (int changes = random.Next(1, 4); changes > 0 && bytes.Count > 0; changes--)
            {
                int at = random.Next(bytes.Count);
                byte other = random.Next(4) == 0 ? (byte)random.Next(256) : random.GetItems(",;\"\n\r\t -.e0159%#"u8, 1)[0];
                bytes.RemoveRange(at, random.Next(20) == 0 ? bytes.Count - at : random.Next(2));
                bytes.InsertRange(at, random.Next(3) == 0 ? [] : [other]);
            }

            yield return [.. bytes];
        }
    }

    /// <summary>A study with these conditions, in flow style. The first must be called <c>it</c>.</summary>
    public Study Study(string conditions, params (string Name, string Value)[] overrides) => StudyDocument.Parse(Analyses.Kinds,
        Files.PathOf("study.yaml"),
        $"version: 1\nname: test\n{Declarations}\ndynamics: [{{set: {{{Dynamics}}}}}]\n"
        + $"conditions: {{{conditions}}}\nscenarios: {{s: {{condition: it, horizon: 1}}}}",
        Limits.Default).Bind(overrides.ToDictionary());

    public ConditionPerception Perceive(string conditions)
    {
        Study study = Study(conditions);
        return new PerceptionLibrary(Work).Of(study, study.Conditions.Single(condition => condition.Name == "it"));
    }

    public CountTable Table(string perception) => Perceive($"it: {{perception: {perception}}}").Parts.Single().Tables.Single();

    /// <summary>Reads this text as the file <c>t.csv</c>.</summary>
    public string Read(string text, string perception = "t.csv")
    {
        Files.Write("t.csv", text);
        return Show(Table(perception));
    }

    /// <summary>The one fault in this text as the file <c>t.csv</c>, without the folder's name.</summary>
    public string Refusal(string text, string perception = "t.csv") => Refusal(() => Read(text, perception));

    public string Refusal(Func<object> read) =>
        Assert.ThrowsAny<InputException>(read).Diagnostics.Single().ToString()
            .Replace(Files.Folder + Path.DirectorySeparatorChar, "", StringComparison.Ordinal);

    /// <summary>Saves <c>t.xlsx</c>, with each sheet given as CSV whose numbers become numbers.</summary>
    public void SaveWorkbook(params (string Name, string Csv)[] sheets)
    {
        using var workbook = new XLWorkbook();
        foreach ((string name, string csv) in sheets)
        {
            IXLWorksheet sheet = workbook.AddWorksheet(name);
            foreach ((int row, string line) in csv.Split('\n').Index())
            {
                foreach ((int column, string text) in line.Split(',').Index().Where(cell => cell.Item.Length > 0))
                {
                    sheet.Cell(row + 1, column + 1).Value = text == "#N/A" ? XLError.NoValueAvailable
                        : double.TryParse(text, System.Globalization.CultureInfo.InvariantCulture, out double number)
                            ? number
                            : (XLCellValue)text;
                }
            }
        }

        workbook.SaveAs(Files.PathOf("t.xlsx"));
    }

    /// <summary>Reads each version of a file. Any must be read or refused, and some must be each.</summary>
    public void Fuzz(string file, IEnumerable<byte[]> versions, string perception)
    {
        Study study = Study($"it: {{perception: {perception}}}");
        bool[] read = [.. versions.Select(bytes =>
        {
            Files.Write(file, bytes);
            Exception? fault = Record.Exception(() => new PerceptionLibrary(Work).Of(study, study.Conditions[0]));
            Assert.True(fault is null or InputException, $"{Convert.ToHexString(bytes)}: {fault}");
            return fault is null;
        })];
        Assert.Equal([false, true], read.Distinct().Order());
    }

    public void Dispose() => Files.Dispose();
}
