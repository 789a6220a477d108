using System.Security.Cryptography;
using System.Text;

namespace ScenarioPrism;

/// <summary>A SHA-256 of several parts. Each is hashed with its length, so parts cannot run into each other.</summary>
internal sealed class Fingerprint
{
    private readonly IncrementalHash hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);

    /// <summary>The plain SHA-256 of a file, as <c>sha256sum</c> prints it.</summary>
    public static string OfFile(string path, SourcePosition namedAt)
    {
        using Stream stream = InputFile.Open(path, namedAt);
        return Convert.ToHexStringLower(SHA256.HashData(stream));
    }

    public Fingerprint Add(ReadOnlySpan<byte> part)
    {
        hash.AppendData(BitConverter.GetBytes(part.Length));
        hash.AppendData(part);
        return this;
    }

    public Fingerprint Add(string part) => Add(Encoding.UTF8.GetBytes(part));

    public Fingerprint Add(long part) => Add(BitConverter.GetBytes(part));

    /// <summary>64 hexadecimal digits. Nothing can be added afterwards.</summary>
    public string Finish()
    {
        using (hash)
        {
            return Convert.ToHexStringLower(hash.GetHashAndReset());
        }
    }
}
