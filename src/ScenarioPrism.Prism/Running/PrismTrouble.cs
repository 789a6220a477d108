namespace ScenarioPrism.Prism;

/// <summary>Knows the failures of PRISM that a setting can mend.</summary>
internal static class PrismTrouble
{
    /// <summary>The remedy for a failed run, and its cause if PRISM's own error does not give it.</summary>
    /// <param name="lines">What PRISM printed.</param>
    /// <param name="onWindows">There, prism.bat fixes Java's heap and stack, and heeds neither flags nor variables for them.</param>
    public static (string? Cause, string Remedy) In(IEnumerable<string> lines, bool onWindows)
    {
        foreach (string line in lines)
        {
            if (line.Contains("StackOverflowError", StringComparison.Ordinal))
            {
                return ("its stack overflowed, as it does on very long expressions", OrNative(onWindows
                    ? "raise -Xss4M in prism.bat, as to -Xss256M"
                    : "give PRISM a larger stack, as with --prism-flags \"-javastack 1g\""));
            }

            if (line.Contains("OutOfMemory", StringComparison.Ordinal)
                || line.Contains("Out of memory", StringComparison.OrdinalIgnoreCase))
            {
                return (null, OrNative(onWindows
                    ? "raise -Xmx1g in prism.bat, as to -Xmx8g"
                    : "give PRISM more memory, as with PRISM_JAVAMAXMEM=8g"));
            }

            // A looser epsilon would also end the iteration, but with a failure probability that is too low.
            if (line.Contains("did not converge", StringComparison.Ordinal))
            {
                return (null, OrNative("allow more iterations, as with --prism-flags \"-maxiters 100000000\""));
            }
        }

        return (null, "read PRISM's output");
    }

    private static string OrNative(string remedy) => $"{remedy}, or use --engine native";
}
