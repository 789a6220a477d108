using System.Diagnostics;
using System.Security.Cryptography;
using System.Text;

namespace ScenarioPrism.Tests.Sweeps;

public sealed class SweepFolderTests : IDisposable
{
    private static readonly string[] Axes = ["--vary", "dusk=0,0.5,1"];

    private readonly Walk walk = new();

    public void Dispose() => walk.Dispose();

    [Theory]
    [InlineData("--vary dusk=0,1", "the axes differ")]
    [InlineData("--vary dusk=1,0.5,0", "the axes differ")]
    [InlineData("--vary spare=0,0.5,1", "the axes differ")]
    [InlineData("--vary dusk=0,0.5,1 --set steps=3", "--set differs")]
    [InlineData("--vary dusk=0,0.5,1 --exact", "--exact differs")]
    [InlineData("--vary dusk=0,0.5,1 --engine prism", "--engine differs")]
    [InlineData("--vary dusk=0,0.5,1 --solver z3", "--solver differs")]
    public void A_folder_of_other_flags_is_refused_and_left_as_it_is(string flags, string cause)
    {
        walk.Sweep("out", Axes).Exits(0);
        string before = walk.Table("out");

        Assert.Contains(cause, walk.Sweep("out", flags.Split(' ')).Exits(2).Errors);

        Assert.Equal(0, Walk.Count(walk.Sweep("out", Axes).Exits(0), "computed"));
        Assert.Equal(before, walk.Table("out"));
    }

    [Theory]
    [InlineData("study.yaml", "steps: 2", "steps: 3", "the study's text differs")]
    [InlineData("night.csv", "1,4", "1,5", "a file that the study reads differs")]
    [InlineData("../out/sweep.json", "\"version\": 1", "\"version\": 2", "a layout that this release does not know")]
    public void A_folder_of_other_files_is_refused(string file, string old, string changed, string cause)
    {
        walk.Sweep("out", Axes).Exits(0);
        string path = walk.Scratch.PathOf($"study/{file}");
        File.WriteAllText(path, File.ReadAllText(path).Replace(old, changed));

        Assert.Contains(cause, walk.Sweep("out", Axes).Exits(2).Errors);
    }

    [Fact]
    public void Without_its_record_a_folder_still_lends_no_point_to_another_sweep()
    {
        walk.Sweep("out", Axes).Exits(0);
        File.Delete(walk.Scratch.PathOf("out/sweep.json"));

        Assert.Equal(3, Walk.Count(walk.Sweep("out", [.. Axes, "--set", "steps=1"]).Exits(0), "computed"));
        Assert.Equal(0.1, Walk.Number(walk.Cells("out")[1][5]), 1e-14);
    }

    [Fact]
    public void Moving_the_study_and_the_folder_makes_no_difference()
    {
        string[] axes = ["--vary", "dusk=2,3,1"];
        walk.Sweep("whole", axes).Exits(2);
        walk.Sweep("out", [.. axes, "--shard", "1/2"]).Exits(2);
        using var moved = new Walk("else where");
        Directory.Move(walk.Scratch.PathOf("out"), moved.Scratch.PathOf("there"));

        Assert.Equal(1, Walk.Count(moved.Sweep("there", axes).Exits(2), "computed"));
        Assert.Equal(walk.Table("whole"), moved.Table("there"));
    }

    [Fact]
    public void A_file_that_changes_during_a_sweep_stops_it()
    {
        var sweep = new SweepPlan(walk.Study, new Dictionary<string, string> { ["dusk"] = "0,1" }, new WorkbenchOptions { Jobs = 1 });
        List<int> finished = [];

        InputException fault = Assert.Throws<InputException>(() => sweep.Compute([0, 1], (point, _) =>
        {
            finished.Add(point);
            File.AppendAllText(walk.Scratch.PathOf("study/night.csv"), "1,1\n");
        }));

        Assert.Contains("night.csv: this file changed while the sweep ran", fault.Message);
        Assert.Equal([0], finished);
    }

