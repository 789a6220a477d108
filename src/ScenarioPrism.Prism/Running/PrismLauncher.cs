using System.ComponentModel;
using System.Text;
using CliWrap;

namespace ScenarioPrism.Prism;

/// <summary>Starts PRISM, with no shell between, and ends it and its children on a timeout or cancellation.</summary>
internal static class PrismLauncher
{
    private const string Remedy = "install PRISM and name its launcher (bin/prism) with --prism or the variable PRISM";
    private const string VersionLead = "PRISM version ";
    private const int Interrupted = 130;

    /// <summary>The version that PRISM reports, such as <c>4.9</c>.</summary>
    /// <exception cref="OutsideException">It cannot be started, or does not answer as PRISM does.</exception>
    public static string Version(string launcher, WorkContext work)
    {
        using var output = new MemoryStream();
        using var errors = new MemoryStream();
        TimeSpan patience = work.Timeout ?? TimeSpan.FromMinutes(1);
        int? exitCode = Run(launcher, ["-version"], folder: null, (output, errors), work with { Timeout = patience });
        string[] lines = Encoding.UTF8.GetString([.. output.ToArray(), .. errors.ToArray()])
            .Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        if (exitCode == 0 && lines.FirstOrDefault(line => line.StartsWith(VersionLead, StringComparison.Ordinal)) is string version)
        {
            return version[VersionLead.Length..];
        }

        string answer = exitCode is null ? $"timed out after {patience.TotalSeconds.ToText()} s" : "does not answer as PRISM does";
        throw new OutsideException(string.Join("\n  ", [$"'{launcher} -version' {answer}", .. lines.Take(5)]), Remedy);
    }

    /// <summary>How to name a file of a run's folder to PRISM. A bare name is safe from Java's view of accents in paths.</summary>
    public static string Argument(string folder, string file) => OperatingSystem.IsWindows() ? Path.Combine(folder, file) : file;

    /// <summary>Runs it to its end, and returns its exit code, or null if it timed out.</summary>
    public static int? Run(string launcher, string[] arguments, string? folder, (Stream Output, Stream Errors) to, WorkContext work)
    {
        work.Cancellation.ThrowIfCancellationRequested();
        string program = ProgramOf(launcher);

        // prism.bat finds the rest of PRISM from the working folder.
        string? home = OperatingSystem.IsWindows() && Path.IsPathRooted(program) ? Path.GetDirectoryName(program) : folder;
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(work.Cancellation);
        if (work.Timeout is { TotalMilliseconds: < int.MaxValue } timeout)
        {
            stop.CancelAfter(timeout);
        }

        try
        {
            int exitCode = Cli.Wrap(program).WithArguments(arguments).WithWorkingDirectory(home ?? ".")
                .WithStandardOutputPipe(PipeTarget.ToStream(to.Output)).WithStandardErrorPipe(PipeTarget.ToStream(to.Errors))
                .WithValidation(CommandResultValidation.None).ExecuteAsync(stop.Token).GetAwaiter().GetResult().ExitCode;

            // Ctrl-C reaches PRISM as well, which may end before we hear of it.
            work.Cancellation.WaitHandle.WaitOne(exitCode == Interrupted ? 500 : 0);
            work.Cancellation.ThrowIfCancellationRequested();
            return exitCode;
        }
        catch (OperationCanceledException)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            return null;
        }
        catch (Exception fault) when (fault is Win32Exception or InvalidOperationException)
        {
            string reason = fault.GetBaseException() is Win32Exception { NativeErrorCode: not 0 } system
                ? new Win32Exception(system.NativeErrorCode).Message
                : fault.GetBaseException().Message;
            throw new OutsideException($"PRISM could not be started as '{launcher}': {reason}", Remedy, fault);
        }
    }

    // A bare name is looked up on PATH alone, since the working folder may be a stranger's.
    private static string ProgramOf(string launcher)
    {
        if (Path.GetFileName(launcher) == launcher || !Directory.Exists(launcher))
        {
            return Path.GetFileName(launcher) == launcher ? launcher : Path.GetFullPath(launcher);
        }

        string name = OperatingSystem.IsWindows() ? "prism.bat" : "prism";
        string[] places = [Path.Combine("bin", name), Path.Combine("prism", "bin", name), name];
        return places.Select(place => Path.GetFullPath(Path.Combine(launcher, place))).FirstOrDefault(File.Exists)
            ?? throw new OutsideException($"'{launcher}' is a folder with no bin/{name} in it", Remedy);
    }
}
