using System.Runtime.InteropServices;
using System.Text.Json;
using ScenarioPrism.Analysis;
using ScenarioPrism.Perception;
using ScenarioPrism.Presentation;
using ScenarioPrism.Prism;
using ScenarioPrism.Summaries;

namespace ScenarioPrism;

/// <summary>Which outside programs and bundled libraries can be used here.</summary>
public static class Installation
{
    /// <summary>Tries each of them.</summary>
    /// <param name="prism">PRISM's launcher; null if none was found.</param>
    /// <param name="sbatch">Slurm's <c>sbatch</c>; null if it was not found.</param>
    /// <param name="cacheFolder">The cache, to show.</param>
    /// <param name="cancellation">Stops the tries.</param>
    public static Printout Examine(string? prism, string? sbatch, string? cacheFolder, CancellationToken cancellation)
    {
        var work = new WorkContext { Cancellation = cancellation, Timeout = TimeSpan.FromMinutes(1) };
        Finding[] findings =
        [
            Probe("prism", "--engine prism", () =>
                    prism is string launcher ? $"{PrismLauncher.Version(launcher, work)} at {launcher}" : null),
                Library("z3", "--solver z3", () => new Z3Decider(work).Dispose()),
                Probe("sbatch", "--slurm", () => sbatch),
            ];
        Finding[] libraries =
        [
            Library("OR-Tools", "proofs, and preconditions with several constraints", () => new Glop(columns: 1, work).Dispose()),
                Library("ONNX Runtime", "'network'", QuietRuntime.Start),
            ];
        string text =
            $"{Product.Name} {Product.Version} on {RuntimeInformation.FrameworkDescription}, {RuntimeInformation.RuntimeIdentifier}, "
            + $"{Numbers.Count(Environment.ProcessorCount, "core")}, {ColumnKernel.WidestBits.ToText()}-bit vectors\n"
            + $"cache: {cacheFolder ?? "none"}\n\n"
            + TextTable.Of(
                ["program", "needed for", "status"],
                findings.Concat(libraries).Select(finding => (string[])[finding.Name, finding.NeededFor, finding.Detail]));
        return new(text, json =>
        {
            json.WriteObjects("programs", findings, finding => finding.WriteFields(json));
            json.WriteObjects("libraries", libraries, finding => finding.WriteFields(json));
        });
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
