using System.Numerics;
using System.Runtime.InteropServices;
using Microsoft.ML.OnnxRuntime;
using Microsoft.ML.OnnxRuntime.Tensors;
using ScenarioPrism.NumPy;
using ScenarioPrism.Studies;

namespace ScenarioPrism.Perception;

/// <summary>One output of a network for a batch: <paramref name="Width"/> numbers for each sample.</summary>
internal sealed record NetworkOutput(double[] Numbers, int Width, bool IsWhole)
{
    // Sums are ordered differently for other batch sizes, which moves the last digits of half and single floats.
    private const double Closeness = 1e-2;

    /// <summary>Whether one of its samples has the numbers that <paramref name="alone"/> has for a batch of one.</summary>
    public bool IsCloseTo(int sample, NetworkOutput alone) => Width == alone.Width && alone.Numbers.Max(Math.Abs) is var scale
        && alone.Numbers.Index().All(number => Math.Abs(number.Item - Numbers[(sample * Width) + number.Index]) <= Closeness * scale);
}

/// <summary>A network with one input, as a black box in ONNX Runtime. Several threads may run it at once.</summary>
internal sealed class Network : IDisposable
{
    private readonly NetworkSpec spec;
    private readonly WorkContext work;
    private readonly InferenceSession session;
    private readonly TensorElementType inputType;

    public Network(NetworkSpec spec, WorkContext work)
    {
        (this.spec, this.work, session) = (spec, work, Load(spec));
        try
        {
            NodeMetadata input = session.InputNames is [var name]
                && session.InputMetadata[name] is { IsTensor: true } only
                ? only
                : throw new InputException(
                    spec.At,
                    $"'{spec.Path}' does not take exactly one tensor",
                    "export it with one input");
            (inputType, Shape) = (input.ElementDataType, input.Dimensions);
            OutputNames = [.. session.OutputNames.Where(output => session.OutputMetadata[output].IsTensor)];
        }
        catch (Exception fault)
        {
            session.Dispose();
            throw fault as InputException ?? Unloadable(spec, fault);
        }
    }

    /// <summary>The shape of the input. A free dimension is negative.</summary>
    public int[] Shape { get; }

    public bool TakesFractions => TypeOf(inputType, "input").Kind == 'f';

    public IReadOnlyList<string> OutputNames { get; }

    /// <summary>Whether the input's type holds this number: exactly if it is whole, and else without overflowing.</summary>
    public bool Takes(double number) => inputType switch
    {
        TensorElementType.Float => float.IsFinite((float)number),
        TensorElementType.Double => double.IsFinite(number),
        TensorElementType.Float16 => Half.IsFinite((Half)number),
        TensorElementType.BFloat16 => BFloat16.IsFinite((BFloat16)(float)number),
        TensorElementType.Bool => number is 0 or 1,
        TensorElementType.UInt16 => number == ushort.CreateSaturating(number),
        TensorElementType.Int16 => number == short.CreateSaturating(number),
        TensorElementType.UInt32 => number == uint.CreateSaturating(number),
        TensorElementType.UInt64 => number == ulong.CreateSaturating(number),
        TensorElementType.UInt8 => number == byte.CreateSaturating(number),
        TensorElementType.Int8 => number == sbyte.CreateSaturating(number),
        TensorElementType.Int32 => number == int.CreateSaturating(number),
        TensorElementType.Int64 => number == long.CreateSaturating(number),
        _ => throw Unsupported("input", inputType),
    };

