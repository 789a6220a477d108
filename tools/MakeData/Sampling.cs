namespace ScenarioPrism.MakeData;

/// <summary>Draws from a seeded <see cref="Random"/>, whose sequence .NET keeps the same from version to version.</summary>
internal static class Sampling
{
    /// <summary>The seed of the data in configs/.</summary>
    public const int Seed = 2504;

    /// <summary>Uniform from -<paramref name="limit"/> to <paramref name="limit"/>.</summary>
    public static double Within(this Random random, double limit) => limit * ((2 * random.NextDouble()) - 1);

    /// <summary>Normal with mean 0, by the Box-Muller transform.</summary>
    public static double Normal(this Random random, double deviation) =>
        deviation * Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * double.CosPi(2 * random.NextDouble());
}
