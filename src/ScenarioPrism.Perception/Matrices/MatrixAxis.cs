using ScenarioPrism.Studies;

namespace ScenarioPrism.Perception;

/// <summary>The rows or the columns of a matrix: what its labels mean, and what their words say of true and estimated.</summary>
internal sealed class MatrixAxis(Study study, int slot)
{
    private static readonly string[] TrueWords = ["TRUE", "TRUTH", "ACTUAL", "REAL", "GT", "REFERENCE", "REF", "TARGET", "EXPECTED"];

    private static readonly string[] EstimateWords =
        ["PRED", "PREDS", "PREDICTED", "PREDICTION", "PREDICTIONS", "EST", "ESTIMATE", "ESTIMATED", "DETECTED", "OUTPUT", "HAT"];

    public CellValues Values { get; } = new(study.Slots[slot]);

    public Variable Variable => Values.Variable;

    public bool IsTruth => !study.IsEstimate(slot);

    /// <summary>Whether a text speaks of true values, or of estimates; null if of neither or both.</summary>
    public bool? SpeaksOfTruth(string text)
    {
        string name = text.Split('=')[0].Trim();
        if (study.State.Concat(study.Estimates).ToList().FindIndex(variable => variable.Name == name) is int named and >= 0)
        {
            return !study.IsEstimate(named);
        }

        string[] words = Text.Words(string.Concat(text.Select(c => char.IsDigit(c) ? ' ' : c)));
        (bool ofTruth, bool ofEstimate) = (words.Any(TrueWords.Contains), words.Any(EstimateWords.Contains));
        return ofTruth == ofEstimate ? null : ofTruth;
    }

    public bool IsLabel(string cell) => Split(cell) is not null;

    /// <summary>A label's value, and the words around it: "pred 2", "cte=2", "true left" and R's "X2". Null for another text.</summary>
    public (int Value, string Words)? Split(string label)
    {
        if (Values.TryParse(label, out int value))
        {
            return (value, "");
        }

        if (NumberStart(label) is int start and > 0 && Values.TryParse(label.AsSpan(start), out value))
        {
            return (value, label[..start]);
        }

        for (int i = 1; i < Math.Min(label.Length - 1, 100); i++)
        {
            (string before, string after) = (label[..i], label[(i + 1)..].Trim());
            if (label[i] is not (' ' or '_' or ':' or '='))
            {
                continue;
            }

            if (SpeaksOfTruth(before) is not null && Values.TryParse(after, out value))
            {
                return (value, before);
            }

            if (SpeaksOfTruth(after) is not null && Values.TryParse(before, out value))
            {
                return (value, after);
            }
        }

        return null;
    }

    /// <summary>The value of a cell that must be a label.</summary>
    public int ValueOf(string label, SourcePosition at) =>
        Split(label)?.Value ?? throw Values.Fault(Variable.Labels.Entries.Count > 0 ? label : label[NumberStart(label)..], at);

    private static int NumberStart(string label)
    {
        int start = label.AsSpan().IndexOfAnyInRange('0', '9');
        start -= start > 0 && label[start - 1] is '-' or '\u2212' ? 1 : 0;
        return start > 0 && char.IsLetter(label[0]) && label[start - 1] != '.' ? start : 0;
    }
}
