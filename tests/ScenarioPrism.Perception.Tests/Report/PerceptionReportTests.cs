using ScenarioPrism.Studies;

namespace ScenarioPrism.Perception.Tests;

public sealed class PerceptionReportTests : IDisposable
{
    private const string Noisy = "[{when: cte = 2, set: {cte_est: 2}}, {branches: [{probability: 0.7, set: {cte_est: cte}}, "
        + "{probability: 0.2, set: {cte_est: cte + 1}}, {probability: 0.1, fail: true}]}]";

    private readonly Bench bench = new();

    public void Dispose() => bench.Dispose();

    [SkippableTheory]
    [InlineData("bright", 91.25)]
    [InlineData("dark", 53.87)]
    public void The_heading_accuracy_of_TaxiNet_is_the_papers(string condition, double percent)
    {
        Study study = StudyDocument.Load(Analyses.Kinds, Needs.Shared("paper/taxinet/study.yaml"), Limits.Default).Bind();
        ConditionReport report = ReportOn(study)
            .Conditions.Single(found => found.Name == condition);
        Assert.Equal(percent, Math.Round(100 * report.Variables.Single(variable => variable.Truth.Name == "he").Accuracy, 2));
    }

    [SkippableFact]
    public void The_papers_counts_are_the_same_as_a_raw_log_and_as_a_workbook()
    {
        bench.Declarations = "state: {cte: 0..4, he: 0..2}\nestimate: {cte_est: 0..4, he_est: 0..2}";
        string[] lines = File.ReadAllLines(Needs.Shared("paper/taxinet/dark.csv"));
        string counts = bench.Read(string.Join('\n', lines));
        IEnumerable<string> log = lines[1..].SelectMany(line => Enumerable.Repeat(line[..7], int.Parse(line[8..], provider: null)));
        Assert.Equal(counts, bench.Read(string.Join('\n', log.Reverse().Prepend("cte,he,cte_est,he_est"))));
        bench.SaveWorkbook(("Dark", string.Join('\n', lines)));
        Assert.Equal(counts, Bench.Show(bench.Table("t.xlsx")));
    }

    [Fact]
    public void A_table_shows_its_thin_states_and_the_missing_ones_that_matter()
    {
        bench.Declarations += "\nerror: cte = 2\ndone: he = -1";
        bench.Files.Write("t.csv", "cte,he,cte_est,count\n0,0,0,90\n0,0,1,10\n0,1,0,99\n1,0,0,1\n");
        ConditionReport report = Report("it: {perception: t.csv}");
        PerceptionMatrix matrix = Assert.Single(report.Matrices);
        Assert.Equal(200, matrix.Samples);
        Assert.Equal(["(cte=1, he=0)", "(cte=0, he=1)"], matrix.Thin.Select(row => $"{row.State}"));
        Assert.Equal("(cte=1, he=1)", $"{Assert.Single(matrix.Missing)}");
        Assert.Equal(189 / 200.0, report.Variables.Single().Accuracy);
        Assert.Equal([189, 10], report.Variables.Single().Matrix.Rows[0].Entries.Select(entry => entry.Count ?? 0));
    }

    [Fact]
    public void Rules_are_tabulated_over_the_variables_that_they_read()
    {
        ConditionReport report = Report($"it: {{perception: {Noisy}}}");
        Assert.Equal(["(cte=0): 0.7 0.2", "(cte=1): 0.7 0.2", "(cte=2): 1"], report.Matrices.Single().Rows.Select(Show));
        Assert.Equal((0.7 + 0.7 + 1) / 3, report.Variables.Single().Accuracy, 1e-15);
    }

    [Fact]
    public void A_blend_mixes_its_parts_where_all_have_a_distribution()
    {
        bench.Files.Write("t.csv", "cte,cte_est,count\n0,0,1\n0,2,3\n");
        ConditionReport report = Report($"it: {{blend: {{a: 0.5, b: 0.5}}}}, a: {{perception: t.csv}}, b: {{perception: {Noisy}}}");
        Assert.Equal("(cte=0): 0.475 0.1 0.375", Show(report.Matrices.Single().Rows.Single()));
        Assert.Equal((0.25 + 0.8) / 2, report.Variables.Single().Accuracy, 1e-15);
    }

    [Fact]
    public void A_matrix_pairs_any_names_and_an_estimate_may_saturate()
    {
        bench.Declarations = "state: {gap: 0..2}\nestimate: {radar: 0..1}";
        bench.Files.Write("t.csv", "3,1\n0,4\n1,1\n");
        Assert.Equal(0.8, Report("it: {perception: {matrix: t.csv, rows: gap, columns: radar}}").Variables.Single().Accuracy);
    }

    [Fact]
    public void Rules_over_too_many_states_are_left_out()
    {
        bench.Declarations = "state: {cte: 0..2000000000}\nestimate: {cte_est: 0..2000000000}";
        ConditionReport report = Report("it: {perception: [{set: {cte_est: cte}}]}");
        Assert.Empty(report.Matrices);
        Assert.Empty(report.Variables);
    }

    private static string Show(PerceptionRow row) =>
        $"{row.State}: {string.Join(' ', row.Entries.Select(entry => Math.Round(entry.Probability, 12).ToText()))}";

    private ConditionReport Report(string conditions) =>
        ReportOn(bench.Study(conditions))
            .Conditions.Single(condition => condition.Name == "it");

    private PerceptionReport ReportOn(Study study) =>
        PerceptionReport.Of(study, condition => new PerceptionLibrary(bench.Work).Of(study, condition));
}
