using Google.Protobuf;
using Onnx;

namespace ScenarioPrism.MakeData;

/// <summary>Writes a perceptron as ONNX. It takes raw scans, and has one output of scores named after each estimate.</summary>
internal static class OnnxExport
{
    public static byte[] ToBytes(Perceptron perceptron)
    {
        var graph = new GraphProto { Name = "f1tenth", Input = { Batch("scan", Lidar.Rays) } };
        string below = "scan";
        for (int i = 0; i < perceptron.Layers.Count - 1; i++)
        {
            string name = $"hidden{(i + 1).ToText()}";
            AddColumns(graph, below, $"{name}_sum", perceptron.Layers[i], ..perceptron.Layers[i].Width, i == 0 ? Perceptron.InputScale : 1);
            graph.Node.Add(new NodeProto { OpType = "Relu", Input = { $"{name}_sum" }, Output = { name } });
            below = name;
        }

        int first = 0;
        foreach (Variable head in perceptron.Heads)
        {
            AddColumns(graph, below, head.Name, perceptron.Layers[^1], first..(first += (int)head.Count), scale: 1);
            graph.Output.Add(Batch(head.Name, head.Count));
        }

        return new ModelProto
        {
            IrVersion = 7,
            OpsetImport = { new OperatorSetIdProto { Version = 13 } },
            ProducerName = "ScenarioPrism.MakeData",
            DocString = "Trained on synthetic LiDAR scans.",
            Graph = graph,
        }.ToByteArray();
    }

    private static void AddColumns(GraphProto graph, string input, string output, Layer layer, Range columns, float scale)
    {
        float[] biases = layer.Biases.Values[columns];
        IEnumerable<float> weights = layer.Weights.Values.Chunk(layer.Width).SelectMany(row => row[columns])
            .Select(weight => weight * scale);
        graph.Initializer.Add(Tensor($"{output}_weights", [layer.Inputs, biases.Length], weights));
        graph.Initializer.Add(Tensor($"{output}_biases", [biases.Length], biases));
        graph.Node.Add(new NodeProto { OpType = "Gemm", Input = { input, $"{output}_weights", $"{output}_biases" }, Output = { output } });
    }

    private static TensorProto Tensor(string name, long[] shape, IEnumerable<float> values) =>
        new() { Name = name, DataType = (int)TensorProto.Types.DataType.Float, Dims = { shape }, FloatData = { values } };

    private static ValueInfoProto Batch(string name, long width)
    {
        TensorShapeProto.Types.Dimension[] shape = [new() { DimParam = "batch" }, new() { DimValue = width }];
        var type = new TypeProto.Types.Tensor { ElemType = (int)TensorProto.Types.DataType.Float, Shape = new() { Dim = { shape } } };
        return new() { Name = name, Type = new() { TensorType = type } };
    }
}
