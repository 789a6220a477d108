using System.Text;
using ScenarioPrism.Perception;
using ScenarioPrism.Studies;

namespace ScenarioPrism.MakeData;

/// <summary>A temporary folder for raw data, which the product's own reader turns into the count tables of configs/.</summary>
internal sealed class Workshop : IDisposable
{
    private readonly string folder = Directory.CreateTempSubdirectory("scenario-prism-data-").FullName;

    public string PathOf(string name) => Path.Combine(folder, name);

    /// <summary>Counts one table and writes it as CSV under a title.</summary>
    /// <param name="declarations">The <c>state</c>, <c>estimate</c> and any <c>bins</c> of a study.</param>
    /// <param name="perception">The table, as a study would describe it, with paths in this folder.</param>
    /// <param name="title">The first line of the file.</param>
    /// <param name="path">The file to write.</param>
    public void Count(string declarations, string perception, string title, string path)
    {
        string text = $$$"""
            version: 1
            name: counting
            {{{declarations}}}
            dynamics: [{set: {}}]
            conditions:
              only: {perception: {{{perception}}} }
            scenarios:
              only: {condition: only, horizon: 0}
            """;
        Study study = StudyDocument.Parse(Analyses.Kinds, PathOf("study.yaml"), text, Limits.Default).Bind();
        CountTable table = new PerceptionLibrary(WorkContext.Default).Of(study, study.Conditions[0]).Parts[0].Tables[0];
        var csv = new StringBuilder("# ").Append(title).Append('\n');
        csv.AppendJoin(',', table.Given.Concat(table.Estimates).Select(slot => study.Slots[slot].Name)).Append(",count\n");
        foreach ((int[] values, long count) in table.Samples)
        {
            csv.AppendJoin(',', values.Append((int)count).Select(value => value.ToText())).Append('\n');
        }

        AtomicFile.WriteText(path, csv.ToString());
    }

    public void Dispose() => Directory.Delete(folder, recursive: true);
}
