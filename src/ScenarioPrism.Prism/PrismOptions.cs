namespace ScenarioPrism.Prism;

/// <summary>How PRISM is run.</summary>
internal sealed record PrismOptions
{
    /// <summary>PRISM's launcher: a path, or a name to look up on <c>PATH</c>.</summary>
    public string Launcher { get; init; } = "prism";

    /// <summary>The user's own flags, which come last and so win.</summary>
    public IReadOnlyList<string> Flags { get; init; } = [];

    /// <summary>As few runs as can be, instead of one for each scenario and start state.</summary>
    public bool Batch { get; init; }

    /// <summary>A folder with the user's own templates.</summary>
    public string? TemplateFolder { get; init; }

    /// <summary>Where a failed run's files stay, each run in a folder of its own; null for the temporary folder.</summary>
    public string? KeepFolder { get; init; }
}
