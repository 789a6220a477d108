namespace ScenarioPrism.Pipeline;

/// <summary>A result as one row of <c>results.csv</c>. What does not apply to its kind is null.</summary>
internal sealed record ResultRow(string Kind, string Sequence, string? Precondition, string Verdict)
{
    public static readonly string[] Header =
    [
        "kind", "sequence", "precondition", "verdict", "error", "upper",
        "epsilon", "scale", "method", "k", "bound", "arithmetic", "reason",
    ];

    /// <summary>
    /// The true worst error: of a precondition, of any state for <c>backward</c>, and at <see cref="K"/> for <c>accelerate</c>.
    /// </summary>
    public double? Error { get; init; }

    public double? Upper { get; init; }

    /// <summary>The bound that was claimed or found.</summary>
    public double? Epsilon { get; init; }

    public double? Scale { get; init; }

    public string? Method { get; init; }

    /// <summary>The largest k of an <c>accelerate</c>.</summary>
    public double? K { get; init; }

    public double? Bound { get; init; }

    public string? Arithmetic { get; init; }

    public string? Reason { get; init; }

    public static ResultRow Of(AnalysisResult result)
    {
        ResultRow Row(string sequence, string? precondition) => new(result.Kind(), sequence, precondition, result.Verdict.Word())
        {
            Arithmetic = result.RestsOnRounded ? "rounded" : result.Arithmetic.Word(),
            Reason = result.Reason,
        };
        return result switch
        {
            ForwardResult r => Row(r.Sequence, r.Precondition) with { Error = r.Error, Upper = r.Upper, Epsilon = r.AtMost?.ToNearest() },
            BackwardResult r => Row(r.Sequence, null) with { Error = r.Errors.Count == 0 ? null : r.Errors.Max() },
            AssertResult r => Row(r.Sequence, r.Precondition) with { Epsilon = r.Epsilon.ToNearest() },
            ChainResult r =>
                Row(string.Join(';', r.Links.Select(InRow)), r.Links[0].Precondition) with { Epsilon = r.Epsilon.ToNearest() },
            AccelerateResult r when r.Bounds.MaxBy(bound => bound.K) is var last => Row(string.Join('|', r.Choices), r.Precondition) with
            {
                Error = last?.Worst,
                Epsilon = r.Epsilon?.ToNearest(),
                Scale = r.Scale?.ToNearest(),
                Method = r.Method.Word(),
                K = last?.K,
                Bound = last?.Bound,
            },
            SensitivityResult r => Row(r.Sequence, r.Precondition) with { Error = r.Error },
            _ => throw new System.Diagnostics.UnreachableException(),
        };
    }

    /// <summary>The cells under <see cref="Header"/>.</summary>
    public string[] Cells() =>
    [
        Kind, Csv.Text(Sequence), Csv.Text(Precondition), Verdict, Csv.Number(Error), Csv.Number(Upper), Csv.Number(Epsilon),
        Csv.Number(Scale), Csv.Text(Method), Csv.Number(K), Csv.Number(Bound), Csv.Text(Arithmetic), Csv.Text(Reason),
    ];

    private static string InRow(AssertResult link) => link.Sequence.Contains('|') ? $"({link.Sequence})" : link.Sequence;
}
