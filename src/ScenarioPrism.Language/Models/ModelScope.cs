namespace ScenarioPrism.Language;

/// <summary>The names of a model: its constants, formulas and variables, which share one namespace.</summary>
internal sealed class ModelScope : Binder
{
    private readonly Dictionary<string, SourcePosition> declared = [];
    private readonly Dictionary<string, ModelSyntax.Constant> constants = [];
    private readonly Dictionary<string, (int Slot, DataType Type)> variables = [];
    private readonly IReadOnlyDictionary<string, (SourcePosition At, Value Value)> given;

    /// <param name="syntax">The model.</param>
    /// <param name="given">Values that replace those of the model's constants; other names in it are passed over.</param>
    /// <param name="limits">The limits on expressions.</param>
    /// <param name="exact">Whether decimals are rationals.</param>
    public ModelScope(ModelSyntax syntax, IReadOnlyDictionary<string, (SourcePosition At, Value Value)> given, Limits limits, bool exact)
        : base(limits, exact)
    {
        (this.given, Limits, IsExact) = (given, limits, exact);
        foreach (ModelSyntax.Constant constant in syntax.Constants)
        {
            Declare(constant.Name);
            constants[constant.Name.Text] = constant;
        }

        foreach (ModelSyntax.Definition formula in syntax.Formulas)
        {
            Declare(formula.Name);
            Formulas[formula.Name.Text] = formula.Body;
        }
    }

    public Limits Limits { get; }

    public bool IsExact { get; }

    public Dictionary<string, Syntax> Formulas { get; } = [];

    public IEnumerable<string> AllNames => declared.Keys;

    /// <summary>The nodes that renaming has copied so far.</summary>
    public long Copied { get; set; }

    public bool Declares(string name) => declared.ContainsKey(name);

    /// <summary>Gives a variable the next slot.</summary>
    public int AddVariable(Syntax.Name name, DataType type)
    {
        Declare(name);
        variables[name.Text] = (variables.Count, type);
        return variables.Count - 1;
    }

    public (int Slot, DataType Type) VariableOf(Syntax.Name name) => variables.TryGetValue(name.Text, out (int, DataType) variable)
        ? variable
        : throw new InputException(name.At, $"'{name.Text}' is not a variable of the model", Names.OneOf(name.Text, variables.Keys));

    protected override Expr Resolve(Syntax.Name name) =>
        variables.TryGetValue(name.Text, out (int Slot, DataType Type) variable)
            ? new Expr.Slot(name.At, variable.Type, name.Text, variable.Slot)
        : ResolveDefinition(name);

    private Expr ResolveDefinition(Syntax.Name name) =>
        Formulas.TryGetValue(name.Text, out Syntax? body) ? Define(name.At, NameKind.Formula, name.Text, () => Bind(body))
        : constants.TryGetValue(name.Text, out ModelSyntax.Constant? constant)
            ? Define(name.At, NameKind.Constant, name.Text, () => new Expr.Literal(constant.Name.At, ValueOf(constant)))
        : throw new InputException(name.At, $"'{name.Text}' is not defined", Names.OneOf(name.Text, AllNames));

    private Value ValueOf(ModelSyntax.Constant constant)
    {
        string name = constant.Name.Text;
        if (!given.TryGetValue(name, out (SourcePosition At, Value Value) set))
        {
            return constant.Value is not null
                ? ValueOf(constant.Value, constant.Type)
                : throw new InputException(
                    constant.Name.At, $"the constant '{name}' has no value",
                    $"give it one under 'constants' in the study, or with --set {name}=VALUE");
        }

        // A sweep such as 10:2.5:20 makes doubles, of which some are whole.
        Value value = set.Value is { Type: DataType.Double, Exact.Denominator.IsOne: true } && set.Value.Number == set.Value.Whole
            ? Value.Of(set.Value.Whole)
            : set.Value;
        return value.Type == constant.Type || (value.Type, constant.Type) is (DataType.Int, DataType.Double)
            ? value.As(constant.Type)
            : throw new InputException(
                set.At, $"'{name}' is {value}, but {constant.Name.At} declares it as {Describe(constant.Type)}",
                $"give it {Describe(constant.Type)}");
    }

    private void Declare(Syntax.Name name)
    {
        if (!declared.TryAdd(name.Text, name.At))
        {
            throw new InputException(name.At, $"'{name.Text}' is also declared at {declared[name.Text]}", "rename one of them");
        }
    }
}
