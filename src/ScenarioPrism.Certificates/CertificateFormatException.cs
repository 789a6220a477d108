namespace ScenarioPrism.Certificates;

/// <summary>The text is not a certificate: it is malformed, cut short, too large, or of another version.</summary>
public sealed class CertificateFormatException : Exception
{
    internal CertificateFormatException(string message, Exception? inner = null)
        : base(message, inner)
    {
    }
}
