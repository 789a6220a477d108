namespace ScenarioPrism;

/// <summary>Words what to do when OR-Tools, ONNX Runtime or Z3 does not load.</summary>
internal static class NativeLibraries
{
    /// <summary>On Windows all three need the Visual C++ runtime, which neither Windows nor .NET brings.</summary>
    public static string Remedy(string otherwise) => Remedy(otherwise, OperatingSystem.IsWindows());

    public static string Remedy(string otherwise, bool onWindows) =>
        onWindows ? $"install the Microsoft Visual C++ Redistributable (x64), which it needs on Windows; or {otherwise}" : otherwise;
}
