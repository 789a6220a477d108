using System.Text.Encodings.Web;
using System.Text.Json;
using ScenarioPrism.Language;

namespace ScenarioPrism;

/// <summary>Writes a study around a hand-written model. What only the user can know is left as a gap that no run accepts.</summary>
internal static class ModelStarter
{
    public const string Gap = "FILL_IN";

    // Labels that could mean nothing else. 'done' and 'finished' may as well hold after a crash, where 'error' wins.
    private static readonly string[] Failures = ["error", "fail", "failed", "failure", "crash", "crashed", "collision", "unsafe"];
    private static readonly string[] Exits = ["exit", "done", "finished", "goal", "end"];

    public static string StudyAround(string path, string folder)
    {
        var at = new SourcePosition("--model");
        ModelSyntax model = ModelParser.Parse(SourceText.OfFile(path, InputFile.ReadText(path, at, Limits.Default)), Limits.Default);
        string[] labels = [.. model.Labels.Select(label => label.Name.Text)];
        string[] variables = [.. model.Globals.Concat(model.Modules.OfType<ModelSyntax.Written>().SelectMany(module => module.Variables))
            .Select(variable => variable.Name.Text)];
        string[] open = [.. model.Constants.Where(constant => constant.Value is null).Select(constant => constant.Name.Text)];
        string AnyOf(string[] words) =>
            labels.Where(label => words.Contains(label, StringComparer.OrdinalIgnoreCase)).ToArray() is [_, ..] found
                ? $"'{string.Join(" | ", found.Select(label => $"\"{label}\""))}'"
                : Gap;
        string relative = Path.GetRelativePath(folder, path).Replace(Path.DirectorySeparatorChar, '/');
        return $$"""
            # yaml-language-server: $schema={{Starter.SchemaFile}}
            version: 1
            model: "{{JsonEncodedText.Encode(relative, JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}}"

            # A run stops where either test holds, and 'error' wins. Check both: the answer is about nothing else.
            # The model's labels: {{(labels.Length == 0 ? "none" : string.Join(", ", labels))}}
            error: {{AnyOf(Failures)}}
            exit: {{AnyOf(Exits)}}      # or leave it out, and give each scenario a 'horizon' in transitions

            # The constants that the model leaves open.
            constants: {{{string.Join(", ", open.Select(name => $"{name}: {Gap}"))}}}

            # The variables that carry over from one scenario to the next, as in {x: 0..4}. All others start anew each time.
            # The model's variables: {{string.Join(", ", variables)}}
            state: {}

            scenarios:
              run: {init: {} }     # first values of other variables, such as the one that sets the weather

            analyses:
              - forward: {sequences: [run]}

            """.ReplaceLineEndings("\n");
    }
}
