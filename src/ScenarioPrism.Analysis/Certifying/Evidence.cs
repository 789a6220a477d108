namespace ScenarioPrism.Analysis;

/// <summary>A certificate's text, or else a sentence that says why there is none; neither if nothing was proved.</summary>
internal sealed record Certification(string? Text, string? Obstacle);

/// <summary>What lets others check a result. Both parts are long texts that most runs never ask for.</summary>
internal sealed record Evidence(Lazy<Certification> Certification, Lazy<IReadOnlyList<(string Name, string Smt)>> Scripts)
{
    public static Evidence None { get; } = new(new(new Certification(null, null)), new(() => []));
}
