using System.Numerics.Tensors;

namespace ScenarioPrism.MakeData;

/// <summary>Weights or biases with their gradient, trained by Adam (Kingma and Ba, 2015).</summary>
internal sealed class Parameters(float[] values)
{
    private const float MeanDecay = 0.9f;
    private const float SquareDecay = 0.999f;

    private readonly float[] mean = new float[values.Length];
    private readonly float[] meanSquare = new float[values.Length];
    private readonly float[] change = new float[values.Length];
    private int steps;

    public float[] Values => values;

    public float[] Gradient { get; } = new float[values.Length];

    public void Step(double rate)
    {
        // A dead unit's averages would decay into subnormal numbers, which processors handle a hundred times more slowly.
        TensorPrimitives.Add(Gradient, 1e-15f, change);
        TensorPrimitives.Lerp(change, mean, MeanDecay, mean);
        TensorPrimitives.Multiply(change, change, change);
        TensorPrimitives.Lerp(change, meanSquare, SquareDecay, meanSquare);
        TensorPrimitives.Sqrt(meanSquare, change);
        TensorPrimitives.Add(change, 1e-8f, change);
        TensorPrimitives.Divide(mean, change, change);
        steps++;
        double unbiased = rate * Math.Sqrt(1 - Math.Pow(SquareDecay, steps)) / (1 - Math.Pow(MeanDecay, steps));
        TensorPrimitives.MultiplyAdd(change, (float)-unbiased, values, values);
    }
}
