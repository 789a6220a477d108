using System.Numerics.Tensors;

namespace ScenarioPrism.MakeData;

/// <summary>A fully connected layer, with room for one batch. Every matrix is row-major, with a row for each sample or input.</summary>
internal sealed class Layer(int inputs, int width, int batchSize, bool rectifies, Random random)
{
    private readonly float[] transposed = new float[width * inputs];

    public int Inputs => inputs;

    public int Width => width;

    /// <summary>They start as He et al. (2015) advise for ReLU units.</summary>
    public Parameters Weights { get; } =
        new([.. Enumerable.Range(0, inputs * width).Select(_ => (float)random.Normal(Math.Sqrt(2.0 / inputs)))]);

    public Parameters Biases { get; } = new(new float[width]);

    public float[] Output { get; } = new float[batchSize * width];

    /// <summary>The derivative of the loss by each number of <see cref="Output"/>.</summary>
    public float[] Slope { get; } = new float[batchSize * width];

    public float[] Forward(float[] input)
    {
        Product.Multiply(input, inputs, 1, Weights.Values, width, Output);
        for (int at = 0; at < Output.Length; at += width)
        {
            TensorPrimitives.Add(Output.AsSpan(at, width), Biases.Values, Output.AsSpan(at, width));
        }

        if (rectifies)
        {
            TensorPrimitives.MaxNumber(Output, 0, Output);
        }

        return Output;
    }

    /// <summary>From <see cref="Slope"/>, sets the gradients and the slope of the layer below, if there is one.</summary>
    public void Backward(float[] input, float[]? slopeBelow)
    {
        if (rectifies)
        {
            // The output is not needed again, so it becomes 1 where a unit is on and stays 0 where it is off.
            TensorPrimitives.Ceiling<float>(Output, Output);
            TensorPrimitives.MinNumber(Output, 1, Output);
            TensorPrimitives.Multiply(Slope, Output, Slope);
        }

        Product.Multiply(input, 1, inputs, Slope, width, Weights.Gradient);
        Array.Clear(Biases.Gradient);
        for (int at = 0; at < Slope.Length; at += width)
        {
            TensorPrimitives.Add(Biases.Gradient, Slope.AsSpan(at, width), Biases.Gradient);
        }

        if (slopeBelow is not null)
        {
            Transpose();
            Product.Multiply(Slope, width, 1, transposed, inputs, slopeBelow);
        }
    }

    private void Transpose()
    {
        float[] weights = Weights.Values;
        for (int row = 0; row < inputs; row++)
        {
            for (int column = 0; column < width; column++)
            {
                transposed[(column * inputs) + row] = weights[(row * width) + column];
            }
        }
    }
}
