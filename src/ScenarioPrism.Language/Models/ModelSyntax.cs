namespace ScenarioPrism.Language;

/// <summary>A PRISM model as written, without its rewards, which have no effect on probabilities.</summary>
internal sealed class ModelSyntax(SourcePosition at)
{
    /// <summary>The file as a whole.</summary>
    public SourcePosition At => at;

    public bool IsMdp { get; set; }

    public List<Constant> Constants { get; } = [];

    public List<Definition> Formulas { get; } = [];

    public List<Definition> Labels { get; } = [];

    public List<Declaration> Globals { get; } = [];

    public List<Module> Modules { get; } = [];

    /// <summary>What stands in <c>init ... endinit</c>.</summary>
    public Syntax? Init { get; set; }

    public sealed record Constant(Syntax.Name Name, DataType Type, Syntax? Value);

    public sealed record Definition(Syntax.Name Name, Syntax Body);

    /// <summary>A bool, and an unbounded int, have no range.</summary>
    public sealed record Declaration(Syntax.Name Name, DataType Type, (Syntax Low, Syntax High)? Range, Syntax? Init);

    public abstract record Module(Syntax.Name Name);

    public sealed record Written(Syntax.Name Name, IReadOnlyList<Declaration> Variables, IReadOnlyList<Command> Commands) : Module(Name);

    public sealed record Renamed(Syntax.Name Name, Syntax.Name Original, IReadOnlyList<(Syntax.Name Old, Syntax.Name New)> Names)
        : Module(Name);

    public sealed record Command(SourcePosition At, string? Action, Syntax Guard, IReadOnlyList<Update> Updates);

    public sealed record Update(Syntax Probability, IReadOnlyList<(Syntax.Name Variable, Syntax Value)> Assignments)
    {
        /// <summary>The upper end of an interval, whose lower end is the probability.</summary>
        public Syntax? Upper { get; init; }
    }
}
