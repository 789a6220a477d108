using System.Text.Json;

namespace ScenarioPrism.Pipeline;

/// <summary>The points that a folder holds, gathered into its files and shown.</summary>
internal sealed class SweepOutput
{
    private const int MostRowsShown = 40;
    private const int MostFailuresShown = 5;

    private readonly Sweep sweep;
    private readonly string folder;
    private readonly List<(int Number, PointResult Result, SweepPoint Point)> finished;

    /// <summary>
    /// Writes <c>sweep.csv</c> and the report. Shards take turns, so the last to write has seen the points of all before it.
    /// </summary>
    public SweepOutput(Sweep sweep, SweepFolder store)
    {
        (this.sweep, folder) = (sweep, store.Folder);
        using (FolderLock.Take(folder, sweep.Work.Cancellation))
        {
            finished = [.. store.Finished(Shard.Whole).Select(point =>
                (point.Number, point.Result, new SweepPoint(sweep.ValuesOf(point.Number), point.Result.Rows, point.Result.Failure)))];
            SweepPoint[] points = [.. finished.Select(item => item.Point)];
            SweepTable.Write(Path.Combine(folder, "sweep.csv"), sweep.Axes, points);
            List<StudyWarning> warnings = SweepWarnings.Of(sweep, folder, [.. finished.Select(item => (item.Number, item.Result))]);
            warnings.ForEach(sweep.Work.Warn);
            SweepReport.Write(folder, sweep.Base, sweep.Axes, points, sweep.Count, warnings);
        }
    }

    public int Unfinished => sweep.Count - finished.Count;

    /// <summary>The worst exit code of a shard's points.</summary>
    public int CodeOf(Shard shard) =>
        finished.Where(item => shard.Has(item.Number)).Select(item => item.Result.Code).DefaultIfEmpty().Max();

    public void Show(Host host, bool asJson, int computed, Submission? submission)
    {
        if (asJson)
        {
            host.PrintJson(json => WriteJson(json, computed, submission));
        }
        else
        {
            host.Print(Text(computed));
        }

        var failed = finished.FindAll(item => item.Point.Failure is not null);
        foreach ((int number, _, SweepPoint point) in failed.Take(MostFailuresShown))
        {
            host.Tell($"at {sweep.NameOf(number)}: {point.Failure}");
        }

        string causes = failed.Count == 0 ? "" : $", with the cause of {Numbers.Count(failed.Count, "failed point")}";
        host.Tell($"wrote sweep.csv and report.html to {folder}{causes}");
    }

    private string Text(int computed)
    {
        string Cell(double? number) => number is double value ? Numbers.Short(value) : "";
        int rowCount = finished.Sum(item => Math.Max(1, item.Point.Rows.Count));
        string table = finished.Count == 0 ? "" : TextTable.Of(
            [.. sweep.Axes.Select(axis => axis.Name), "kind", "sequence", "precondition", "verdict", "error"],
            finished.SelectMany(item => SweepTable.RowsOf(item.Point).Select(row =>
                (string[])[.. item.Point.Values, row.Kind, row.Sequence, row.Precondition ?? "", row.Verdict, Cell(row.Error)]))
                    .Take(MostRowsShown));
        string counts = FormattableString.Invariant(
            $"{finished.Count:N0} of {Numbers.Count(sweep.Count, "point")} finished, {computed:N0} computed here");
        string rest = rowCount > MostRowsShown ? $"  and {Numbers.Count(rowCount - MostRowsShown, "more row")} in sweep.csv\n" : "";
        return $"{Palette.Bold(sweep.Base.Study.Name)}: {counts}\n{table}{rest}";
    }

    private void WriteJson(Utf8JsonWriter json, int computed, Submission? submission)
    {
        json.WriteString("study", sweep.Base.Study.Name);
        json.WriteString("engine", sweep.Base.Options.Engine.Word());
        json.WriteStrings("axes", sweep.Axes.Select(axis => axis.Name));
        json.WriteNumber("total", sweep.Count);
        json.WriteNumber("finished", finished.Count);
        json.WriteNumber("computed", computed);
        json.WriteNumber("failed", finished.Count(item => item.Point.Failure is not null));
        submission?.WriteField(json);
        json.WriteObjects("points", finished, item =>
        {
            json.WriteStrings("values", item.Point.Values);
            item.Result.WriteFields(json);
        });
    }
}
