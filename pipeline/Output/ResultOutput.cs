using System.CommandLine;

namespace ScenarioPrism.Pipeline;

/// <summary>Puts results wherever the flags ask for them.</summary>
internal static class ResultOutput
{
    /// <summary>Prints first, so that a folder that cannot be written loses no answer. Returns the exit code.</summary>
    public static int Deliver(Session session, IReadOnlyList<AnalysisResult> results, Host host, StudyFlags flags, ParseResult parsed)
    {
        if (parsed.GetValue(flags.Json))
        {
            PrintJson(session, results, host);
        }
        else
        {
            host.Print(ResultText.Of(session, results));
        }

        if (parsed.GetValue(flags.Smt) is string obligations)
        {
            Replace(
                obligations, ".smt2", results, result => result.Obligations.Select(obligation => ($"-{obligation.Name}", obligation.Smt)));
        }

        if (parsed.GetValue(flags.Out) is string folder)
        {
            WriteFolder(folder, session, results, host);
            host.Tell($"wrote the results to {folder}");
        }

        return ExitCode.Of(results);
    }

    private static void PrintJson(Session session, IReadOnlyList<AnalysisResult> results, Host host) =>
        host.PrintJson(json => new ResultJson(json).WriteRun(session, results));

    private static void WriteFolder(string folder, Session session, IReadOnlyList<AnalysisResult> results, Host host)
    {
        // If this run is cut short, an earlier one's files would pass for the rest of it.
        foreach (string name in Directory.Exists(folder) ? (string[])["results.json", "results.csv", "report.html"] : [])
        {
            File.Delete(Path.Combine(folder, name));
        }

        Replace(Path.Combine(folder, "certificates"), ".json", results, result => result.Certificate is string text ? [("", text)] : []);
        AtomicFile.Write(Path.Combine(folder, "results.json"), stream => Host.WriteJson(stream, json =>
        {
            new ResultJson(json).WriteRun(session, results);
            json.WriteWarnings(host.Warnings);
        }));
        Csv.Write(Path.Combine(folder, "results.csv"), [ResultRow.Header, .. results.Select(result => ResultRow.Of(result).Cells())]);
        RunReport.Write(folder, session, results);
    }

    // Files are named by their result's number and kind. Those of an earlier run go, since they would pass for proofs of this one.
    private static void Replace(
        string folder,
        string ending,
        IReadOnlyList<AnalysisResult> results,
        Func<AnalysisResult, IEnumerable<(string Suffix, string Text)>> filesOf)
    {
        foreach (string old in Directory.Exists(folder) ? Directory.GetFiles(folder, $"*{ending}") : [])
        {
            string[] parts = Path.GetFileNameWithoutExtension(old).Split('-');
            if (parts is [{ Length: >= 3 } number, "forward" or "assert" or "chain" or "accelerate", ..] && number.All(char.IsAsciiDigit))
            {
                File.Delete(old);
            }
        }

        foreach ((int index, AnalysisResult result) in results.Index())
        {
            foreach ((string suffix, string text) in filesOf(result))
            {
                AtomicFile.WriteText(Path.Combine(folder, $"{(index + 1).ToText().PadLeft(3, '0')}-{result.Kind()}{suffix}{ending}"), text);
            }
        }
    }
}
