using System.Text;

namespace ScenarioPrism;

/// <summary>Names the format of a file that is not text, so that a refusal need not quote its bytes.</summary>
internal static class BinaryFormat
{
    public const string Gzip = "a gzip file";
    public const string Zip = "a ZIP archive";
    public const string Compound = "an old Microsoft Office file";
    public const string Parquet = "a Parquet file";
    public const string NumPy = "a NumPy array";

    private const int BytesJudged = 4096;

    // Each character of a signature stands for one byte.
    private static readonly (int Offset, string Signature, string Name)[] Known =
    [
        (0, "\u001F\u008B", Gzip),
        (0, "PK\u0003\u0004", Zip),
        (0, "PK\u0005\u0006", Zip),
        (0, "\u00D0\u00CF\u0011\u00E0", Compound),
        (0, "PAR1\u0015", Parquet),
        (0, "PARE", "an encrypted Parquet file"),
        (0, "\u0093NUMPY", NumPy),
        (0, "\u00FD7zXZ", "an xz file"),
        (4, "1AY&SY", "a bzip2 file"),
        (0, "(\u00B5/\u00FD", "a Zstandard file"),
        (0, "\u0004\"M\u0018", "an LZ4 file"),
        (0, "7z\u00BC\u00AF", "a 7-Zip archive"),
        (0, "Rar!\u001A", "a RAR archive"),
        (257, "ustar\0", "a tar archive"),
        (257, "ustar  \0", "a tar archive"),
        (0, "MATLAB 5.0 MAT-file", "a MATLAB file"),
        (0, "MATLAB 7.3 MAT-file", "a MATLAB file"),
        (0, "\u0089HDF", "an HDF5 file"),
        (0, "CDF\u0001", "a NetCDF file"),
        (0, "CDF\u0002", "a NetCDF file"),
        (0, "\u0080\u0002", "a Python pickle"),
        (0, "\u0080\u0003", "a Python pickle"),
        (0, "\u0080\u0004", "a Python pickle"),
        (0, "\u0080\u0005", "a Python pickle"),
        (0, "ARROW1\0", "an Arrow (Feather) file"),
        (0, "Obj\u0001", "an Avro file"),
        (0, "SQLite format 3\0", "an SQLite database"),
        (0, "X\n\0\0\0", "an R data file"),
        (0, "RDX3\nX\n", "an R data file"),
        (0, "#ROSBAG V", "a ROS bag"),
        (0, "\u0089MCAP", "an MCAP recording"),
        (0, "MDF     ", "an MDF recording"),
        (0, "%PDF-", "a PDF document"),
        (0, "\u0089PNG", "a PNG image"),
        (0, "\u00FF\u00D8\u00FF", "a JPEG image"),
        (0, "GIF89a", "a GIF image"),
        (0, "\u007FELF", "a program"),
    ];

    /// <summary>What a file that starts like this is, as in "a Parquet file"; null for text.</summary>
    public static string? Of(ReadOnlySpan<byte> start)
    {
        start = start[..Math.Min(start.Length, BytesJudged)];
        string bytes = Encoding.Latin1.GetString(start);
        foreach ((int offset, string signature, string name) in Known)
        {
            // A signature of letters could also start a text, which has no control characters.
            if (bytes.AsSpan(Math.Min(offset, bytes.Length)).StartsWith(signature) && (bytes.Any(IsOdd) || !Ascii.IsValid(signature)))
            {
                return name;
            }
        }

        // A text may hold a few control characters, such as a terminal's colours or the zeros that pad a file. Random bytes hold 10%.
        string text = (bytes.Contains('\0') ? TextEncoding.Detect(start, isWhole: false).GetString(start) : bytes).TrimEnd('\0');
        return text.Count(IsOdd) > 1 + (text.Length / 20) || (text.Length == 0 && bytes.Contains("\0\0\0\0", StringComparison.Ordinal))
            ? "a binary file of an unknown format"
            : null;
    }

    private static bool IsOdd(char c) => c is < ' ' and not ('\t' or '\n' or '\v' or '\f' or '\r' or '\u001A' or '\u001B');
}
