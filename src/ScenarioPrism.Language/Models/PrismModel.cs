namespace ScenarioPrism.Language;

/// <summary>A checked model with its constants fixed and its renamed modules written out.</summary>
/// <param name="At">The file as a whole.</param>
/// <param name="Variables">The variable of each slot: the globals, then each module's. An unbounded int has the range of an int.</param>
/// <param name="Initial">The value that each slot starts with.</param>
/// <param name="Modules">In the file's order.</param>
internal sealed record PrismModel(
    SourcePosition At, IReadOnlyList<Variable> Variables, IReadOnlyList<int> Initial, IReadOnlyList<PrismModel.Module> Modules)
{
    /// <summary>Whether its decimals are the rationals that they spell, and not doubles.</summary>
    public bool IsExact { get; init; }

    /// <summary>Whether an adversary picks among the commands that are enabled together. If not, they are equally likely.</summary>
    public bool IsMdp { get; init; }

    public bool HasIntervals => Commands.Any(command => command.Updates.Any(update => update.Upper is not null));

    /// <summary>Whether it is a plain Markov chain.</summary>
    public bool IsLinear => !IsMdp && !HasIntervals;

    public IEnumerable<Command> Commands => Modules.SelectMany(module => module.Commands);

    /// <summary>For each action, the commands of each module that has it. The action fires if one of each is enabled.</summary>
    public IEnumerable<Command[][]> Actions => Modules
        .SelectMany(module => module.Commands.Where(command => command.Action is not null).GroupBy(command => command.Action))
        .GroupBy(commands => commands.Key, (_, parties) => parties.Select(commands => commands.ToArray()).ToArray());

    /// <summary>A compiler for its kind of decimals.</summary>
    public Compiler NewCompiler(Limits limits) => IsExact ? Compiler.Exact(limits) : new Compiler();

    /// <summary>A module and the slots of its own variables.</summary>
    public sealed record Module(string Name, IReadOnlyList<int> Slots, IReadOnlyList<Command> Commands);

    public sealed record Command(SourcePosition At, string? Action, Expr Guard, IReadOnlyList<Update> Updates);

    public sealed record Update(Expr Probability, IReadOnlyList<(int Slot, Expr Value)> Assignments)
    {
        /// <inheritdoc cref="ModelSyntax.Update.Upper"/>
        public Expr? Upper { get; init; }
    }
}
