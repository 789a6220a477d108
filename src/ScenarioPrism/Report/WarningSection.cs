using ScenarioPrism.Presentation;
using ScenarioPrism.Studies;

namespace ScenarioPrism;

/// <summary>The warnings that a report opens with. Those that the study accepts are listed too, after the others.</summary>
internal static class WarningSection
{
    public static Fields Of(Study study, IReadOnlyList<StudyWarning> warnings)
    {
        // Paths are relative to the study, so that the page does not depend on where the command was run.
        string Shown(string text) => Path.GetDirectoryName(study.File) is { Length: > 1 } folder
            ? text.Replace(folder + Path.DirectorySeparatorChar, "", StringComparison.Ordinal)
            : text;

        return new()
        {
            ["open"] = warnings.Count(warning => !warning.IsAccepted),
            ["all"] = warnings.OrderBy(warning => warning.IsAccepted).Select(warning => new Fields
            {
                ["code"] = warning.Code,
                ["place"] = Shown(warning.At.ToString() ?? ""),
                ["cause"] = Shown(warning.Cause),
                ["remedy"] = Shown(warning.Remedy),
                ["accepted"] = warning.IsAccepted,
            }).ToList(),
        };
    }
}
