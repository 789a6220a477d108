using System.CommandLine;

namespace ScenarioPrism.Pipeline;

internal static class CheckCommand
{
    public static Command Create(Host host, StudyFlags flags)
    {
        Command command = flags.Command(
            "check",
            "Find the faults of a study: in its text, its data and every state that it can reach.\n"
                + "Example: scenario-prism check study.yaml");
        command.SetAction(parsed =>
        {
            bool asJson = parsed.GetValue(flags.Json);
            try
            {
                Session session = flags.Load(parsed);
                session.Check();
                if (asJson)
                {
                    PrintFaults(host, []);
                }
                else
                {
                    int warnings = host.Warnings.Count(warning => !warning.IsAccepted);
                    host.Print($"{session.Study.File}: no faults{(warnings > 0 ? $", but {Numbers.Count(warnings, "warning")}" : "")}; "
                        + $"{Numbers.Count(session.States.Count, "boundary state")}, "
                        + $"{Numbers.Count(session.Study.Scenarios.Count, "scenario")}\n");
                }
            }
            catch (InputException fault) when (asJson)
            {
                PrintFaults(host, fault.Diagnostics);
                throw;
            }
        });
        return command;
    }

    private static void PrintFaults(Host host, IReadOnlyList<Diagnostic> faults) =>
        host.PrintJson(json => json.WriteObjects("faults", faults, fault =>
        {
            json.WriteString("file", fault.At.File);
            json.WriteNumber("line", fault.At.Line);
            json.WriteNumber("column", fault.At.Column);
            json.WriteString("cause", fault.Cause);
            json.WriteString("remedy", fault.Remedy);
        }));
}
