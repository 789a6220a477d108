using System.Globalization;
using ScenarioPrism.NumPy;

namespace ScenarioPrism.MakeData;

/// <summary>How the F1Tenth data is made.</summary>
/// <param name="Seed">It decides every scan and the first weights.</param>
/// <param name="Scans">The scans for each pose of each segment, in the training set and again in the test set.</param>
/// <param name="Epochs">The passes over the training set.</param>
/// <param name="Radius">How far a scan may be taken from the middle of its cell, in cells, by the L1 norm.</param>
internal sealed record F1TenthRecipe(int Seed, int Scans = 1_000, int Epochs = 10, double Radius = 0.5);

/// <summary>Trains a network on simulated LiDAR scans, and counts its estimates on a second set through the product's own reader.</summary>
internal static class F1TenthData
{
    private static readonly Variable[] State =
        [new("side", -Track.LastSide, Track.LastSide), new("front", 0, Track.Length), new("heading", 0, Track.Headings - 1)];

    private static readonly Variable[] Estimates =
        [State[0] with { Name = "side_est" }, new("front_est", 1, Track.Far), State[2] with { Name = "heading_est" }];

    /// <summary>Writes <c>network.onnx</c> and a count table for each segment.</summary>
    public static void Write(string folder, F1TenthRecipe recipe, Action<string> say)
    {
        var random = new Random(recipe.Seed);
        byte[] network = OnnxExport.ToBytes(Train(recipe, random, say));
        using var workshop = new Workshop();
        foreach (string path in (string[])[Path.Combine(folder, "network.onnx"), workshop.PathOf("network.onnx")])
        {
            AtomicFile.Write(path, stream => stream.Write(network));
        }

        foreach (Track track in Track.All)
        {
            say($"testing on {track.Name}");
            WriteTestSet(workshop, Places([track], recipe), recipe, random);
            workshop.Count(
                $"state: {Declare(State)}\nestimate: {Declare(Estimates)}",
                "{file: poses.csv, network: network.onnx, inputs: scans.npz}",
                "Synthetic counts of network.onnx on simulated scans from tools/MakeData",
                Path.Combine(folder, $"{track.Name}.csv"));
        }
    }

    private static Perceptron Train(F1TenthRecipe recipe, Random random, Action<string> say)
    {
        (Track Track, Pose Pose)[] places = Places(Track.All, recipe);
        Pose[] labels = Array.ConvertAll(places, place => place.Track.Label(place.Pose));
        var perceptron = new Perceptron(Estimates, random);
        perceptron.Train(
            Lidar.ScansNear(places, recipe.Radius, random),
            (sample, head) => head switch { 0 => labels[sample].Side, 1 => labels[sample].Front, _ => labels[sample].Heading },
            recipe.Epochs,
            (epoch, loss) => say(string.Create(CultureInfo.InvariantCulture, $"epoch {epoch} of {recipe.Epochs}: loss {loss:F4}")));
        return perceptron;
    }

    private static void WriteTestSet(Workshop workshop, (Track Track, Pose Pose)[] places, F1TenthRecipe recipe, Random random)
    {
        IEnumerable<string> rows =
            places.Select(place => $"{place.Pose.Side.ToText()},{place.Pose.Front.ToText()},{place.Pose.Heading.ToText()}");
        AtomicFile.WriteText(workshop.PathOf("poses.csv"), string.Join('\n', rows.Prepend("side,front,heading")));
        AtomicFile.Write(workshop.PathOf("scans.npz"), stream =>
        {
            using var archive = new NpzWriter(stream);
            archive.Add("scans", [places.Length, Lidar.Rays], Lidar.ScansNear(places, recipe.Radius, random));
        });
    }

    private static (Track, Pose)[] Places(IEnumerable<Track> tracks, F1TenthRecipe recipe) =>
        [.. tracks.SelectMany(track => track.Poses.SelectMany(pose => Enumerable.Repeat((track, pose), recipe.Scans)))];

    private static string Declare(Variable[] variables) =>
        $"{{{string.Join(", ", variables.Select(variable => $"{variable.Name}: {variable.RangeText}"))}}}";
}
