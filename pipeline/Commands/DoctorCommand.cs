using System.CommandLine;
using System.Runtime.InteropServices;
using ScenarioPrism.Analysis;
using ScenarioPrism.Prism;
using ScenarioPrism.Summaries;

namespace ScenarioPrism.Pipeline;

internal static class DoctorCommand
{
    public static Command Create(Host host, StudyFlags flags)
    {
        var command = new Command("doctor", "Show which outside programs were found. None is needed for the default engine and solver.")
        {
            flags.Prism,
            flags.Json,
        };
        command.SetAction(parsed =>
        {
            var work = new WorkContext { Cancellation = host.Cancellation, Timeout = TimeSpan.FromMinutes(1) };
            Finding[] findings =
            [
                Probe("prism", "--engine prism", () =>
                    flags.FindPrism(parsed) is string launcher ? $"{PrismLauncher.Version(launcher, work)} at {launcher}" : null),
                Probe("z3", "--solver z3", () =>
                {
                    using var z3 = new Z3Decider(work);
                    return "its library loads";
                }),
                Probe("sbatch", "--slurm", () => Programs.Find("sbatch", host)),
            ];
            if (parsed.GetValue(flags.Json))
            {
                host.PrintJson(json => json.WriteObjects("programs", findings, finding =>
                {
                    json.WriteString("name", finding.Name);
                    json.WriteBoolean("found", finding.IsFound);
                    json.WriteString("detail", finding.Detail);
                }));
                return;
            }

            host.Print($"{Cli.Name} {Cli.Version} on {RuntimeInformation.FrameworkDescription}, {RuntimeInformation.RuntimeIdentifier}, "
                + $"{Numbers.Count(Environment.ProcessorCount, "core")}, {ColumnKernel.WidestBits.ToText()}-bit vectors\n"
                + $"cache: {flags.DefaultCache() ?? "none"}\n\n"
                + TextTable.Of(
                    ["program", "needed for", "status"],
                    findings.Select(finding => (string[])[finding.Name, finding.NeededFor, finding.Detail])));
        });
        return command;
    }

    private static Finding Probe(string name, string neededFor, Func<string?> find)
    {
        try
        {
            return find() is string detail ? new(name, neededFor, true, detail) : new(name, neededFor, false, "not found");
        }
        catch (OutsideException fault)
        {
            return new(name, neededFor, false, fault.Message.Split('\n')[0]);
        }
    }

    private sealed record Finding(string Name, string NeededFor, bool IsFound, string Detail);
}
