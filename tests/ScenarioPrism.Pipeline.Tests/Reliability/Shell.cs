using System.Diagnostics;
using System.Globalization;

namespace ScenarioPrism.Tests.Reliability;

/// <summary>What the tests of faults need from Linux: a shell, signals and <c>/proc</c>. Elsewhere they are skipped.</summary>
internal static class Shell
{
    /// <summary>Starts a script in which <c>"$@"</c> is the tool with its arguments.</summary>
    public static Process Start(string script, IEnumerable<string> args, IReadOnlyDictionary<string, string>? environment = null)
    {
        Require();
        return Tool.Start(["-c", script, "sh", Tool.Executable, .. args], environment, "/bin/sh");
    }

    public static Outcome Run(string script, params string[] args) => Finish(Start(script, args));

    public static void Require() => Skip.IfNot(OperatingSystem.IsLinux(), "needs Linux");

    /// <summary>Waits for a process. One that hangs is ended long after any sound run would be over, and so fails its test.</summary>
    public static Outcome Finish(Process process)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(5));
        using CancellationTokenRegistration end = patience.Token.Register(() => process.Kill(entireProcessTree: true));
        return Tool.Finish(process);
    }

    public static void Signal(string signal, int process) => Run($"kill -s {signal} {process.ToText()}").Exits(0);

    /// <summary>An orphan that has ended stays a zombie where nothing reaps it, as in many containers.</summary>
    public static bool IsRunning(string process)
    {
        try
        {
            return !File.ReadAllText($"/proc/{int.Parse(process, CultureInfo.InvariantCulture).ToText()}/stat")
                .Contains(") Z ", StringComparison.Ordinal);
        }
        catch (IOException)
        {
            return false;
        }
    }

    public static void WaitUntil(Func<bool> condition, string what)
    {
        for (var clock = Stopwatch.StartNew(); !condition(); Thread.Sleep(1))
        {
            Assert.True(clock.Elapsed < TimeSpan.FromMinutes(2), $"waited in vain until {what}");
        }
    }

    /// <summary>Writes a shell script that can be run, and returns its path.</summary>
    public static string WriteProgram(this Scratch scratch, string name, string script)
    {
        Require();
        string path = scratch.Write(name, $"#!/bin/sh\n{script.ReplaceLineEndings("\n")}\n");
        if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(path, File.GetUnixFileMode(path) | UnixFileMode.UserExecute);
        }

        return path;
    }

    /// <summary>Every file under a folder, by its relative path, with one character for each of its bytes.</summary>
    public static SortedDictionary<string, string> FilesIn(string folder) => new(
        Directory.GetFiles(folder, "*", SearchOption.AllDirectories).ToDictionary(
            file => Path.GetRelativePath(folder, file), file => System.Text.Encoding.Latin1.GetString(File.ReadAllBytes(file))),
        StringComparer.Ordinal);
}
