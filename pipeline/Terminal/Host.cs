using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace ScenarioPrism.Pipeline;

/// <summary>The process as a command sees it: two streams, the environment and the interrupt. Tests supply their own.</summary>
internal sealed class Host(Stream output, Stream errors, Func<string, string?> environment) : IDisposable
{
    private readonly Lock gate = new();
    private ProgressBars? bars;
    private WarningLog? log;

    public bool OutputIsTerminal { get; init; }

    public bool ErrorsAreTerminal { get; init; }

    public CancellationToken Cancellation { get; init; }

    /// <summary>Colours for standard output.</summary>
    public Palette Palette => new(OutputIsTerminal && AllowsColour);

    /// <summary>The warnings so far, accepted or not.</summary>
    public IReadOnlyList<StudyWarning> Warnings => Log.All;

    private WarningLog Log => LazyInitializer.EnsureInitialized(ref log, () => new WarningLog([], Show));

    private bool AllowsColour => Variable("NO_COLOR") is null && Variable("TERM") != "dumb";

    /// <summary>An environment variable; null if it is unset or empty.</summary>
    public string? Variable(string name) => environment(name) is { Length: > 0 } value ? value : null;

    /// <summary>
    /// Writes results. Users' text cannot send the terminal a command: only the <see cref="Palette"/>'s marks become escapes.
    /// </summary>
    public void Print(string text)
    {
        StopProgress();
        output.Write(Encoding.UTF8.GetBytes(Palette.Render(text)));
        output.Flush();
    }

    /// <summary>Writes the one JSON document of <c>--json</c>, which ends with the warnings.</summary>
    public void PrintJson(Action<Utf8JsonWriter> writeFields)
    {
        StopProgress();
        WriteJson(output, json =>
        {
            writeFields(json);
            json.WriteWarnings(Warnings);
        });
    }

    /// <summary>Writes an object with <c>version</c> and then the given fields.</summary>
    public static void WriteJson(Stream stream, Action<Utf8JsonWriter> writeFields)
    {
        var options = new JsonWriterOptions { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
        using (var json = new Utf8JsonWriter(stream, options))
        {
            json.WriteStartObject();
            json.WriteNumber("version", 1);
            writeFields(json);
            json.WriteEndObject();
        }

        stream.Write("\n"u8);
        stream.Flush();
    }

    /// <summary>Writes a line to standard error, from any thread.</summary>
    public void Tell(string message)
    {
        lock (gate)
        {
            StopProgress();
            try
            {
                errors.Write(Encoding.UTF8.GetBytes(new Palette(false).Render(message) + "\n"));
                errors.Flush();
            }
            catch (IOException)
            {
                // There is nowhere left to say so, and the exit code still tells what happened.
            }
        }
    }

    /// <summary>Notes a warning, and shows it if it is new and not accepted.</summary>
    public void Warn(StudyWarning warning) => Log.Add(warning);

    /// <summary>Shows how far a task has come, if anyone is watching.</summary>
    public void Progress(string task, long done, long total)
    {
        if (ErrorsAreTerminal && Variable("TERM") != "dumb")
        {
            lock (gate)
            {
                (bars ??= new ProgressBars(AllowsColour)).Report(new Palette(false).Render(task), done, total);
            }
        }
    }

    public void Dispose() => StopProgress();

    private void Show(StudyWarning warning)
    {
        if (!warning.IsAccepted)
        {
            Tell($"warning: {warning}");
        }
    }

    private void StopProgress()
    {
        lock (gate)
        {
            bars?.Dispose();
            bars = null;
        }
    }
}
