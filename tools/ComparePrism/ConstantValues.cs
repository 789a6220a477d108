using System.Globalization;
using System.Text.RegularExpressions;
using ScenarioPrism.Language;

namespace ScenarioPrism.ComparePrism;

/// <summary>Chooses values for the constants that a model leaves undefined.</summary>
internal static class ConstantValues
{
    /// <summary>The first <c>name=value</c> in the argument, property and script files beside the model, or else a small default.</summary>
    public static Dictionary<string, (SourcePosition At, Value Value)> For(string file, ModelSyntax model)
    {
        string folder = Path.GetDirectoryName(Path.GetFullPath(file))!;
        IEnumerable<string> companions = Directory.GetFiles(folder, Path.GetFileName(file) + ".*").Order(StringComparer.Ordinal)
            .Append(Path.Combine(folder, "auto")).Where(File.Exists);
        string hints = string.Join('\n', companions.SelectMany(File.ReadLines).Where(line => Regex.IsMatch(line, @"-const|RESULT\s*\(")));
        return model.Constants.Where(constant => constant.Value is null).DistinctBy(constant => constant.Name.Text)
            .ToDictionary(constant => constant.Name.Text, constant => (constant.Name.At, Choose(constant, hints)));
    }

    private static Value Choose(ModelSyntax.Constant constant, string hints)
    {
        Match hint = Regex.Match(hints, $@"\b{constant.Name.Text}=(true|false|-?\d*\.?\d+(?:[eE]-?\d+)?)");
        string text = hint.Groups[1].Value;
        return constant.Type switch
        {
            DataType.Bool => Value.Of(text != "false"),
            DataType.Int => Value.Of(int.TryParse(text, CultureInfo.InvariantCulture, out int whole) ? whole : 3),
            _ => Value.Of(double.TryParse(text, CultureInfo.InvariantCulture, out double number) ? number : 0.3),
        };
    }
}
