using System.Security.Cryptography;
using System.Text;

namespace ScenarioPrism;

/// <summary>Plain SHA-256 as <c>sha256sum</c> prints it, for files that other programs and later releases must be able to check.</summary>
internal static class Sha256
{
    public const int Digits = 2 * SHA256.HashSizeInBytes;

    public static string Of(ReadOnlySpan<byte> bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes));

    public static string Of(string text) => Of(Encoding.UTF8.GetBytes(text));
}
