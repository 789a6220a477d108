using Google.Protobuf;
using Onnx;
using DataType = Onnx.TensorProto.Types.DataType;

namespace ScenarioPrism.Perception.Tests;

/// <summary>Networks of one operator from <c>x</c> to <c>y</c>, whose answers are plain to see. A size of -1 is free.</summary>
internal static class TinyNetworks
{
    public static ModelProto Of(string operation, long[] shape, DataType input = DataType.Float, DataType? output = null) => new()
    {
        IrVersion = 7,
        OpsetImport = { new OperatorSetIdProto { Version = 13 } },
        Graph = new()
        {
            Name = "tiny",
            Node = { new NodeProto { OpType = operation, Input = { "x" }, Output = { "y" } } },
            Input = { Tensor("x", input, new() { Dim = { shape.Select(Dimension) } }) },
            Output = { Tensor("y", output ?? input, shape: null) },
        },
    };

    public static ModelProto ArgMax()
    {
        ModelProto model = Of("ArgMax", [-1, 3], output: DataType.Int64);
        model.Graph.Node[0].Attribute.Add(new AttributeProto { Name = "axis", Type = AttributeProto.Types.AttributeType.Int, I = 1 });
        return model;
    }

    /// <summary>Adds three floats, which are in another file, to its three inputs.</summary>
    public static ModelProto AddingFile(string location)
    {
        ModelProto model = Of("Add", [-1, 3]);
        model.Graph.Node[0].Input.Add("w");
        model.Graph.Initializer.Add(new TensorProto
        {
            Name = "w",
            DataType = (int)DataType.Float,
            Dims = { 3 },
            DataLocation = TensorProto.Types.DataLocation.External,
            ExternalData = { new StringStringEntryProto { Key = "location", Value = location } },
        });
        return model;
    }

    public static void Save(this ModelProto model, Bench bench) => bench.Files.Write("n.onnx", model.ToByteArray());

    private static ValueInfoProto Tensor(string name, DataType type, TensorShapeProto? shape) =>
        new() { Name = name, Type = new() { TensorType = new() { ElemType = (int)type, Shape = shape } } };

    private static TensorShapeProto.Types.Dimension Dimension(long size) =>
        size < 0 ? new() { DimParam = "free" } : new() { DimValue = size };
}
