using System.Text.RegularExpressions;

namespace ScenarioPrism.Perception;

/// <summary>Reads a matrix as NumPy, PyTorch or JSON prints it: <c>[[18 2] [3 12]]</c>. Each innermost list is a row.</summary>
internal sealed partial class PrintedRecords : Records
{
    private readonly string text;
    private string[] cells = [];
    private int next;
    private int depth;
    private int line = 1;

    public PrintedRecords(ByteSource source)
        : base(source.Path)
    {
        text = source.ReadText();
        Skip(Opening().Match(text).Index);
    }

    public override bool IsBare => true;

    public override (long Done, long All) Progress => (next, text.Length);

    public override ReadOnlySpan<char> this[int column] => cells[column];

    public static bool Fits(ByteSource source) => Opening().IsMatch(source.StartText);

    public override void Dispose()
    {
    }

    protected override bool Advance()
    {
        for (int found; (found = text.AsSpan(next).IndexOfAny('[', ']')) >= 0;)
        {
            string before = text.Substring(next, found);
            bool opens = text[next + found] == '[';
            bool isRow = !opens && next > 0 && text[next - 1] == '[';
            Line = line;
            if (depth > 0 && (before.Contains("...", StringComparison.Ordinal) || before.Contains('\u2026')))
            {
                throw Fault("the matrix was printed with '...' in place of some of its numbers");
            }

            cells = before.Split([',', ' ', '\t', '\n', '\u00A0'], StringSplitOptions.RemoveEmptyEntries);
            if ((!isRow && depth > 0 && cells.Length > 0) || (depth += opens ? 1 : -1) < 0)
            {
                throw Fault("the brackets here do not enclose rows of numbers");
            }

            Skip(found + 1);
            if (isRow)
            {
                Count = cells.Length;
                return true;
            }
        }

        return depth == 0 ? false : throw Fault("the matrix ends before its brackets close");
    }

    // Words may come first, as in 'array([[' or 'Confusion matrix: [['. Only the first bracket of a run is tried, so time is linear.
    [GeneratedRegex(@"\[(?<!\[\s*\[)\s*\[[\s\[]*[-+.\d]")]
    private static partial Regex Opening();

    private void Skip(int length)
    {
        line += text.AsSpan(next, length).Count('\n');
        next += length;
    }

    private InputException Fault(string cause) => new(new SourcePosition(Path, line), cause, "save the whole array with numpy.save");
}
