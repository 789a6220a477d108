using System.Text;

namespace ScenarioPrism.Prism;

/// <summary>Gets the checked rows of a run: from the cache, or by running PRISM in a folder that stays only if it fails.</summary>
internal sealed class PrismRunner(PrismOptions options, WorkContext work)
{
    private const string ModelFile = "model.pm";
    private const string QueriesFile = "queries.props";
    private const string OutputFile = "output.txt";
    private const string ErrorsFile = "errors.txt";

    private readonly Lazy<string> version = new(() => PrismLauncher.Version(options.Launcher, work));

    public WorkContext Work => work;

    /// <summary>Held for a set of runs, so that callers on several threads never start more than the allowed jobs between them.</summary>
    public Lock Turn { get; } = new();

    /// <summary>The run's rows of (A | b), each entry as PRISM wrote it.</summary>
    /// <exception cref="OutsideException">PRISM is missing or failed.</exception>
    public string[][] RowsOf(PrismRun run, int stateCount, bool exact)
    {
        string[] flags =
        [
            .. run.Constants.Length > 0 ? ["-const", run.Constants] : Array.Empty<string>(),
            .. exact ? ["-exact"] : run.Solver,
            "-javastack", "256m",
            .. options.Flags,
        ];
        if (work.Cache is not WorkCache cache)
        {
            return Run(run, flags, stateCount, exact);
        }

        string key = new Fingerprint().Add("PRISM rows 1").Add(version.Value).Add(run.Model).Add(run.Queries).Add(string.Join('\n', flags))
            .Add(stateCount).Add(string.Join(',', run.Starts?.Variables ?? [])).Add(string.Join('\n', run.Starts?.Values ?? [])).Finish();
        if (cache.Read(key) is byte[] stored)
        {
            return [.. Encoding.UTF8.GetString(stored).Split('\n').Select(row => row.Split(' '))];
        }

        string[][] rows = Run(run, flags, stateCount, exact);
        cache.Write(key, Encoding.UTF8.GetBytes(string.Join('\n', rows.Select(row => string.Join(' ', row)))));
        return rows;
    }

    private string[][] Run(PrismRun run, string[] flags, int stateCount, bool exact)
    {
        string? disposable = null;
        try
        {
            string folder = disposable = Directory.CreateTempSubdirectory("scenario-prism-run-").FullName;
            try
            {
                RunIn(folder, run, flags);
                return RowReader.Read(PrismOutput.Answers(File.ReadLines(Path.Combine(folder, OutputFile))), run, stateCount, exact);
            }
            catch (RunFailure failure)
            {
                string kept = Keep(folder);
                disposable = kept == folder ? null : folder;
                throw new OutsideException($"PRISM failed on {run.Title}: {failure.Message}",
                    $"{failure.Remedy}; the run's files are in {kept}");
            }
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new OutsideException($"the files for PRISM could not be written: {fault.Message}",
                "free space in the temporary folder", fault);
        }
        finally
        {
            if (Directory.Exists(disposable))
            {
                Directory.Delete(disposable, recursive: true);
            }
        }
    }

    private void RunIn(string folder, PrismRun run, string[] flags)
    {
        string[] arguments = [PrismLauncher.Argument(folder, ModelFile), PrismLauncher.Argument(folder, QueriesFile), .. flags];
        File.WriteAllText(Path.Combine(folder, ModelFile), run.Model);
        File.WriteAllText(Path.Combine(folder, QueriesFile), run.Queries);
        File.WriteAllText(Path.Combine(folder, "command.txt"), $"{options.Launcher} {string.Join(' ', arguments)}\n");
        int? exitCode;
        using (Stream output = File.Create(Path.Combine(folder, OutputFile)), errors = File.Create(Path.Combine(folder, ErrorsFile)))
        {
            exitCode = PrismLauncher.Run(options.Launcher, arguments, folder, (output, errors), work);
        }

        if (exitCode is not int code)
        {
            throw new RunFailure($"it timed out after {work.Timeout?.TotalSeconds.ToText()} s", "raise --timeout");
        }

        // PRISM exits with 0 after many errors.
        string[] words = PrismOutput.FirstError(File.ReadLines(Path.Combine(folder, OutputFile)));
        if (code != 0 || words.Length > 0)
        {
            string[] errors = PrismOutput.Quote(File.ReadLines(Path.Combine(folder, ErrorsFile)));
            (string? cause, string remedy) =
                PrismTrouble.In(File.ReadLines(Path.Combine(folder, OutputFile)).Concat(errors), OperatingSystem.IsWindows());
            cause ??= code == 0 ? "it reported an error" : $"it ended with exit code {code.ToText()}";
            throw new RunFailure(string.Join("\n  ", [cause, .. words, .. errors]), remedy);
        }
    }

    // Files that cannot go where the user asked stay where they are: PRISM's failure is the one to report.
    private string Keep(string folder)
    {
        if (options.KeepFolder is null)
        {
            return folder;
        }

        try
        {
            string kept = Directory.CreateDirectory(Path.Combine(options.KeepFolder, Path.GetFileName(folder))).FullName;
            foreach (string file in Directory.GetFiles(folder))
            {
                File.Copy(file, Path.Combine(kept, Path.GetFileName(file)));
            }

            return kept;
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            return folder;
        }
    }
}
