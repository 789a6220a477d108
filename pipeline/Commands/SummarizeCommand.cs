using System.CommandLine;
using ScenarioPrism.Summaries;

namespace ScenarioPrism.Pipeline;

internal static class SummarizeCommand
{
    public static Command Create(Host host, StudyFlags flags)
    {
        var scenario = new Option<string[]>("--scenario") { HelpName = "NAME", Description = "Only this scenario; repeatable" };
        var format = new Option<string>("--format")
        {
            HelpName = "npz|csv",
            Description = "What --out writes: summaries.npz or summaries.csv. Default: npz",
        };
        var spread = new SpreadFlags(flags, "the PRISM runs, into the cache");
        Command command = flags.Command(
            "summarize",
            "Compute each scenario's summary (A, b).\nExample: scenario-prism summarize study.yaml --engine prism --batch --out results",
            [scenario, flags.Out, format, .. spread.All]);
        command.SetAction(parsed =>
        {
            bool asCsv = StudyFlags.Word(parsed, format) == "csv";
            if (parsed.GetValue(format) is not null && parsed.GetValue(flags.Out) is null)
            {
                host.Warn(StudyFlags.NoEffect(format, "--out"));
            }

            (Shard? shard, SlurmRequest? slurm) = spread.Read(parsed);
            Session session = Select(flags.Load(parsed), parsed.GetValue(scenario) ?? [], scenario.Name);
            session.Prepare(session.ScenarioNames);
            double entries = Math.Pow(session.States.Count, 2) * session.Study.Scenarios.Count;
            session.Work.Limits.Check(Limit.Dense, entries / 2, session.Study.StateAt, "half of all the matrices A");
            if (shard is not null)
            {
                new SpreadRuns(session, host).Run(shard, parsed.GetValue(flags.Json));
                return;
            }

            if (slurm is not null && !new SpreadRuns(session, host).Submit(slurm, parsed.GetValue(flags.Json)))
            {
                return;
            }

            List<(string Name, Summary Summary)> summaries =
                [.. session.ScenarioNames.Select(name => (name, session.Summarize(new Sequence.Single(name))))];
            if (parsed.GetValue(flags.Out) is string folder)
            {
                string path = Path.Combine(folder, asCsv ? "summaries.csv" : "summaries.npz");
                Action<string, StateSpace, List<(string, Summary)>> write = asCsv ? SummaryOutput.WriteCsv : SummaryArchive.Write;
                write(path, session.States, summaries);
                host.Tell($"wrote {path}");
            }

            if (parsed.GetValue(flags.Json))
            {
                host.PrintJson(json => SummaryOutput.WriteJson(json, session, summaries));
            }
            else
            {
                host.Print(SummaryOutput.Text(session, summaries));
            }
        });
        return command;
    }

    private static Session Select(Session session, string[] names, string flag) =>
        names.Except(session.ScenarioNames).FirstOrDefault() is string unknown
            ? throw new InputException(
                new SourcePosition(flag), $"scenario '{unknown}' is not defined", Names.OneOf(unknown, session.ScenarioNames))
            : names.Length == 0 ? session : session.Only([.. names.Distinct()]);
}
