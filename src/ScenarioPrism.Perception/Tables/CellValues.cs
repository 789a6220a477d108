using Fractions;

namespace ScenarioPrism.Perception;

/// <summary>Reads the values of one variable from text: whole numbers, truths, and its class names.</summary>
internal sealed class CellValues
{
    private readonly Dictionary<string, int> byName = [];

    // Null for a key that names with different values share, such as 'a' and 'A': only their very spelling tells them apart.
    private readonly Dictionary<string, int?> byKey = [];

    public CellValues(Variable variable)
    {
        Variable = variable;
        foreach ((string name, int value) in variable.Labels.Entries)
        {
            byName[name] = value;
            byKey[KeyOf(name)] = byKey.GetValueOrDefault(KeyOf(name), value) == value ? value : null;
            IsRenumbered |= CellNumbers.TryParse(name, out _);
        }
    }

    public Variable Variable { get; }

    /// <summary>Whether some names are numbers, such as a data set's class ids. A number that is no name is then no value either.</summary>
    public bool IsRenumbered { get; }

    /// <summary>The value that a class name stands for.</summary>
    public bool TryName(ReadOnlySpan<char> text, out int value)
    {
        value = 0;
        if (byName.Count == 0 || byName.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(text, out value))
        {
            return byName.Count > 0;
        }

        int? found = IsRenumbered || !CellNumbers.TryParse(text, out _) ? byKey.GetValueOrDefault(KeyOf(text.ToString())) : null;
        value = found.GetValueOrDefault();
        return found is not null;
    }

    public bool TryParse(ReadOnlySpan<char> text, out int value)
    {
        if (TryName(text, out value))
        {
            return true;
        }

        if (Variable.IsBool && Text.Truth(text) is bool truth)
        {
            value = truth ? 1 : 0;
            return true;
        }

        bool isValue = CellNumbers.TryParseWhole(text, out long number) && number >= Variable.Low && number <= Variable.High;
        value = (int)number;
        return isValue && !IsRenumbered;
    }

    /// <summary>Why <see cref="TryParse"/> does not take this text.</summary>
    public InputException Fault(ReadOnlySpan<char> text, SourcePosition at)
    {
        (string name, string shown) = (Variable.Name, Records.Show(text));
        bool isWord = text.Length > 0 && char.IsLetter(text[0]) && !Cells.IsBlank(text);
        if (byName.Count > 0 && (isWord || (IsRenumbered && !text.IsEmpty)))
        {
            return Cells.NotA(
                "one of its class names", text, name, at, $"add it under 'labels'; or {Names.OneOf(shown[1..^1], byName.Keys)}");
        }

        if (CellNumbers.TryParseWhole(text, out _))
        {
            return new InputException(
                at, $"{name} is {shown}, outside its range {Variable.RangeText}", "correct the cell, or widen the range in the study");
        }

        string? remedy = CellNumbers.TryParse(text, out _) ? "for measured numbers, give 'bins' and name the column under 'columns'"
            : isWord ? $"if it is a class name, give its value with \"labels: {{{name}: {{{shown}: VALUE}}}}\"; else correct the cell"
            : null;
        return Cells.NotA(Variable.IsBool ? "true or false" : "a whole number", text, name, at, remedy);
    }

    private static string KeyOf(string name) =>
        CellNumbers.TryParseExactly(name, out Fraction number) ? number.ToRatioText() : Text.Canonical(name);
}
