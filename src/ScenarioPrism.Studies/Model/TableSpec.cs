using Fractions;

namespace ScenarioPrism.Studies;

/// <summary>A file of perception data, as the study describes it. Paths are relative to the working folder.</summary>
internal abstract record TableSpec(SourcePosition At, string Path)
{
    /// <summary>The sheet of a workbook.</summary>
    public string? Sheet { get; init; }

    /// <summary>A count table or a raw log.</summary>
    public sealed record Log(SourcePosition At, string Path) : TableSpec(At, Path)
    {
        /// <summary>The columns that <c>columns</c> names.</summary>
        public IReadOnlyList<ColumnSpec> Columns { get; init; } = [];

        /// <summary>The header that <c>columns</c> gives for <c>count</c>.</summary>
        public string? CountHeader { get; init; }

        public IReadOnlyList<(string Header, string Value)> Where { get; init; } = [];

        /// <summary>The headers under <c>ignore</c>: columns that are not read, whatever they are called.</summary>
        public IReadOnlyList<string> Ignored { get; init; } = [];

        /// <summary><c>outside: skip</c>.</summary>
        public bool SkipsOutside { get; init; }
    }

    /// <summary>A confusion matrix of one state variable (rows) against one estimate variable (columns), as slots.</summary>
    public sealed record Matrix(SourcePosition At, string Path, int RowSlot, int ColumnSlot) : TableSpec(At, Path);
}

/// <summary>The column that holds a variable, and the variable's bins if the study has any.</summary>
internal sealed record ColumnSpec(SourcePosition At, int Slot, string Header, IReadOnlyList<Bin>? Bins);

/// <summary>The numbers that count as one value. A null end is infinite. The bins of a variable do not overlap.</summary>
internal sealed record Bin(int Value, Fraction? Low, bool IncludesLow, Fraction? High, bool IncludesHigh);
