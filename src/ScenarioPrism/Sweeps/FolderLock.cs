namespace ScenarioPrism;

/// <summary>Lets processes take turns at a folder. The system ends a turn with its process, so a kill leaves nothing locked.</summary>
internal static class FolderLock
{
    public static IDisposable Take(string folder, CancellationToken cancellation)
    {
        Directory.CreateDirectory(folder);
        while (true)
        {
            try
            {
                return new FileStream(Path.Combine(folder, ".lock"), FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
            }
            catch (IOException fault) when (IsHeld(fault))
            {
                cancellation.WaitHandle.WaitOne(50);
                cancellation.ThrowIfCancellationRequested();
            }
        }
    }

    // A sharing violation on Windows, and EWOULDBLOCK elsewhere.
    private static bool IsHeld(IOException fault) =>
        fault.HResult == (OperatingSystem.IsWindows() ? unchecked((int)0x80070020) : OperatingSystem.IsLinux() ? 11 : 35);
}