    [Fact]
    public void A_damaged_or_misplaced_point_is_computed_again()
    {
        walk.Sweep("out", Axes).Exits(0);
        (string table, string path) = (walk.Table("out"), walk.Scratch.PathOf("out/points/0/1.point"));
        byte[] sound = File.ReadAllBytes(path);
        var random = new Random(6);
        byte[] Flip(int place) => [.. sound[..place], (byte)(sound[place] ^ (1 << random.Next(8))), .. sound[(place + 1)..]];
        byte[][] damaged =
        [
            [], sound[..65], sound[..^1], File.ReadAllBytes(walk.Scratch.PathOf("out/points/0/2.point")),
            .. Enumerable.Range(0, 12).Select(i => i % 3 == 0 ? sound[..random.Next(sound.Length)] : Flip(random.Next(sound.Length))),
        ];

        foreach (byte[] bytes in damaged)
        {
            File.WriteAllBytes(path, bytes);
            Assert.Equal(1, Walk.Count(walk.Sweep("out", Axes).Exits(0), "computed"));
            Assert.Equal(table, walk.Table("out"));
        }
    }

    [Fact]
    public void A_damaged_record_is_written_anew_or_refused()
    {
        walk.Sweep("out", Axes).Exits(0);
        (string table, string path) = (walk.Table("out"), walk.Scratch.PathOf("out/sweep.json"));
        byte[] sound = File.ReadAllBytes(path);
        File.WriteAllBytes(path, sound[..100]);
        Assert.Equal(0, Walk.Count(walk.Sweep("out", Axes).Exits(0), "computed"));

        var random = new Random(7);
        for (int i = 0; i < 25; i++)
        {
            byte[] bytes = [.. sound];
            bytes[random.Next(bytes.Length)] = (byte)random.Next(256);
            File.WriteAllBytes(path, bytes);
            Outcome outcome = walk.Sweep("out", Axes);
            Assert.True(outcome.Code is 0 or 2, outcome.Errors);
            Assert.Equal(table, walk.Table("out"));
        }
    }

    // Users' folders outlive releases. This one is written from the documentation alone, with a figure that no run would give.
    [Fact]
    public void A_folder_in_layout_1_is_resumed()
    {
        static string Hash(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)));
        string HashOf(string file) => Hash(File.ReadAllText(walk.Scratch.PathOf($"study/{file}")));
        string record = $$"""
            {"version": 1, "study": "{{HashOf("study.yaml")}}", "data": ["{{HashOf("day.csv")}}", "{{HashOf("night.csv")}}"],
             "templates": [], "set": {"steps": "1"}, "engine": "native", "arithmetic": "default", "solver": "lp",
             "axes": [{"name": "dusk", "values": ["0", "0.5", "1"]}]}
            """;
        const string Body = """
            {"version": 1, "values": ["0.5"], "limits": [], "exit": 0, "failure": null, "retry": false,
             "results": [{"kind": "forward", "sequence": "s", "precondition": "true", "verdict": "holds", "error": 0.125, "upper": 0.5}]}
            """;
        walk.Scratch.Write("out/sweep.json", record);
        walk.Scratch.Write("out/points/0/1.point", $"{Hash($"{Hash(record)} 1\n{Body}")}\n{Body}");

        Assert.Equal(2, Walk.Count(walk.Sweep("out", [.. Axes, "--set", "steps=1"]).Exits(0), "computed"));
        Assert.Equal(["0.5", "forward", "s", "true", "holds", "0.125", "0.5"], walk.Cells("out")[2][..7]);
    }

    [Fact]
    public void Killed_at_random_moments_and_resumed_it_gives_the_same_bytes()
    {
        string[] axes = ["--vary", "dusk=0:0.01:1", "--vary", "steps=1:6"];
        walk.Sweep("whole", axes).Exits(0);
        string points = Directory.CreateDirectory(walk.Scratch.PathOf("killed/points/0")).FullName;
        int Stored() => Directory.GetFiles(points, "*.point").Length;
        var random = new Random(8);

        for (int i = 0; i < 3; i++)
        {
            int goal = Stored() + random.Next(1, 80);
            Process process = Tool.Start(["sweep", walk.Study, "--out", walk.Scratch.PathOf("killed"), "--jobs", "2", .. axes]);
            while (Stored() < goal && !process.WaitForExit(5))
            {
            }

            process.Kill();
            Tool.Finish(process);
        }

        int kept = Stored();
        Assert.NotEqual(0, kept);
        Assert.Equal(606 - kept, Walk.Count(walk.Sweep("killed", axes).Exits(0), "computed"));
        Assert.Equal(walk.Table("whole"), walk.Table("killed"));
    }
}
