using System.IO.Compression;
using System.Text;

namespace ScenarioPrism.Tests.Reliability;

/// <summary>Parts for studies that are quick to write and would take the stack, the memory or years to answer.</summary>
internal static class HostileStudies
{
    /// <summary>Two states and given summaries. <c>swap</c> never settles, and <c>leak</c> only after 10^12 repetitions.</summary>
    public const string Given = """
        version: 1
        state: {s: 0..1}
        scenarios:
          a: {A: [[0.6, 0.2], [0.2, 0.7]], b: [0.2, 0.1]}
          swap: {A: [[0, 1], [1, 0]], b: [0, 0]}
          leak: {A: [[1 - 1e-12, 0], [0, 1]], b: [1e-12, 0]}

        """;

    public static string Many(string part, int count) => new StringBuilder().Insert(0, part, count).ToString();

    /// <summary>Lines in which <c>#</c> is their number, from 0, and <c>@</c> the number of the next.</summary>
    public static string Lines(string line, int count) =>
        string.Concat(Enumerable.Range(0, count).Select(i => line.Replace("#", i.ToText()).Replace("@", (i + 1).ToText()) + "\n"));

    public static string Forward(string sequences, string preconditions = "true") =>
        $"{Given}analyses: [{{forward: {{sequences: [{sequences}], preconditions: [{preconditions}]}}}}]\n";

    public static string Error(string expression) => Samples.Cart.With("error: x > 2", $"error: \"{expression}\"");

    public static string Road(string length) => Error($"x > {length}").With("x: 0..2", $"x: 0..{length}");

    public static string Conditions(string study, string lines) => study.With("conditions:\n", $"conditions:\n{lines}");

    public static string Table(string perception) => Samples.Cart.With("perception: *camera", $"perception: {perception}");

    public static string Formulas(string body, int count) =>
        $"{Error("x > 2 | f0 < 0")}formulas:\n{Lines($"  f#: {body}", count)}  f{count.ToText()}: x\n";

    public static string Preconditions(string body, int count, string last) =>
        $"{Forward("a", "p0")}preconditions:\n{Lines($"  p#: {body}", count)}  p{count.ToText()}: {last}\n";

    public static string Model(string file) =>
        $"version: 1\nmodel: {file}\nexit: false\nerror: false\nstate: {{}}\n"
        + "scenarios: {r: {init: {}}}\nanalyses: [{forward: {sequences: r}}]";

    public static string Model(Scratch scratch, string modules) => Model(Path.GetFileName(scratch.Write("m.pm", $"dtmc {modules}")));

    public static string Stored(string file, int states) =>
        $"version: 1\nstate: {{s: 1..{states.ToText()}}}\nscenarios: {{a: {{summary: {file}}}}}";

    /// <summary>A file of zeros, which takes no room on most file systems.</summary>
    public static string Zeros(Scratch scratch, long length)
    {
        using FileStream file = File.Create(scratch.PathOf("zeros"));
        file.SetLength(length);
        return "zeros";
    }

    /// <summary>An archive whose A is a square of zeros, each of one byte or of eight.</summary>
    public static string Bomb(Scratch scratch, int states, int bytesEach)
    {
        using ZipArchive archive = ZipFile.Open(scratch.PathOf("bomb.npz"), ZipArchiveMode.Create);
        byte[] row = new byte[states * bytesEach];
        foreach ((string name, int rows) in new[] { ("A_0.npy", states), ("b_0.npy", 1) })
        {
            using Stream array = archive.CreateEntry(name, CompressionLevel.Fastest).Open();
            string header =
                $"{{'descr': '<i{bytesEach.ToText()}', 'fortran_order': False, 'shape': ({rows.ToText()}, {states.ToText()})}}\n";
            array.Write([0x93, .. "NUMPY"u8, 1, 0, (byte)header.Length, 0, .. Encoding.ASCII.GetBytes(header)]);
            for (int i = 0; i < rows; i++)
            {
                array.Write(row);
            }
        }

        return Stored("bomb.npz", states);
    }
}
