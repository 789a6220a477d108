using System.Collections.Concurrent;
using System.Text;
using System.Text.Json;
using ScenarioPrism.Presentation;

namespace ScenarioPrism;

/// <summary>A sweep's finished points on disk, laid out as docs/sweeps.md says. Several threads and processes may share it.</summary>
internal sealed class SweepFolder
{
    private const int PointsInAFolder = 1000;
    private const int LargestFile = 1 << 30;

    private readonly SweepPlan sweep;
    private readonly ConcurrentDictionary<string, string> texts = [];
    private readonly string identity;
    private readonly string[] changedLimits;

    /// <summary>Starts the folder, or goes on with it.</summary>
    /// <exception cref="InputException">It holds a different sweep.</exception>
    public SweepFolder(string path, SweepPlan sweep)
    {
        if (path.Length == 0)
        {
            throw new InputException(new SourcePosition("--out"), "the folder has no name", "give one, or '.' for the working folder");
        }

        (Folder, this.sweep) = (path, sweep);
        Limits limits = sweep.Work.Limits;
        changedLimits = [.. Limit.All.Where(limit => limits[limit] != limit.Default)
            .Select(limit => FormattableString.Invariant($"{limit.Name}={limits[limit]}"))];
        using (FolderLock.Take(path, sweep.Work.Cancellation))
        {
            identity = Sha256.Of(Claim(Path.Combine(path, "sweep.json")));
        }
    }

    public string Folder { get; }

    /// <summary>Those of a shard's points that have no result, or one that deserves another try.</summary>
    public List<int> Missing(Shard shard) =>
        [.. Read(shard, IsSettled).Where(point => !point.Item).Select(point => point.Number)];

    /// <summary>Those of a shard's points that have a result, in order.</summary>
    public IEnumerable<(int Number, PointResult Result)> Finished(Shard shard) =>
        Read(shard, stored => stored?.Result).Where(point => point.Item is not null).Select(point => (point.Number, point.Item!));

    public void Store(int point, PointResult result)
    {
        byte[] body = Json(json =>
        {
            json.WriteStrings("values", sweep.ValuesOf(point));
            json.WriteStrings("limits", changedLimits);
            result.WriteFields(json);
        });
        AtomicFile.Write(PathOf(point), stream => stream.Write([.. FirstLine(point, body), .. body]));
    }

    /// <summary>The bytes of a versioned JSON object.</summary>
    public static byte[] Json(Action<Utf8JsonWriter> writeFields)
    {
        using var bytes = new MemoryStream();
        Printout.WriteVersioned(bytes, writeFields);
        return bytes.ToArray();
    }

    private static byte[] BytesOf(string path)
    {
        try
        {
            return new FileInfo(path) is { Exists: true, Length: > 0 and < LargestFile } ? File.ReadAllBytes(path) : [];
        }
        catch (FileNotFoundException)
        {
            return [];
        }
    }

    private static JsonDocument? ParseObject(byte[] bytes)
    {
        try
        {
            return bytes is [(byte)'{', ..] && System.Text.Unicode.Utf8.IsValid(bytes) ? JsonDocument.Parse(bytes) : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private static string Describe(string field) => field switch
    {
        "version" => "the folder has a layout that this release does not know",
        "study" => "the study's text differs",
        "data" => "a file that the study reads differs",
        "templates" => "the PRISM templates differ",
        "set" => "--set differs",
        "axes" => "the axes differ",
        "arithmetic" => "--exact differs",
        _ => $"--{field} differs",
    };

    // Returns the file's bytes. Each point's checksum covers them, so even without the file no other sweep's point is ever read.
    private byte[] Claim(string path)
    {
        byte[] wanted = Json(json =>
        {
            sweep.Inputs.WriteFields(json);
            json.WriteObjects("axes", sweep.Axes, axis =>
            {
                json.WriteString("name", axis.Name);
                json.WriteStrings("values", axis.Values);
            });
        });
        byte[] found = BytesOf(path);
        using JsonDocument? theirs = ParseObject(found);
        if (theirs is null)
        {
            if (File.Exists(path))
            {
                sweep.Work.Warn(new StudyWarning(
                    WarningCode.SweepFolder,
                    new SourcePosition(path),
                    "this file is damaged and is written anew; only points of this very sweep are kept",
                    "check the disk"));
            }

            AtomicFile.Write(path, stream => stream.Write(wanted));
            return wanted;
        }

        using var ours = JsonDocument.Parse(wanted);
        foreach (JsonProperty field in ours.RootElement.EnumerateObject())
        {
            if (!theirs.RootElement.TryGetProperty(field.Name, out JsonElement value) || !JsonElement.DeepEquals(field.Value, value))
            {
                throw new InputException(
                    new SourcePosition(path),
                    $"the folder holds a different sweep: {Describe(field.Name)}",
                    "name another folder with --out, or delete this one to start afresh");
            }
        }

        return found;
    }

    private bool IsSettled((PointResult Result, string[] Limits)? stored) =>
        stored is ({ Retry: false } result, var limits) && (!result.IsOpen || limits.SequenceEqual(changedLimits));

    private IEnumerable<(int Number, T Item)> Read<T>(Shard shard, Func<(PointResult Result, string[] Limits)?, T> pick)
    {
        int[] points = [.. Enumerable.Range(0, sweep.Count).Where(shard.Has)];
        var items = new T[points.Length];
        sweep.Work.For(points.Length, i => items[i] = pick(Read(points[i])));
        return points.Zip(items);
    }

    private (PointResult Result, string[] Limits)? Read(int point)
    {
        byte[] stored = BytesOf(PathOf(point));
        ReadOnlyMemory<byte> body = stored.AsMemory(Math.Min(stored.Length, Sha256.Digits + 1));
        if (body.IsEmpty || !stored.AsSpan().StartsWith(FirstLine(point, body.Span)))
        {
            return null;
        }

        using var json = JsonDocument.Parse(body);
        return (
            PointResult.Read(json.RootElement, text => texts.GetOrAdd(text, text)),
            [.. json.RootElement.GetProperty("limits").EnumerateArray().Select(limit => limit.GetString()!)]);
    }

    private byte[] FirstLine(int point, ReadOnlySpan<byte> body) =>
        Encoding.ASCII.GetBytes(Sha256.Of([.. Encoding.ASCII.GetBytes($"{identity} {point.ToText()}\n"), .. body]) + "\n");

    private string PathOf(int point) => Path.Combine(Folder, "points", (point / PointsInAFolder).ToText(), $"{point.ToText()}.point");
}
