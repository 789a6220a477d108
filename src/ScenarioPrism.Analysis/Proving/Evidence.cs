namespace ScenarioPrism.Analysis;

/// <summary>What lets others check a result. Both parts are long texts that most runs never ask for.</summary>
internal sealed record Evidence(Lazy<string>? Certificate, Lazy<IReadOnlyList<(string Name, string Smt)>> Scripts)
{
    public static Evidence None { get; } = new(null, new(() => []));
}
