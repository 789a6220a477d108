namespace ScenarioPrism.Perception;

/// <summary>
/// Gives true where a cell holds anything. Any other way to write a miss would pass for a detection, so it refuses a bare sign
/// such as <c>-</c>, and words among numbers.
/// </summary>
internal sealed class PresenceColumn(Records records, int column, int slot, Variable variable, string header)
    : VariableColumn(records, column, slot, variable)
{
    private bool hasBlank;
    private bool hasNumber;
    private (string Text, SourcePosition At)? word;

    public override bool TakesBlanks => true;

    public override StudyWarning? Warning => hasBlank ? null : new StudyWarning(
        WarningCode.AlwaysPresent,
        new SourcePosition(Records.Path),
        $"no cell of '{header}' is empty or NaN, so '{Variable.Name}' is always true",
        $"if a miss is written as a number such as -1, give '{Variable.Name}' bins for that column; if it has no row, add its row");

    public override CellReading Read(out int value)
    {
        ReadOnlySpan<char> text = Records[Column];
        value = Cells.IsBlank(text) ? 0 : 1;
        hasBlank |= value == 0;
        if (value == 0 || CellNumbers.TryParse(text, out _))
        {
            hasNumber |= value == 1;
        }
        else if (IsNoValue(text))
        {
            return CellReading.Bad;
        }
        else
        {
            word ??= (text.ToString(), Records.At(Column));
        }

        return hasNumber && word is not null ? CellReading.Bad : CellReading.Value;
    }

    public override InputException Fault(CellReading reading)
    {
        (string text, SourcePosition at) = IsNoValue(Records[Column]) ? (Records[Column].ToString(), Records.At(Column)) : word!.Value;
        return Cells.NotA(
            "clearly a detection or a miss",
            text,
            $"'{header}'",
            at,
            Text.Truth(text) is null ? "write a miss as an empty cell or NaN" : $"write \"columns: {{{Variable.Name}: {header}}}\"");
    }

    private static bool IsNoValue(ReadOnlySpan<char> text)
    {
        bool hasContent = false;
        for (int i = 0; i < text.Length && !hasContent; i++)
        {
            hasContent = char.IsLetterOrDigit(text[i]);
        }

        return !hasContent || Cells.IsFailed(text) || Text.Truth(text) == false;
    }
}
