using System.Reflection;
using nietras.SeparatedValues;
using ScenarioPrism.Presentation;
using ScenarioPrism.Studies;

namespace ScenarioPrism;

/// <summary>What the product is called.</summary>
public static class Product
{
    /// <summary>The name of the executable.</summary>
    public const string Name = "scenario-prism";

    internal const string MoreMemory = "lower --jobs, or use a larger machine: a smaller study says nothing of what it leaves out";

    /// <summary>The version, with the commit that it was built from if that is known.</summary>
    public static string Version =>
        typeof(Product).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    /// <summary>
    /// Most of a short run goes into loading and compiling libraries, one after another. This has a second core do that ahead of time,
    /// on scraps of text, while the first is busy with the command line and the study.
    /// </summary>
    public static void WarmUp()
    {
        if (Environment.ProcessorCount > 1)
        {
            new Thread(Run) { IsBackground = true }.Start();
        }
    }

    private static void Run()
    {
        StudyDocument.Parse(Analyses.Kinds, "", "version: 1\nstate: {}", Limits.Default);
        using (SepReader table = new SepReaderOptions(new Sep(',')) { HasHeader = false }.FromText("1,2\n"))
        {
            table.MoveNext();
        }

        Printout.WriteVersioned(Stream.Null, json => json.WriteNumbers("numbers", [0.5]));
    }
}
