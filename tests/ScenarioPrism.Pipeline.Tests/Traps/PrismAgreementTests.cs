using ScenarioPrism.Prism;
using ScenarioPrism.Tests.Reliability;

namespace ScenarioPrism.Tests.Traps;

/// <summary>The tool around a stand-in for PRISM that replays recorded answers.</summary>
public sealed class PrismAgreementTests : IDisposable
{
    private const string StandIn = """
        cd "$(dirname "$0")/../.."
        [ "$1" = -version ] && exec cat version.txt
        echo "$@" >> calls
        cat "start-$(echo "$4" | sed 's/[^,]*=//g; s/,/-/').txt"
        """;

    private readonly Scratch scratch = new();

    public PrismAgreementTests()
    {
        foreach (string file in Directory.GetFiles(Repository.PathOf("tests/ScenarioPrism.StandInPrism/recorded")))
        {
            File.Copy(file, scratch.PathOf(Path.GetFileName(file)));
        }

        File.AppendAllText(scratch.PathOf("study.yaml"), "analyses: [{assert: {pre: P(x = 1) = 1, sequence: long, epsilon: 0.6}}]\n");
    }

    public void Dispose() => scratch.Dispose();

    [SkippableFact]
    public void A_claim_holds_only_while_PRISM_agrees_with_the_native_engine()
    {
        Assert.Equal(["holds"], Run("--out", scratch.PathOf("sound")).Exits(0).Verdicts);
        Assert.Single(Directory.GetFiles(scratch.PathOf("sound"), "*.json", SearchOption.AllDirectories), IsCertificate);

        string answers = File.ReadAllText(scratch.PathOf("start-1-1.txt"));
        scratch.Write("start-1-1.txt", answers.Replace("0.5062500000000001", "0.9").Replace("0.49375", "0.1"));
        Outcome outcome = Run("--out", scratch.PathOf("wrong"));

        Assert.NotEqual(0, outcome.Code);
        Assert.Equal(["unknown"], outcome.Verdicts);
        Assert.Contains("cross-check", outcome.Codes);
        Assert.DoesNotContain(Directory.GetFiles(scratch.PathOf("wrong"), "*.json", SearchOption.AllDirectories), IsCertificate);
    }

    [SkippableFact]
    public void The_users_flags_come_last_and_have_their_own_place_in_the_cache()
    {
        string[] cached = ["--cache", scratch.PathOf("cache")];
        Run(cached).Exits(0);
        Run([.. cached, "--prism-flags", "-maxiters  77", "--prism-flags", "-javamaxmem 2g"]).Exits(0);

        string[] calls = File.ReadAllLines(scratch.PathOf("calls"));
        Assert.NotEmpty(calls);
        Assert.Equal(calls.Length / 2, calls.Count(call => call.EndsWith(" -maxiters 77 -javamaxmem 2g", StringComparison.Ordinal)));
    }

    [Fact]
    public void A_folder_with_no_launcher_is_said_to_be_that() => Assert.Contains(
        "is a folder with no bin/prism",
        Tool.Run("run", scratch.PathOf("study.yaml"), "--engine", "prism", "--prism", scratch.Folder).Exits(3).Errors);

    [Theory]
    [InlineData("java.lang.StackOverflowError", false, "--prism-flags \"-javastack 1g\"")]
    [InlineData("java.lang.StackOverflowError", true, "-Xss4M in prism.bat")]
    [InlineData("java.lang.OutOfMemoryError: Java heap space", false, "PRISM_JAVAMAXMEM")]
    [InlineData("java.lang.OutOfMemoryError: Java heap space", true, "-Xmx1g in prism.bat")]
    [InlineData("Error: Iterative method did not converge within 10 iterations.", true, "--prism-flags \"-maxiters")]
    public void The_remedy_is_one_that_works_on_the_platform(string line, bool onWindows, string remedy) =>
        Assert.Contains(remedy, PrismTrouble.In(["PRISM", line, "Error: Caught unhandled exception, aborting..."], onWindows).Remedy);

    [Fact]
    public void Doctor_tries_the_bundled_libraries_and_Windows_is_told_of_its_runtime()
    {
        Assert.Equal(
            ["OR-Tools True", "ONNX Runtime True"],
            Tool.Run("doctor", "--json").Json.GetProperty("libraries").EnumerateArray()
                .Select(library => $"{library.GetProperty("name")} {library.GetProperty("found")}"));
        Assert.Contains("Visual C++", NativeLibraries.Remedy("", onWindows: true));
    }

    private static bool IsCertificate(string path) => Path.GetFileName(Path.GetDirectoryName(path)) == "certificates";

    // --prism gets the top of a source tree, which has the launcher in prism/bin.
    private Outcome Run(params string[] flags)
    {
        scratch.WriteProgram("prism/bin/prism", StandIn);
        return Tool.RunProcess(
            ["run", scratch.PathOf("study.yaml"), "--json", "--engine", "prism", "--prism", scratch.Folder, .. flags],
            new Dictionary<string, string> { ["XDG_CACHE_HOME"] = scratch.PathOf(Path.GetRandomFileName()) });
    }
}
