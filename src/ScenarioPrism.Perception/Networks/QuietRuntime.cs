using System.Runtime.InteropServices;
using Microsoft.ML.OnnxRuntime;

namespace ScenarioPrism.Perception;

/// <summary>Starts ONNX Runtime so that it neither prints nor sends telemetry, which its official builds do by default.</summary>
internal static class QuietRuntime
{
    private static readonly Lazy<OrtEnv> Started = new(() =>
    {
        // Only this variable stops the event that is sent on start-up. Outside Windows, .NET sets variables in a copy
        // of the environment that native code does not see.
        if (OperatingSystem.IsWindows())
        {
            Environment.SetEnvironmentVariable("ORT_DISABLE_TELEMETRY", "1");
        }
        else if (SetVariable([.. "ORT_DISABLE_TELEMETRY\0"u8], [.. "1\0"u8], overwrite: 1) != 0)
        {
            throw new OutsideException("ONNX Runtime's telemetry could not be turned off", "free some memory");
        }

        OrtEnv runtime = OrtEnv.Instance();
        runtime.DisableTelemetryEvents();
        runtime.EnvLogLevel = OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL;
        return runtime;
    });

    /// <exception cref="OutsideException">Its native library does not load.</exception>
    public static void Start()
    {
        try
        {
            _ = Started.Value;
        }
        catch (Exception fault) when (fault is TypeInitializationException or DllNotFoundException)
        {
            throw new OutsideException(
                $"ONNX Runtime does not load here: {fault.GetBaseException().Message.ReplaceLineEndings(" ").Trim()}",
                NativeLibraries.Remedy("give the estimates as columns of the log"),
                fault);
        }
    }

    [DllImport("libc", EntryPoint = "setenv")]
    private static extern int SetVariable(byte[] name, byte[] value, int overwrite);
}
