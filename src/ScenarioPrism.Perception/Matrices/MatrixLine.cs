namespace ScenarioPrism.Perception;

/// <summary>A row of a matrix file, up to its last filled cell. Prose is a sentence that the separator happens to cut up.</summary>
internal sealed record MatrixLine(int Line, string[] Cells, bool IsProse)
{
    public string this[int column] => column < Cells.Length ? Cells[column] : "";

    /// <summary>The cells that hold anything.</summary>
    public string[] Filled => Array.FindAll(Cells, cell => cell.Length > 0);

    public static bool IsNumber(string cell) => CellNumbers.TryParse(cell.AsSpan().TrimEnd("% "), out _);

    /// <summary>The number in a cell, roughly; NaN if there is none.</summary>
    public double NumberAt(int column) =>
        CellNumbers.TryParse(this[column].AsSpan().TrimEnd("% "), out double number) ? number : double.NaN;

    /// <summary>A copy in which one cell is empty.</summary>
    public MatrixLine Without(int column)
    {
        string[] cells = [.. Cells.Select((cell, i) => i == column ? "" : cell)];
        return this with { Cells = cells[..(Array.FindLastIndex(cells, cell => cell.Length > 0) + 1)] };
    }
}
