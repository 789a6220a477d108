using System.Diagnostics;

namespace ScenarioPrism.Benchmark;

/// <summary>Something that a benchmark needs is absent.</summary>
internal sealed class MissingException(string what) : Exception(what);

/// <summary>A whole process to time. A run counts only if it exits with 0 and its output passes <see cref="Check"/>.</summary>
internal sealed record Job(string Program, params string[] Arguments)
{
    /// <summary>Throws if the output is not the right answer.</summary>
    public Action<string> Check { get; init; } = _ => { };

    /// <summary>What to do before each run, off the clock.</summary>
    public Action Reset { get; init; } = () => { };

    public static void Expect(double expected, double actual, double tolerance = 1e-9)
    {
        if (!(Math.Abs(expected - actual) <= tolerance))
        {
            throw new InvalidDataException($"wrong answer: {actual:R} where {expected:R} is right");
        }
    }

    /// <summary>The check for a program that prints one number.</summary>
    public static Action<string> Prints(double expected) => output => Expect(expected, double.Parse(output, null));

    public double Seconds()
    {
        Reset();
        long start = Stopwatch.GetTimestamp();
        string output = Run(_ => { });
        double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
        Check(output);
        return seconds;
    }

    /// <summary>The peak resident memory, from a run of its own, since watching for it takes time.</summary>
    public double Megabytes()
    {
        Reset();
        long peak = 0;
        Check(Run(process =>
        {
            while (!process.WaitForExit(2))
            {
                try
                {
                    process.Refresh();
                    peak = Math.Max(peak, process.PeakWorkingSet64);
                }
                catch (InvalidOperationException)
                {
                    // It ended between the two calls.
                }
            }
        }));
        return peak / 1e6;
    }

    public string Output() => Run(_ => { });

    private string Run(Action<Process> watch)
    {
        var start = new ProcessStartInfo(Program, Arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        using Process process = Process.Start(start)!;
        (Task<string> output, Task<string> errors) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        watch(process);
        process.WaitForExit();
        return process.ExitCode == 0
            ? output.Result
            : throw new InvalidOperationException(
                $"{Program} {string.Join(' ', Arguments)} exited with {process.ExitCode}:\n{errors.Result}{output.Result}");
    }
}
