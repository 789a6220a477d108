namespace ScenarioPrism.Prism;

/// <summary>
/// One start of PRISM, which yields rows of (A | b). For n boundary states the queries are named <c>"to_0"</c> to
/// <c>"to_{n-1}"</c> and <c>"to_error"</c>, in any order. Queries with other names are ignored.
/// </summary>
/// <param name="Title">What messages call it, such as "scenario 'dark' from (cte=0, he=1)".</param>
/// <param name="Model">The text of <c>model.pm</c>.</param>
/// <param name="Queries">The text of <c>queries.props</c>.</param>
internal sealed record PrismRun(string Title, string Model, string Queries)
{
    public const string ErrorQuery = "to_error";

    /// <summary>The value of <c>-const</c>, such as <c>a=1,b=true</c>; empty for none.</summary>
    public string Constants { get; init; } = "";

    /// <summary>Null if each query has a plain result, which makes one row. Else each is a <c>filter(printall, ...)</c>.</summary>
    public BatchStarts? Starts { get; init; }

    /// <summary>How to solve in floating point. The default suits any model; PRISM's own defaults lose digits.</summary>
    public IReadOnlyList<string> Solver { get; init; } = ["-explicit", "-topological", "-epsilon", "1e-14", "-maxiters", "1000000"];

    /// <summary>Whether it gives one value for each start, and not rows that must sum to 1.</summary>
    public bool GivesValues { get; init; }

    public int RowCount => Starts?.Values.Count ?? 1;

    public static string QueryOf(int endState) => $"to_{endState.ToText()}";
}

/// <summary>The states that each query of a batch run prints, and no others: one for each row, in the order of the rows.</summary>
/// <param name="Variables">Variables of the model that tell these states apart.</param>
/// <param name="Values">For each row, those variables' values as PRISM prints them, joined by commas: <c>0,-1,false</c>.</param>
internal sealed record BatchStarts(IReadOnlyList<string> Variables, IReadOnlyList<string> Values)
{
    /// <summary>The user's fault that another listed state shows, given all its values; null if it shows none.</summary>
    public Func<string[], InputException?> FaultIn { get; init; } = _ => null;
}

/// <summary>A run gave no usable answer. The runner adds which run it was, and where its files are.</summary>
internal sealed class RunFailure(string cause, string remedy = "read PRISM's output") : Exception(cause)
{
    public string Remedy => remedy;
}