    /// <summary>The named outputs for an input of this shape, which holds so many samples.</summary>
    public NetworkOutput[] Run(ReadOnlySpan<double> batch, long[] shape, int samples, IReadOnlyList<string> outputs)
    {
        using OrtValue input = OrtValue.CreateAllocatedTensorValue(OrtAllocator.DefaultInstance, inputType, shape);
        Fill(input.GetTensorMutableRawData(), batch);
        using var options = new RunOptions { LogSeverityLevel = OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL };
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(work.Cancellation);
        stop.CancelAfter(work.Timeout ?? Timeout.InfiniteTimeSpan);
        using CancellationTokenRegistration registration = stop.Token.Register(() => options.Terminate = true);
        try
        {
            using IDisposableReadOnlyCollection<OrtValue> results = session.Run(options, session.InputNames, [input], outputs);
            return [.. results.Select((result, i) => ToOutput(result, outputs[i], samples))];
        }
        catch (OnnxRuntimeException fault)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            throw stop.IsCancellationRequested
                ? new OutsideException($"'{spec.Path}' did not finish a batch in time", "raise --timeout", fault)
                : new InputException(
                    spec.At, $"'{spec.Path}' cannot be run on these inputs: {OneLine(fault)}", "check 'inputs' against the network");
        }
    }

    public void Dispose() => session.Dispose();

    private static InferenceSession Load(NetworkSpec spec)
    {
        try
        {
            QuietRuntime.Start();

            // One thread for each batch, so that no sum depends on the number of jobs. No library of operators is ever registered.
            using var options = new SessionOptions { IntraOpNumThreads = 1, LogSeverityLevel = OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL };
            options.AddSessionConfigEntry("session.load_model_format", "ONNX");
            return new InferenceSession(Path.GetFullPath(spec.Path), options);
        }
        catch (OnnxRuntimeException fault)
        {
            throw Unloadable(spec, fault);
        }
    }

    private static InputException Unloadable(NetworkSpec spec, Exception fault) =>
        new(spec.At, $"'{spec.Path}' cannot be loaded: {OneLine(fault)}", "export it again, with standard ONNX operators only");

    private static string OneLine(Exception fault) => fault.Message.ReplaceLineEndings(" ").Trim();

    private static void Fill<T>(Span<byte> tensor, ReadOnlySpan<double> numbers)
        where T : struct, INumberBase<T> =>
        NpyType.Convert<double, T>(MemoryMarshal.AsBytes(numbers), MemoryMarshal.Cast<byte, T>(tensor));

    private void Fill(Span<byte> tensor, ReadOnlySpan<double> numbers)
    {
        switch (inputType)
        {
            case TensorElementType.Float: Fill<float>(tensor, numbers); break;
            case TensorElementType.Double: Fill<double>(tensor, numbers); break;
            case TensorElementType.Float16: Fill<Half>(tensor, numbers); break;
            case TensorElementType.BFloat16:
                Array.ConvertAll(numbers.ToArray(), number => (BFloat16)(float)number).CopyTo(MemoryMarshal.Cast<byte, BFloat16>(tensor));
                break;
            case TensorElementType.UInt8 or TensorElementType.Bool: Fill<byte>(tensor, numbers); break;
            case TensorElementType.UInt16: Fill<ushort>(tensor, numbers); break;
            case TensorElementType.Int16: Fill<short>(tensor, numbers); break;
            case TensorElementType.UInt32: Fill<uint>(tensor, numbers); break;
            case TensorElementType.UInt64: Fill<ulong>(tensor, numbers); break;
            case TensorElementType.Int8: Fill<sbyte>(tensor, numbers); break;
            case TensorElementType.Int32: Fill<int>(tensor, numbers); break;
            case TensorElementType.Int64: Fill<long>(tensor, numbers); break;
            default: throw Unsupported("input", inputType);
        }
    }

    private NetworkOutput ToOutput(OrtValue result, string name, long samples)
    {
        OrtTensorTypeAndShapeInfo info = result.GetTensorTypeAndShape();
        if (info.ElementCount == 0 || (samples > 1 && (info.Shape.Length == 0 || info.Shape[0] != samples)))
        {
            throw new InputException(
                spec.At, $"the output '{name}' has no entry for each sample", "export the network with the batch as the first dimension");
        }

        NpyType type = TypeOf(info.ElementDataType, $"output '{name}'");
        work.Limits.Check(Limit.Dense, info.ElementCount, spec.At, $"the output '{name}'");
        double[] numbers = new double[info.ElementCount];
        if (info.ElementDataType == TensorElementType.BFloat16)
        {
            numbers = Array.ConvertAll(result.GetTensorDataAsSpan<BFloat16>().ToArray(), number => (double)(float)number);
        }
        else
        {
            type.Convert<double>(result.GetTensorMutableRawData(), numbers);
        }

        return new NetworkOutput(numbers, (int)(numbers.Length / samples), IsWhole: type.Kind != 'f');
    }

    private NpyType TypeOf(TensorElementType type, string what) => NpyType.Parse(type switch
    {
        TensorElementType.Double => "=f8",
        TensorElementType.Float => "=f4",
        TensorElementType.Float16 or TensorElementType.BFloat16 => "=f2",
        TensorElementType.Int64 => "=i8",
        TensorElementType.Int32 => "=i4",
        TensorElementType.Int16 => "=i2",
        TensorElementType.Int8 => "=i1",
        TensorElementType.UInt64 => "=u8",
        TensorElementType.UInt32 => "=u4",
        TensorElementType.UInt16 => "=u2",
        TensorElementType.UInt8 or TensorElementType.Bool => "=u1",
        _ => throw Unsupported(what, type),
    })!;

    private InputException Unsupported(string what, TensorElementType type) =>
        new(spec.At, $"the {what} of '{spec.Path}' has the type {type}", "export it with floats or integers");
}
