using System.Security.Cryptography;

namespace ScenarioPrism;

/// <summary>
/// Finished work in a folder, one file for each key. An entry starts with a checksum of its key and content, so one that
/// is cut short, corrupt or misplaced is a miss. Several processes may share a folder.
/// </summary>
internal sealed class WorkCache(string folder, Action<StudyWarning> warn)
{
    private int warned;

    /// <summary>The entry under a <see cref="Fingerprint"/> of all that it depends on, or null.</summary>
    public byte[]? Read(string key)
    {
        try
        {
            byte[] stored = File.Exists(PathOf(key)) ? File.ReadAllBytes(PathOf(key)) : [];
            byte[] content = stored.Length >= SHA256.HashSizeInBytes ? stored[SHA256.HashSizeInBytes..] : [];
            return stored.AsSpan().StartsWith(Checksum(key, content)) ? content : null;
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    /// <summary>Keeps an entry. A cache that cannot be written costs time but no answer, so it earns one warning.</summary>
    public void Write(string key, byte[] content)
    {
        try
        {
            AtomicFile.Write(PathOf(key), stream => stream.Write([.. Checksum(key, content), .. content]));
        }
        catch (OutsideException fault)
        {
            if (Interlocked.Exchange(ref warned, 1) == 0)
            {
                warn(new StudyWarning(
                    WarningCode.Cache,
                    new SourcePosition(folder),
                    $"the cache cannot be written, so finished work is not kept: {fault.InnerException?.Message}",
                    "name a writable folder with --cache, or give --no-cache"));
            }
        }
    }

    private string PathOf(string key) => Path.Combine(folder, key[..2], key);

    private static byte[] Checksum(string key, byte[] content) => Convert.FromHexString(new Fingerprint().Add(key).Add(content).Finish());
}
