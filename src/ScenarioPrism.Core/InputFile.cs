namespace ScenarioPrism;

/// <summary>Opens users' files, and says where a file that cannot be opened was asked for.</summary>
internal static class InputFile
{
    /// <summary>A stream that can seek. A named pipe or a device reads as an empty file.</summary>
    public static Stream Open(string path, SourcePosition namedAt)
    {
        try
        {
            // Opening a named pipe waits for a writer, and some devices never end. Neither has a length.
            var named = new FileInfo(path);
            if ((named.ResolveLinkTarget(returnFinalTarget: true) ?? named) is FileInfo { Exists: true, Length: 0 })
            {
                return new MemoryStream([], writable: false);
            }

            var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 1 << 16, FileOptions.SequentialScan);
            if (stream.CanSeek)
            {
                return stream;
            }

            stream.Dispose();
            throw new InputException(namedAt, $"'{path}' is a pipe or a device", "save its content to a file, and name that");
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause = Directory.Exists(path) ? "is a folder, not a file"
                : File.Exists(path) ? $"cannot be read: {fault.Message}" : "does not exist";
            throw new InputException(namedAt, $"'{path}' {cause}", "check the path; paths in a study are relative to the study file");
        }
    }

    /// <summary>The whole of a text file, in whatever encoding it was saved, with every line end as <c>\n</c>.</summary>
    public static string ReadText(string path, SourcePosition namedAt, Limits limits)
    {
        using Stream stream = Open(path, namedAt);
        limits.Check(Limit.FileSize, stream.Length, namedAt, $"'{path}'");
        byte[] bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        if (BinaryFormat.Of(bytes) is string format)
        {
            throw new InputException(namedAt, $"'{path}' is {format}, and a text file is needed here", "check that this is the right file");
        }

        string text = TextEncoding.Detect(bytes, isWhole: true).GetString(bytes).TrimStart('\uFEFF');
        return text.Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
    }
}
