namespace ScenarioPrism.Tests.Reliability;

/// <summary>Whatever a study says, it runs no program and writes only where the user's flags say.</summary>
public sealed class StrangerTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [SkippableFact]
    public void Text_that_a_shell_or_a_template_would_act_on_stays_text_and_only_the_named_folder_is_written()
    {
        const string Title = "../../escaped $(touch ran) `touch ran`; {{ include 'private.txt' }} <script>ran()</script>";
        const string Table = "$(touch ran);touch ran.csv";
        scratch.Write($"study/{Table}", "seen,count\ntrue,9\nfalse,1\n");
        scratch.Write("study/private.txt", "private words");
        scratch.Write("study/model.pm.sbn", "private words");
        scratch.WriteProgram("study/prism", "touch ran");
        scratch.Write("study/study.yaml",
            Samples.Cart.With("name: cart", $"name: \"{Title}\"").With("perception: *camera", $"perception: \"{Table}\"")
            .With("[day, day;night]", "[\"day // /../../../escaped\"]") + "sweep: {steps: [1, 2]}\n");
        string[] before = [.. Shell.FilesIn(scratch.Folder).Keys];

        string[][] commands = [["run", "--smt", "../out/smt"], ["summarize"], ["generate"], ["sweep"]];
        foreach (string[] command in commands)
        {
            Dictionary<string, string> home =
                new() { ["HOME"] = scratch.Folder, ["XDG_CACHE_HOME"] = scratch.Folder, ["TMPDIR"] = scratch.Folder };
            string[] args = [.. command, "study.yaml", "--out", $"../out/{command[0]}", "--cache", "../out/cache"];
            Shell.Finish(Tool.Start(args, home, folder: scratch.PathOf("study"))).Exits(0);
        }

        Assert.Equal(before, Shell.FilesIn(scratch.Folder).Keys.Where(file => !file.StartsWith("out/", StringComparison.Ordinal)));
        SortedDictionary<string, string> written = Shell.FilesIn(scratch.PathOf("out"));
        Assert.All(written, file => Assert.DoesNotContain("escaped", file.Key));
        Assert.All(written, file => Assert.DoesNotContain("private words", file.Value));
        Assert.All(written.Where(file => file.Key.EndsWith(".html", StringComparison.Ordinal)),
            file => Assert.DoesNotContain("<script>ran", file.Value));
        Assert.Contains(Title, written["run/results.json"]);
    }

    [Theory]
    [InlineData("name: cart", "prism: ./program", "'prism' is not a key")]
    [InlineData("name: cart", "out: ../elsewhere", "'out' is not a key")]
    [InlineData("name: cart", "cache: ../elsewhere", "'cache' is not a key")]
    [InlineData("name: cart", "templates: .", "'templates' is not a key")]
    [InlineData("name: cart", "limits: {states: 1000000000}", "'limits' is not a key")]
    [InlineData("name: cart", "name: !System.Diagnostics.Process cart", "for a tag")]
    [InlineData("night: {condition", "../night: {condition", "cannot be a name")]
    [InlineData("steps: 2", "steps: 2\n  -exportmodel: 1", "cannot be a name")]
    public void A_study_names_no_program_type_flag_or_place_to_write(string part, string replacement, string cause) =>
        Assert.Contains(cause, Tool.Run("run", scratch.Write("study.yaml", Samples.Cart.With(part, replacement))).Exits(2).Errors);

    [Theory]
    [InlineData("{{ include 'PRIVATE' }}")]
    [InlineData("{{ include_join ['PRIVATE'] '' }}")]
    [InlineData("{{ object.eval_template 'dtmc' }}")]
    [InlineData("{{ 'text'.length }}")]
    [InlineData("{{ (1..2).get_type.assembly }}")]
    public void A_template_reaches_no_file_and_no_object(string template)
    {
        scratch.Write(
            "own/model.pm.sbn", template.Replace("PRIVATE", scratch.Write("own/private.txt", "private words").Replace('\\', '/')));
        Outcome run = Tool.Run(
            "generate", scratch.Write("study.yaml", Samples.Cart), "--templates", scratch.PathOf("own"), "--out", scratch.PathOf("out"));
        Assert.Contains("model.pm.sbn:1:", run.Exits(2).Errors);
        Assert.DoesNotContain("private words", run.Errors);
    }
}
