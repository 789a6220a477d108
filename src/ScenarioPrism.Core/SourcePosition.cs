using System.Globalization;

namespace ScenarioPrism;

/// <summary>A place in a user's file. Lines and columns count from 1; 0 means that the place is the whole file or line.</summary>
/// <param name="File">The path as the user gave it, or a flag such as <c>--set</c> for text from the command line.</param>
/// <param name="Line">The line, or a table's row.</param>
/// <param name="Column">The column.</param>
public readonly record struct SourcePosition(string File, int Line = 0, int Column = 0)
{
    /// <summary>The place as editors read it: <c>file:line:column</c>.</summary>
    public override string ToString() =>
        Line == 0 ? File
        : Column == 0 ? string.Create(CultureInfo.InvariantCulture, $"{File}:{Line}")
        : string.Create(CultureInfo.InvariantCulture, $"{File}:{Line}:{Column}");
}
