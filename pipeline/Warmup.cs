using nietras.SeparatedValues;
using ScenarioPrism.Studies;

namespace ScenarioPrism.Pipeline;

/// <summary>
/// Most of a short run goes into loading and compiling libraries, one after another. A second core does that ahead of
/// time, on scraps of text, while the first is busy with the command line and the study.
/// </summary>
internal static class Warmup
{
    public static void Start()
    {
        if (Environment.ProcessorCount > 1)
        {
            new Thread(Run) { IsBackground = true }.Start();
        }
    }

    private static void Run()
    {
        StudyDocument.Parse("", "version: 1\nstate: {}", Limits.Default);
        using (SepReader table = new SepReaderOptions(new Sep(',')) { HasHeader = false }.FromText("1,2\n"))
        {
            table.MoveNext();
        }

        Host.WriteJson(Stream.Null, json => json.WriteNumbers("numbers", [0.5]));
    }
}
