namespace ScenarioPrism.Language;

/// <summary>The names as a renamed module sees them. Formulas are expanded first, so the names inside them are renamed too.</summary>
internal sealed class RenamedScope : Binder
{
    private readonly ModelScope model;
    private readonly ModelSyntax.Renamed module;
    private readonly Dictionary<string, Syntax.Name> names = [];
    private Syntax.Call? renamedCall;

    public RenamedScope(ModelScope model, ModelSyntax.Renamed module)
        : base(model.Limits, model.IsExact)
    {
        (this.model, this.module) = (model, module);
        foreach ((Syntax.Name old, Syntax.Name fresh) in module.Names)
        {
            if ((model.Formulas.ContainsKey(old.Text) ? old : model.Formulas.ContainsKey(fresh.Text) ? fresh : null) is Syntax.Name formula)
            {
                throw new InputException(
                    formula.At, $"the formula '{formula.Text}' cannot take part in a renaming", "rename the names inside it");
            }

            if (!names.TryAdd(old.Text, fresh))
            {
                throw new InputException(old.At, $"'{old.Text}' is renamed twice", "remove one of the two");
            }
        }
    }

    public string Rename(string name) => names.GetValueOrDefault(name)?.Text ?? name;

    /// <summary>The new name of one of the original's variables, which must have one.</summary>
    public Syntax.Name RenameVariable(Syntax.Name name)
    {
        CountCopy();
        return names.GetValueOrDefault(name.Text) ?? throw new InputException(
            module.Name.At, $"module '{module.Name.Text}' does not rename the variable '{name.Text}'",
            $"add {name.Text}=NEW_NAME to its list");
    }

    protected override Expr Resolve(Syntax.Name name) => model.Formulas.TryGetValue(name.Text, out Syntax? body)
        ? Define(name.At, NameKind.Formula, name.Text, () => Bind(body))
        : model.Bind(name with { Text = Rename(name.Text) });

    // PRISM lets a renaming swap functions too, as in [min=max].
    protected override Expr? Intercept(Syntax syntax)
    {
        CountCopy();
        return syntax is Syntax.Call call && !ReferenceEquals(call, renamedCall) && names.ContainsKey(call.Function)
            ? Bind(renamedCall = call with { Function = Rename(call.Function) })
            : null;
    }

    private void CountCopy() => model.Limits.Check(Limit.Expansion, ++model.Copied, module.Name.At, "the model, with its renamed modules,");
}
