using System.CommandLine.Parsing;
using System.Text.RegularExpressions;

namespace ScenarioPrism.Tests;

/// <summary>The C# of the library page is run by tools/check-packages.sh, against the real packages.</summary>
public sealed partial class DocsTests : IDisposable
{
    private const string FromSource = "dotnet run --project pipeline -c Release -- ";
    private const string Installed = "scenario-prism ";
    private readonly Scratch scratch = new();

    public static TheoryData<string> Pages =>
        [.. Directory.GetFiles(Repository.PathOf("docs"), "*.md").Select(path => $"docs/{Path.GetFileName(path)}"), "README.md"];

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("README.md")]
    [InlineData("docs/tutorial.md")]
    public void A_newcomers_commands_print_what_the_page_shows(string page)
    {
        string printed = RunCommands(page);

        string seen =
            printed + string.Concat(Directory.GetFiles(scratch.Folder, "log.csv", SearchOption.AllDirectories).Select(File.ReadAllText));
        Assert.NotEmpty(Blocks(page, "text"));
        Assert.All(
            Blocks(page, "text").SelectMany(block => block.Split('\n')),
            line => Assert.Contains(line, seen.Replace('\\', '/'), StringComparison.Ordinal));
    }

    [Theory]
    [MemberData(nameof(Pages))]
    public void A_pages_commands_on_the_examples_run_and_its_links_lead_somewhere(string page)
    {
        if (page is not ("README.md" or "docs/tutorial.md"))
        {
            // Others need the reader's own files, PRISM, or a clone of the paper's repository.
            RunCommands(page, command => command.Contains(" configs/", StringComparison.Ordinal) && !NeedsMore().IsMatch(command));
        }

        string folder = Path.GetDirectoryName(Repository.PathOf(page))!;
        Assert.All(Link().Matches(Read(page)), link => Assert.True(Path.Exists(Path.Combine(folder, link.Groups[1].Value)), link.Value));
        Assert.True(
            page == "README.md" || Read("README.md").Contains($"({page})", StringComparison.Ordinal), "the README does not list this page");
    }

    [Fact]
    public void The_study_on_the_reference_page_runs() =>
        Assert.Equal(
            2, Tool.Run("run", scratch.Write("study.yaml", Blocks("docs/studies.md", "yaml")[0]), "--json").Exits(0).Results.Length);

    private static string Read(string page) => File.ReadAllText(Repository.PathOf(page)).ReplaceLineEndings("\n");

    private static string[] Blocks(string page, string language) =>
        [.. Block().Matches(Read(page)).Where(block => block.Groups[1].Value == language).Select(block => block.Groups[2].Value)];

    [GeneratedRegex(@"^```(\w+)\n(.*?)\n```$", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Block();

    [GeneratedRegex(@"\]\((?!https?:|#)([^)#]+)")]
    private static partial Regex Link();

    [GeneratedRegex("configs/published|--engine prism|--slurm")]
    private static partial Regex NeedsMore();

    private string RunCommands(string page, Func<string, bool>? runs = null)
    {
        string configs = Repository.PathOf("configs");
        foreach (string file in Directory.GetDirectories(configs).SelectMany(Directory.GetFiles))
        {
            scratch.Write(Path.GetRelativePath(Repository.Root, file), File.ReadAllBytes(file));
        }

        IEnumerable<string> commands = Blocks(page, "sh").SelectMany(block => block.Split('\n'))
            .Select(line => line.Split(" #")[0].Replace(FromSource, Installed, StringComparison.Ordinal))
            .Where(line => line.StartsWith(Installed, StringComparison.Ordinal) && runs?.Invoke(line) != false);
        var environment = new Dictionary<string, string> { ["XDG_CACHE_HOME"] = scratch.PathOf("cache") };
        return string.Concat(commands.Select(command => Tool.Finish(
            Tool.Start(CommandLineParser.SplitCommandLine(command.Replace('\'', '"')).Skip(1), environment, folder: scratch.Folder))
            .Exits(0).Output));
    }
}
