using System.Numerics.Tensors;

namespace ScenarioPrism.MakeData;

/// <summary>Two hidden layers of 128 ReLU units, then a score for each value of each estimate.</summary>
internal sealed class Perceptron
{
    public const int BatchSize = 128;

    /// <summary>Distances are multiplied by this, so that most inputs are near 1.</summary>
    public const float InputScale = 0.25f;

    private const int Hidden = 128;
    private const double FirstRate = 0.002;

    // Lower scores are raised to this, which keeps subnormal numbers out of the gradients.
    private const float LeastScore = -30;

    private readonly Random random;

    public Perceptron(IReadOnlyList<Variable> heads, Random random)
    {
        (Heads, this.random) = (heads, random);
        int scores = (int)(heads.Sum(head => head.Count) + Product.Tile - 1) / Product.Tile * Product.Tile;
        Layers = [new(
            Lidar.Rays,
            Hidden,
            BatchSize,
            true,
            random), new(Hidden, Hidden, BatchSize, true, random), new(Hidden, scores, BatchSize, false, random)];
    }

    /// <summary>The estimates, whose scores stand side by side at the start of the last layer.</summary>
    public IReadOnlyList<Variable> Heads { get; }

    public IReadOnlyList<Layer> Layers { get; }

    /// <summary>Minimises the heads' summed cross-entropy, with a learning rate that falls to 0 in a straight line.</summary>
    /// <param name="scans">The samples, one after another.</param>
    /// <param name="label">The true value for a sample and a head.</param>
    /// <param name="epochs">The passes over the samples.</param>
    /// <param name="report">Told the mean loss of each pass.</param>
    public void Train(float[] scans, Func<int, int, int> label, int epochs, Action<int, double> report)
    {
        int[] order = [.. Enumerable.Range(0, scans.Length / Lidar.Rays)];
        int batches = (order.Length + BatchSize - 1) / BatchSize;
        float[] input = new float[BatchSize * Lidar.Rays];
        for (int epoch = 0; epoch < epochs; epoch++)
        {
            random.Shuffle(order);
            double loss = 0;
            for (int batch = 0; batch < batches; batch++)
            {
                int SampleAt(int place) => order[((batch * BatchSize) + place) % order.Length];
                for (int i = 0; i < BatchSize; i++)
                {
                    TensorPrimitives.Multiply(scans.AsSpan(SampleAt(i) * Lidar.Rays, Lidar.Rays), InputScale, input.AsSpan(i * Lidar.Rays));
                }

                loss += Differentiate(input, (place, head) => label(SampleAt(place), head));
                double rate = FirstRate * (1 - ((epoch + ((double)batch / batches)) / epochs));
                foreach (Layer layer in Layers)
                {
                    layer.Weights.Step(rate);
                    layer.Biases.Step(rate);
                }
            }

            report(epoch + 1, loss / batches);
        }
    }

    /// <summary>The mean loss on a batch. Every layer is left with its gradient.</summary>
    public double Differentiate(float[] input, Func<int, int, int> label)
    {
        float[] scores = Layers.Aggregate(input, (below, layer) => layer.Forward(below));
        double loss = 0;
        for (int sample = 0; sample < BatchSize; sample++)
        {
            for (int head = 0, at = sample * Layers[^1].Width; head < Heads.Count; at += (int)Heads[head++].Count)
            {
                int count = (int)Heads[head].Count;
                loss += CrossEntropy(scores.AsSpan(at, count), label(sample, head) - Heads[head].Low, Layers[^1].Slope.AsSpan(at, count));
            }
        }

        for (int i = Layers.Count - 1; i >= 0; i--)
        {
            Layers[i].Backward(i == 0 ? input : Layers[i - 1].Output, i == 0 ? null : Layers[i - 1].Slope);
        }

        return loss / BatchSize;
    }

    private static double CrossEntropy(ReadOnlySpan<float> scores, int right, Span<float> slope)
    {
        (float highest, float sum) = (TensorPrimitives.Max(scores), 0);
        for (int i = 0; i < scores.Length; i++)
        {
            sum += slope[i] = MathF.Exp(Math.Max(scores[i] - highest, LeastScore));
        }

        TensorPrimitives.Divide(slope, sum * BatchSize, slope);
        slope[right] -= 1f / BatchSize;
        return MathF.Log(sum) + highest - scores[right];
    }
}
