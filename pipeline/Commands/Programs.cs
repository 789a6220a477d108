namespace ScenarioPrism.Pipeline;

/// <summary>Looks for outside programs.</summary>
internal static class Programs
{
    /// <summary>
    /// The path of a program on <c>PATH</c>, or null. The working folder is never searched, since a stranger's study may be in it.
    /// </summary>
    public static string? Find(string name, Host host)
    {
        string[] endings = OperatingSystem.IsWindows() ? [".exe", ".bat", ".cmd"] : [""];
        return (host.Variable("PATH") ?? "").Split(Path.PathSeparator).Where(Path.IsPathRooted)
            .SelectMany(folder => endings.Select(ending => Path.Combine(folder, name + ending))).FirstOrDefault(File.Exists);
    }
}
