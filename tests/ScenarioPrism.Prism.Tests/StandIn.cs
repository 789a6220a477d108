using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;

// Linux refuses to start a freshly copied program while a process that another test is starting still holds it open.
[assembly: CollectionBehavior(DisableTestParallelization = true)]

namespace ScenarioPrism.Prism.Tests;

/// <summary>A copy of the stand-in PRISM, its recordings and their study, in a folder with spaces and accents in its path.</summary>
internal sealed class StandIn : IDisposable
{
    private const string Program = "stand-in-prism";

    private readonly Scratch scratch = new();
    private readonly string home;

    // The copy must find the runtime wherever the SDK is installed.
    static StandIn() => Environment.SetEnvironmentVariable(
        "DOTNET_ROOT", Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "../../..")));

    public StandIn()
    {
        home = Directory.CreateDirectory(scratch.PathOf("outil de vérification; $(x)")).FullName;
        foreach (string file in Directory.GetFiles(AppContext.BaseDirectory, Program + "*").Concat(Directory.GetFiles(Recorded)))
        {
            File.Copy(file, PathOf(Path.GetFileName(file)));
        }

        Options = new() { Launcher = PathOf(OperatingSystem.IsWindows() ? Program + ".exe" : Program), KeepFolder = PathOf("kept") };
        Cached = new() { Jobs = 2, Cache = new WorkCache(PathOf("cache"), warning => Assert.Fail(warning.Text)) };
    }

    public static string Recorded => Repository.PathOf("tests/ScenarioPrism.StandInPrism/recorded");

    public PrismOptions Options { get; }

    public WorkContext Cached { get; }

    public Loaded Study => Loaded.From(PathOf("study.yaml"));

    /// <summary>The arguments of each process so far, by its id.</summary>
    public Dictionary<int, string> Calls => Directory.CreateDirectory(PathOf("calls")).GetFiles()
        .ToDictionary(file => int.Parse(file.Name, CultureInfo.InvariantCulture), file => ReadShared(file.FullName));

    public int ModelChecks => Calls.Values.Count(arguments => arguments.Contains("model.pm", StringComparison.Ordinal));

    public string PathOf(string file) => Path.Combine(home, file);

    /// <summary>Tells the stand-in what to do in place of a recording, or of <c>any</c>.</summary>
    public void On(string recording, string action) => File.WriteAllText(PathOf(recording + ".do"), action);

    public void Edit(string file, string old, string replacement)
    {
        string text = File.ReadAllText(PathOf(file));
        Assert.Contains(old, text);
        File.WriteAllText(PathOf(file), text.Replace(old, replacement, StringComparison.Ordinal));
    }

    public void AssertAllEnded() => Assert.True(SpinWait.SpinUntil(() => !Calls.Keys.Any(IsRunning), 20_000), "a process is left behind");

    public void Dispose() => scratch.Dispose();

    private static string ReadShared(string path)
    {
        using var reader = new StreamReader(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
        return reader.ReadToEnd();
    }

    // In a container nothing may reap an orphan that was killed, which then keeps its id but no memory.
    private static bool IsRunning(int id)
    {
        try
        {
            using var process = Process.GetProcessById(id);
            return !process.HasExited && process.WorkingSet64 > 0;
        }
        catch (Exception fault) when (fault is ArgumentException or InvalidOperationException)
        {
            return false;
        }
    }
}
