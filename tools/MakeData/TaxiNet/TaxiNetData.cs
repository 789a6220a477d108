using System.Globalization;
using System.Text;

namespace ScenarioPrism.MakeData;

/// <summary>
/// Synthetic TaxiNet perception, with no camera and no network: the airplane stands anywhere on the taxiway at any
/// heading, and each estimate is the truth plus normal noise, kept within the measured range.
/// </summary>
internal static class TaxiNetData
{
    private const double WidestMetres = 8;
    private const double WidestDegrees = 35;

    private const string Declarations = """
        state: {cte: 0..4, he: 0..2}
        estimate: {cte_est: 0..4, he_est: 0..2}
        bins:
          cte: &cte {3: "[-8, -4.8)", 1: "[-4.8, -1.6)", 0: "[-1.6, 1.6]", 2: "(1.6, 4.8]", 4: "(4.8, 8]"}
          he: &he {1: "[-35, -11.67)", 0: "[-11.67, 11.66]", 2: "(11.66, 35]"}
          cte_est: *cte
          he_est: *he
        """;

    // The noise in heading is set so that its accuracy is near the paper's 91% and 54%.
    private static readonly Weather Bright = new("bright", Frames: 12_000, Metres: 0.35, Degrees: 3.85);
    private static readonly Weather Dark = new("dark", Frames: 12_000, Metres: 0.8, Degrees: 26);
    private static readonly Weather Rain = new("rain", Frames: 1_500, Metres: 0.6, Degrees: 7);

    /// <summary>Writes the counts <c>bright.csv</c> and <c>dark.csv</c>, and the raw log <c>rain-log.csv</c>.</summary>
    public static void Write(string folder, int seed)
    {
        var random = new Random(seed);
        using var workshop = new Workshop();
        foreach (Weather weather in (Weather[])[Bright, Dark])
        {
            AtomicFile.WriteText(workshop.PathOf("log.csv"), Log(weather, random));
            workshop.Count(
                Declarations,
                "{file: log.csv, columns: {cte: cte_m, he: he_deg, cte_est: seen_cte_m, he_est: seen_he_deg}}",
                "Synthetic counts from a noise model in tools/MakeData",
                Path.Combine(folder, $"{weather.Name}.csv"));
        }

        AtomicFile.WriteText(Path.Combine(folder, $"{Rain.Name}-log.csv"), Log(Rain, random));
    }

    private static string Log(Weather weather, Random random)
    {
        var log = new StringBuilder("# Synthetic log from a noise model in tools/MakeData\nframe,cte_m,he_deg,seen_cte_m,seen_he_deg\n");
        for (int frame = 0; frame < weather.Frames; frame++)
        {
            (double metres, double degrees) = (random.Within(WidestMetres), random.Within(WidestDegrees));
            double seenMetres = Math.Clamp(metres + random.Normal(weather.Metres), -WidestMetres, WidestMetres);
            double seenDegrees = Math.Clamp(degrees + random.Normal(weather.Degrees), -WidestDegrees, WidestDegrees);
            log.Append(CultureInfo.InvariantCulture, $"{frame},{metres:F2},{degrees:F2},{seenMetres:F2},{seenDegrees:F2}\n");
        }

        return log.ToString();
    }

    /// <summary>A condition, with the standard deviations of its noise.</summary>
    private sealed record Weather(string Name, int Frames, double Metres, double Degrees);
}
