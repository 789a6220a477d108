using System.IO.Compression;
using ScenarioPrism.NumPy;

namespace ScenarioPrism.Core.Tests;

/// <summary>The files in Samples were saved by NumPy itself.</summary>
public sealed class NpzTests : IDisposable
{
    private static readonly double[] Matrix = [0.5, 0.25, 0, 1, 2, 3];

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Every_type_and_order_gives_the_same_numbers()
    {
        using NpzArchive archive = Open(Sample("numbers.npz"));
        Assert.Equal(14, archive.Names.Count);
        Assert.All(archive.Names, name =>
        {
            Assert.Equal([2, 3, 4], archive.Read(name).Shape);
            Assert.Equal(Enumerable.Range(0, 24).Select(i => (double)i), archive.Read(name).ReadDoubles());
        });
    }

    [Fact]
    public void An_array_can_be_read_in_pieces()
    {
        using NpzArchive archive = Open(Sample("numbers.npz"));
        NpyArray array = archive.Read("fortran");
        float[] row = new float[4];
        array.ReadNext<float>(row);
        array.ReadNext<float>(row);
        Assert.Equal([4, 5, 6, 7], row);
    }

    [Fact]
    public void Scalars_truths_and_text_are_read()
    {
        using NpzArchive archive = Open(Sample("others.npz"));
        Assert.Equal([-2.5], archive.Read("scalar").ReadDoubles());
        Assert.Empty(archive.Read("empty").ReadDoubles());
        Assert.Equal([1, 0], archive.Read("truths").ReadDoubles());
        Assert.Equal([-1, -128], archive.Read("negative").ReadDoubles());
        Assert.Equal(["cte", "Höhe🚗", ""], archive.Read("text").ReadStrings());
        Assert.Equal(["he"], archive.Read("bytes").ReadStrings());
    }

    [Theory]
    [InlineData("objects", "pickled")]
    [InlineData("complex", "plain numbers")]
    [InlineData("records", "plain numbers")]
    [InlineData("text", "holds text")]
    [InlineData("scalr", "did you mean 'scalar'")]
    public void What_is_not_numbers_is_refused(string name, string fault)
    {
        using NpzArchive archive = Open(Sample("others.npz"));
        Assert.Contains(fault, Assert.Throws<InputException>(() => archive.Read(name).ReadDoubles()).Message);
    }

    [Fact]
    public void An_array_is_written_byte_for_byte_as_NumPy_writes_it()
    {
        using var zip = new ZipArchive(new MemoryStream(Written()));
        var entry = new MemoryStream();
        zip.GetEntry("A.npy")!.Open().CopyTo(entry);
        Assert.Equal(File.ReadAllBytes(Sample("matrix.npy")), entry.ToArray());
        Assert.All(zip.Entries, stored => Assert.Equal((stored.Length, 1980), (stored.CompressedLength, stored.LastWriteTime.Year)));
    }

    [Fact]
    public void What_is_written_reads_back()
    {
        using NpzArchive archive = Open(scratch.Write("a.npz", Written()));
        Assert.Equal(["A", "n", "names"], archive.Names);
        Assert.Equal([-7], archive.Read("n").ReadDoubles());
        Assert.Equal(["x", "Höhe🚗"], archive.Read("names").ReadStrings());
    }

    [Fact]
    public void A_packed_array_past_the_limit_is_refused()
    {
        using var archive = NpzArchive.Open(Sample("numbers.npz"), default, Limits.Default.With("archive", 200));
        Assert.Throws<LimitException>(() => archive.Read("little_f8"));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_damaged_file_is_refused_or_gives_the_right_numbers(bool zipped)
    {
        byte[] sound = zipped ? Written() : File.ReadAllBytes(Sample("matrix.npy"));
        var random = new Random(3);
        int refused = 0;
        for (int i = 0; i < 1500; i++)
        {
            // Only a zip has a checksum, so in a plain file it is the header's padding and sizes that are damaged.
            byte[] bytes = sound[..(i % 10 == 0 ? random.Next(1, sound.Length) : sound.Length)];
            bytes[zipped ? random.Next(bytes.Length) : Math.Min(bytes.Length - 1, random.Next(50, 128))] = (byte)random.Next(256);
            try
            {
                using NpzArchive archive = Open(scratch.Write("damaged", bytes));
                Assert.Equal(Matrix, archive.Read(zipped ? "A" : NpzArchive.Unnamed).ReadDoubles());
            }
            catch (InputException)
            {
                refused++;
            }
        }

        Assert.InRange(refused, 200, 1400);
    }

    private static string Sample(string name) => Repository.PathOf($"tests/ScenarioPrism.Core.Tests/NumPy/Samples/{name}");

    private static NpzArchive Open(string path) => NpzArchive.Open(path, default, Limits.Default);

    private static byte[] Written()
    {
        var bytes = new MemoryStream();
        using (var writer = new NpzWriter(bytes))
        {
            writer.Add("A", [2, 3], Matrix);
            writer.Add("n", [], [-7L]);
            writer.Add("names", [2], ["x", "Höhe🚗"]);
        }

        return bytes.ToArray();
    }
}
