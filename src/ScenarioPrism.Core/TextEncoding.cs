using System.Text;
using System.Text.Unicode;
using UtfUnknown;

namespace ScenarioPrism;

/// <summary>Tells how a text file was saved.</summary>
internal static class TextEncoding
{
    /// <summary>A byte-order mark decides; then UTF-16 by its zero bytes; then UTF-8 if it is valid; then a legacy code page.</summary>
    /// <param name="start">The file, or its first part.</param>
    /// <param name="isWhole">False if <paramref name="start"/> may end in the middle of a character.</param>
    public static Encoding Detect(ReadOnlySpan<byte> start, bool isWhole) => start switch
    {
        [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
        [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
        _ when Utf8.IsValid(isWhole ? start : start[..(start.LastIndexOfAnyInRange((byte)0, (byte)0x7F) + 1)]) => Encoding.UTF8,
        _ => Legacy(start),
    };

    // Files of numbers hold few letters to judge by, so anything short of a confident guess is Western European.
    private static Encoding Legacy(ReadOnlySpan<byte> start)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        DetectionDetail? guess = CharsetDetector.DetectFromBytes(start[..Math.Min(start.Length, 1 << 16)].ToArray()).Detected;
        return guess is { Confidence: >= 0.9f, Encoding.CodePage: not (20127 or 65001) } ? guess.Encoding : Encoding.GetEncoding(1252);
    }
}
