using System.Diagnostics;

namespace ScenarioPrism.Tests.Reliability;

/// <summary>The tool as a process, when it is killed or cannot write.</summary>
public sealed class FileFaultTests : IDisposable
{
    // Its results take megabytes, so that they are long in the writing and overfill a pipe.
    private static readonly string Wide = Samples.Cart.With("x: 0..2", "x: 0..20000").With("x > 2", "x > 20000")
        .With("forward: {sequences: [day, day;night], preconditions: [home]}", "backward: {sequences: [day, night]}");

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("results.json*", 0)]
    [InlineData("results.json*", 10)]
    [InlineData("results.csv*", 0)]
    public void A_kill_leaves_each_file_whole_or_absent_and_the_next_run_completes_them(string begun, int milliseconds)
    {
        (string[] run, string folder) = (["run", scratch.Write("study.yaml", Wide), "--no-cache", "--out"], scratch.PathOf("out"));
        Tool.Run([.. run, scratch.PathOf("whole")]).Exits(0);
        SortedDictionary<string, string> whole = Shell.FilesIn(scratch.PathOf("whole"));
        using (Process process = Tool.Start([.. run, folder]))
        {
            process.BeginOutputReadLine();
            Shell.WaitUntil(() => Directory.Exists(folder) && Directory.GetFiles(folder, begun).Length > 0, "it writes");
            Thread.Sleep(milliseconds);
            process.Kill();
            process.WaitForExit();
        }

        Assert.All(Shell.FilesIn(folder),
            file => Assert.True(file.Key.EndsWith(".partial", StringComparison.Ordinal) || whole[file.Key] == file.Value, file.Key));
        Tool.Run([.. run, folder]).Exits(0);
        Assert.Equal(whole, Shell.FilesIn(folder).Where(file => whole.ContainsKey(file.Key)));
    }

    [SkippableTheory]
    [InlineData("run")]
    [InlineData("run", "--json")]
    public void A_full_disk_under_standard_output_is_a_failure(params string[] command)
    {
        Outcome run = Shell.Run("exec \"$@\" >/dev/full", [.. command, scratch.Write("study.yaml", Samples.Cart), "--no-cache"]).Exits(3);
        Assert.Contains("free space", run.Errors);
    }

    [SkippableFact]
    public void A_full_disk_under_standard_error_leaves_the_exit_code() =>
        Shell.Run("exec \"$@\" 2>/dev/full", "run", scratch.PathOf("absent.yaml")).Exits(2);

    [SkippableFact]
    public void A_disk_that_fills_loses_no_answer_and_leaves_neither_a_part_nor_an_earlier_result()
    {
        string folder = scratch.PathOf("out");
        Tool.Run("run", scratch.Write("study.yaml", Samples.Cart), "--out", folder).Exits(0);

        // The runtime maps its code through a file unless this is off, and that file too would be past the size.
        Outcome run = Shell.Run(
            "trap '' XFSZ; ulimit -f 64; DOTNET_EnableWriteXorExecute=0 exec \"$@\"",
            "run", scratch.Write("study.yaml", Wide), "--no-cache", "--json", "--out", folder).Exits(3);
        Assert.Contains("results.json could not be written", run.Errors);
        Assert.Equal(2, run.Results.Length);
        Assert.Empty(Directory.GetFiles(folder).Concat(Directory.GetFiles(Path.Combine(folder, "certificates"))));
    }

    [SkippableFact]
    public void A_read_only_folder_loses_no_answer()
    {
        string folder = Directory.CreateDirectory(scratch.PathOf("out")).FullName;
        Shell.Require();

        // Root writes anywhere until it gives up the right to.
        string asAnyone = Environment.IsPrivilegedProcess ? $"{Needs.Program("setpriv")} --bounding-set -dac_override --inh-caps -all" : "";
        Outcome run = Shell.Run(
            $"chmod a-w '{folder}'; exec {asAnyone} \"$@\"", "run", scratch.Write("study.yaml", Samples.Cart), "--no-cache", "--json",
            "--out", folder).Exits(3);
        Assert.Contains("choose a writable folder", run.Errors);
        Assert.Equal(2, run.Results.Length);
    }

    [Fact]
    public void A_closed_pipe_stops_nothing()
    {
        using Process process =
            Tool.Start(["run", scratch.Write("study.yaml", Wide), "--no-cache", "--json", "--out", scratch.PathOf("out")]);
        Assert.Equal("{", process.StandardOutput.ReadLine());
        process.StandardOutput.Close();
        Assert.StartsWith("wrote the results", process.StandardError.ReadToEnd());
        process.WaitForExit();
        Assert.Equal(0, process.ExitCode);
        Assert.True(File.Exists(scratch.PathOf("out/results.csv")));
    }

    [SkippableFact]
    public void An_interrupt_stops_the_native_engine()
    {
        string study = Wide.With("steps: 2", "steps: 1000000000").With("x: 0..20000", "x: 0..200").With("x > 20000", "x > 200");
        Process process =
            Shell.Start("exec \"$@\"", ["backward", scratch.Write("study.yaml", study), "day", "--no-cache", "--limit", "steps=1e18"]);
        Shell.WaitUntil(() => Process.GetProcessById(process.Id).TotalProcessorTime > TimeSpan.FromSeconds(2), "it computes");
        Shell.Signal("TERM", process.Id);
        Assert.Contains("interrupted", Shell.Finish(process).Exits(130).Errors);
    }
}
