using Onnx;
using DataType = Onnx.TensorProto.Types.DataType;

namespace ScenarioPrism.Perception.Tests;

/// <summary>Networks as exporters leave them.</summary>
public sealed class ExportTests : IDisposable
{
    private const string Plain = "{file: t.csv, network: n.onnx}";
    private const string Log = "cte,a,b,c\n0,1,0,0\n0,0,1,0\n2,0,0,1\n2,0,0,1\n";
    private const string Counts = "0>0:1 0>1:1 2>2:2";

    private readonly Bench bench = new();

    public void Dispose() => bench.Dispose();

    [Theory]
    [InlineData(DataType.Int16)]
    [InlineData(DataType.Uint16)]
    [InlineData(DataType.Uint32)]
    [InlineData(DataType.Uint64)]
    [InlineData(DataType.Bfloat16)]
    [InlineData(DataType.Bool)]
    public void Any_numeric_type_goes_in_and_comes_out(DataType type)
    {
        TinyNetworks.Of("Identity", [-1, 3], type).Save(bench);
        Assert.Equal(Counts, bench.Read(Log, Plain));
    }

    [Theory]
    [InlineData(3)]
    [InlineData(-1)]
    public void A_network_with_no_batch_dimension_gets_one_sample_at_a_time(int size)
    {
        TinyNetworks.Of("Identity", [size]).Save(bench);
        Assert.Equal(Counts, bench.Read(Log, Plain));
    }

    [Theory]
    [InlineData(1, 3)]
    [InlineData(1, -1)]
    public void A_batch_of_one_that_is_built_into_a_layer_is_followed(int rows, int columns)
    {
        ModelProto model = TinyNetworks.Of("Reshape", [-1, 3]);
        model.Graph.Node[0].Input.Add("shape");
        model.Graph.Initializer.Add(
            new TensorProto { Name = "shape", DataType = (int)DataType.Int64, Dims = { 2 }, Int64Data = { rows, columns } });
        model.Save(bench);
        Assert.Equal(Counts, bench.Read(Log, Plain));
    }

    [Fact]
    public void Samples_that_would_affect_each_other_are_run_alone()
    {
        // A running sum down the batch, which is the identity for one sample.
        ModelProto model = TinyNetworks.Of("CumSum", [-1, 3]);
        model.Graph.Node[0].Input.Add("axis");
        model.Graph.Initializer.Add(new TensorProto { Name = "axis", DataType = (int)DataType.Int64, Int64Data = { 0 } });
        model.Save(bench);
        Assert.Equal(Counts, bench.Read(Log, Plain));
    }

    [Theory]
    [InlineData("Exp", "0,1,200,300", "t.csv:3: for this row the network gives cte_est as Infinity")]
    [InlineData("Log", "0,0,0,0", "t.csv:3: for this row the network gives cte_est as -Infinity for every class")]
    public void Scores_that_overflow_are_refused(string operation, string row, string fault)
    {
        TinyNetworks.Of(operation, [-1, 3]).Save(bench);
        Assert.Contains(fault, bench.Refusal($"cte,a,b,c\n0,0,1,0\n{row}\n", Plain));
    }

    [Fact]
    public void Equal_highest_scores_are_warned_of()
    {
        TinyNetworks.Of("Relu", [-1, 3]).Save(bench);
        Assert.Equal("0>0:1 0>1:1", bench.Read("cte,a,b,c\n0,0,1,0\n0,-3,-2,-1\n", Plain));
        Assert.Contains("in 1 row (row 3) the network's highest scores are equal", Assert.Single(bench.Warnings));
    }

    [Fact]
    public void Its_estimates_can_be_looked_back_at()
    {
        TinyNetworks.Of("Identity", [-1, 3]).Save(bench);
        (bench.Declarations, bench.Dynamics) = ("state: {cte: 0..2, was: 0..2}\nestimate: {cte_est: 0..2}", "was: cte_est");
        Assert.Equal("0,0>1:1 2,1>2:1 2,2>2:1", bench.Read(Log, "{file: t.csv, network: n.onnx, columns: {was: {previous: cte_est}}}"));
    }
}
