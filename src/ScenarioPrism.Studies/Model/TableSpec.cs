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

        /// <summary>The network that gives the estimates; null if columns do.</summary>
        public NetworkSpec? Network { get; init; }

        /// <summary><c>outside: skip</c>.</summary>
        public bool SkipsOutside { get; init; }
    }

    /// <summary>A confusion matrix of one state variable against one estimate variable, either way round, as slots.</summary>
    public sealed record Matrix(SourcePosition At, string Path, int RowSlot, int ColumnSlot) : TableSpec(At, Path);
}

/// <summary>The column that holds a variable, and the variable's bins if the study has any.</summary>
internal sealed record ColumnSpec(SourcePosition At, int Slot, string Header, IReadOnlyList<Bin>? Bins);

/// <summary>The numbers that count as one value. A null end is infinite. The bins of a variable do not overlap.</summary>
internal sealed record Bin(int Value, Fraction? Low, bool IncludesLow, Fraction? High, bool IncludesHigh);

/// <summary>An ONNX network that is run on each row of a log.</summary>
internal sealed record NetworkSpec(SourcePosition At, string Path)
{
    /// <summary>
    /// The sensor columns, in which <c>*</c> stands for any text. With none and no array, they are all the unused columns.
    /// </summary>
    public IReadOnlyList<string> InputHeaders { get; init; } = [];

    /// <summary>A NumPy file with an entry for each row of the log, and the array's name if the file has several.</summary>
    public (string Path, string? Name)? InputArray { get; init; }

    /// <summary>With none, the network's outputs are matched to the estimates by name.</summary>
    public IReadOnlyList<OutputSpec> Outputs { get; init; } = [];

    /// <summary>The bins of each estimate that has any, by slot.</summary>
    public IReadOnlyDictionary<int, IReadOnlyList<Bin>> Bins { get; init; } = new Dictionary<int, IReadOnlyList<Bin>>();
}

/// <summary>Where a network's answer for an estimate is. Several slots share one class for each combination of their values.</summary>
internal sealed record OutputSpec(SourcePosition At, IReadOnlyList<int> Slots)
{
    /// <summary>The output tensor; null for the only one.</summary>
    public string? Name { get; init; }

    /// <summary>The first and last place in it, from 0; null for all of it.</summary>
    public (int First, int Last)? Part { get; init; }

    /// <summary>The value of each class, for one slot; null if they follow its range.</summary>
    public IReadOnlyList<int>? Classes { get; init; }
}
