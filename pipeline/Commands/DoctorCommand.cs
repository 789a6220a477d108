using System.CommandLine;
using System.Runtime.InteropServices;
using System.Text.Json;
using ScenarioPrism.Analysis;
using ScenarioPrism.Perception;
using ScenarioPrism.Prism;
using ScenarioPrism.Summaries;

namespace ScenarioPrism.Pipeline;

internal static class DoctorCommand
{
    public static Command Create(Host host, StudyFlags flags)
    {
        var command = new Command("doctor", "Show which outside programs were found, and whether the bundled libraries load.")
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
                Library("z3", "--solver z3", () => new Z3Decider(work).Dispose()),
                Probe("sbatch", "--slurm", () => Programs.Find("sbatch", host)),
            ];
            Finding[] libraries =
            [
                Library("OR-Tools", "proofs, and preconditions with several constraints", () => new Glop(columns: 1, work).Dispose()),
                Library("ONNX Runtime", "'network'", QuietRuntime.Start),
            ];
            if (parsed.GetValue(flags.Json))
            {
                host.PrintJson(json =>
                {
                    json.WriteObjects("programs", findings, finding => finding.WriteFields(json));
                    json.WriteObjects("libraries", libraries, finding => finding.WriteFields(json));
                });
                return;
            }

            host.Print($"{Cli.Name} {Cli.Version} on {RuntimeInformation.FrameworkDescription}, {RuntimeInformation.RuntimeIdentifier}, "
                + $"{Numbers.Count(Environment.ProcessorCount, "core")}, {ColumnKernel.WidestBits.ToText()}-bit vectors\n"
                + $"cache: {flags.DefaultCache() ?? "none"}\n\n"
                + TextTable.Of(
                    ["program", "needed for", "status"],
                    findings.Concat(libraries).Select(finding => (string[])[finding.Name, finding.NeededFor, finding.Detail])));
        });
        return command;
    }

    private static Finding Library(string name, string neededFor, Action load) => Probe(name, neededFor, () =>
    {
        load();
        return "its library loads";
    });

    private static Finding Probe(string name, string neededFor, Func<string?> find)
    {
        try
        {
            return find() is string detail ? new(name, neededFor, true, detail) : new(name, neededFor, false, "not found");
        }
        catch (OutsideException fault)
        {
            return new(name, neededFor, false, string.Join(' ', fault.Message.Split('\n', StringSplitOptions.TrimEntries)));
        }
    }

    private sealed record Finding(string Name, string NeededFor, bool IsFound, string Detail)
    {
        public void WriteFields(Utf8JsonWriter json)
        {
            json.WriteString("name", Name);
            json.WriteBoolean("found", IsFound);
            json.WriteString("detail", Detail);
        }
    }
}
