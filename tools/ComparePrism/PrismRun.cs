using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;
using CliWrap;
using CliWrap.Buffered;
using ScenarioPrism.Language;

namespace ScenarioPrism.ComparePrism;

/// <summary>One model, unchanged, through PRISM.</summary>
internal sealed class PrismRun(
    string launcher, string file, Dictionary<string, (SourcePosition At, Value Value)> constants, string question, string target)
{
    private string Constants => string.Join(',', constants.Select(constant => $"{constant.Key}={constant.Value.Value}"));

    /// <summary>PRISM's figures, or else its error.</summary>
    public async Task<(Figures? Figures, string Error)> Measure(string engine)
    {
        string[] given = constants.Count > 0 ? ["-const", Constants] : [];
        BufferedCommandResult run = await Cli.Wrap(launcher)
            .WithArguments(
                [file, "-pf", $"{question}=? [ F {target} ]", .. given, .. engine.Split(' '), "-javastack", "256m", "-javamaxmem", "2g",
                "-timeout", "600"])
            .WithValidation(CommandResultValidation.None)
            .ExecuteBufferedAsync();
        string? Field(string name) =>
            Regex.Match(run.StandardOutput, $@"^{name}:\s+(.*)", RegexOptions.Multiline) is { Success: true } line
                ? line.Groups[1].Value.Trim()
                : null;
        double Number(string name) => Field(name)?.Split(' ')[0].Split('/') switch
        {
            [string top, string bottom] =>
                Rationals.ToNearest(
                    BigInteger.Parse(top, CultureInfo.InvariantCulture), BigInteger.Parse(bottom, CultureInfo.InvariantCulture)),
            [string only] when double.TryParse(only, CultureInfo.InvariantCulture, out double number) => number,
            _ => -1,
        };

        double Seconds() => Number("Time for model construction") + Number("Time for model checking");
        return Field("Error") is null && Field("Result") is not null
            ? (new Figures((long)Number("States"), question == "P" ? (long)Number("Transitions") : 0, Number("Result"), Seconds()), "")
            : (null, Field("Error") ?? run.StandardError.Split('\n')[0]);
    }

    public override string ToString() => $"{Constants} F {target}".Trim();
}
