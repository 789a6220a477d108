namespace ScenarioPrism.Language;

/// <summary>The names in a question about a model: the model's own, its labels, and constants from outside.</summary>
internal sealed class QueryScope : Binder
{
    private const string Deadlock = "deadlock";

    private readonly ModelScope scope;
    private readonly IReadOnlyDictionary<string, (SourcePosition At, Value Value)> given;
    private readonly Dictionary<string, Expr> labels = [];

    /// <summary>Binds the model, with the <paramref name="given"/> values in place of its constants' own.</summary>
    /// <remarks><paramref name="supplied"/> names the variables whose first values come from outside.</remarks>
    public QueryScope(
        ModelSyntax syntax,
        IReadOnlyDictionary<string, (SourcePosition At, Value Value)> given,
        Limits limits,
        bool exact,
        IReadOnlyCollection<string>? supplied = null)
        : base(limits, exact)
    {
        this.given = given;
        scope = new ModelScope(syntax, given, limits, exact);
        Model = ModelBinder.Bind(syntax, scope, supplied ?? []);
        foreach ((Syntax.Name name, Syntax body) in syntax.Labels)
        {
            if (name.Text is Deadlock or "init" || !labels.TryAdd(name.Text, scope.Bind(body, DataType.Bool)))
            {
                throw new InputException(name.At, $"there is already a label \"{name.Text}\"", "rename this one");
            }
        }
    }

    public PrismModel Model { get; }

    /// <summary>The constants from outside, unknown to the model, that the questions bound so far have used.</summary>
    public HashSet<string> UsedOutside { get; } = [];

    public int SlotOf(Syntax.Name variable) => scope.VariableOf(variable).Slot;

    protected override Expr Resolve(Syntax.Name name)
    {
        if (scope.Declares(name.Text))
        {
            return scope.Bind(name);
        }

        if (given.TryGetValue(name.Text, out (SourcePosition At, Value Value) constant))
        {
            UsedOutside.Add(name.Text);
            return Define(name.At, NameKind.Constant, name.Text, () => new Expr.Literal(constant.At, constant.Value));
        }

        // YAML takes the quotes off a label that stands alone.
        return LabelOf(name.At, name.Text) ?? YamlTruth(name) ?? throw new InputException(
            name.At, $"'{name.Text}' is not defined in the model",
            Names.OneOf(name.Text, scope.AllNames.Concat(labels.Keys).Concat(given.Keys)));
    }

    protected override Expr? Intercept(Syntax syntax) => syntax is not Syntax.Label label ? null
        : LabelOf(label.At, label.Text) ?? throw new InputException(
            label.At, $"the label \"{label.Text}\" is not defined in the model", Names.OneOf(label.Text, labels.Keys.Append(Deadlock)));

    private Expr.Named? LabelOf(SourcePosition at, string name)
    {
        if (name == Deadlock && !labels.ContainsKey(name))
        {
            labels[name] = new Expr.Not(at, Join(Operator.Or, [
                .. Model.Commands.Where(command => command.Action is null).Select(command => command.Guard),
                .. Model.Actions.Select(parties => Join(Operator.And, [
                    .. parties.Select(commands => Join(Operator.Or, [.. commands.Select(command => command.Guard)]))]))]));
        }

        return labels.TryGetValue(name, out Expr? body) ? new Expr.Named(at, NameKind.Formula, name, body) : null;
    }

    private Expr Join(Operator op, Expr[] operands) => operands switch
    {
        [] => new Expr.Literal(Model.At, Value.Of(op == Operator.And)),
        [Expr only] => only,
        _ => new Expr.Operation(DataType.Bool, operands, [.. operands.Skip(1).Select(_ => op)]),
    };
}
