using System.Text.RegularExpressions;
using ScenarioPrism.Language;

namespace ScenarioPrism.ComparePrism;

/// <summary>Gives a model with several initial states a single one, as a study's scenario would.</summary>
internal static partial class OneStart
{
    /// <summary>The text with <c>init ... endinit</c> narrowed to one seeded state that meets it.</summary>
    public static string In(string text, ModelSyntax syntax, Dictionary<string, (SourcePosition At, Value Value)> constants, Limits limits)
    {
        if (syntax.Init is null)
        {
            return text;
        }

        var scope = new QueryScope(syntax, constants, limits, exact: false, supplied: [.. Word().Matches(text).Select(word => word.Value)]);
        Func<int[], bool> isInitial = new Compiler().Bool(scope.Bind(syntax.Init, DataType.Bool));
        int[] start = [.. scope.Model.Initial];
        var random = new Random(1);
        foreach ((int slot, Variable variable) in scope.Model.Variables.Index())
        {
            int before = start[slot];
            start[slot] = random.Next(variable.Low, variable.High + 1);
            start[slot] = isInitial(start) ? start[slot] : before;
        }

        string tests =
            string.Join(" & ", scope.Model.Variables.Select((variable, slot) => $"{variable.Name} = {variable.Format(start[slot])}"));
        return InitBlock().Replace(text, $"init {tests} endinit");
    }

    [GeneratedRegex(@"\w+")]
    private static partial Regex Word();

    [GeneratedRegex(@"^\s*init\b.*?\bendinit\b", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex InitBlock();
}
