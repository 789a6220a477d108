namespace ScenarioPrism.Language;

/// <summary>Checks a model's names and types, and writes out its renamed modules.</summary>
internal sealed class ModelBinder
{
    private readonly ModelSyntax syntax;
    private readonly ModelScope scope;
    private readonly List<(Syntax.Name Name, ModelSyntax.Declaration Declaration, Binder Scope)> declarations = [];

    private ModelBinder(ModelSyntax syntax, ModelScope scope) => (this.syntax, this.scope) = (syntax, scope);

    /// <summary>Binds the model, and leaves its variables in <paramref name="scope"/>, which must be fresh.</summary>
    /// <param name="syntax">The model.</param>
    /// <param name="scope">Its names.</param>
    /// <param name="supplied">
    /// The variables whose first values come from outside, so that <c>init ... endinit</c> may leave them open.
    /// </param>
    public static PrismModel Bind(ModelSyntax syntax, ModelScope scope, IReadOnlyCollection<string> supplied) =>
        new ModelBinder(syntax, scope).Bind(supplied);

    /// <summary>The value of a constant expression that a variable is to start with.</summary>
    public static int StartValue(Variable variable, Syntax value, Binder scope)
    {
        int start = scope.ValueOf(value, variable.IsBool ? DataType.Bool : DataType.Int).Whole;
        return variable.Contains(start) ? start : throw new InputException(
            value.At, $"'{variable.Name}' starts at {start.ToText()}, outside its range {variable.RangeText}",
            "change the value or the range");
    }

    private PrismModel Bind(IReadOnlyCollection<string> supplied)
    {
        syntax.Globals.ForEach(global => Declare(global, null));
        List<Instance> instances = DeclareModules();

        // In the file's order, so that a long run of constants, each defined by the last, nests no deeper than one.
        foreach (ModelSyntax.Constant constant in syntax.Constants.Where(constant => constant.Value is not null))
        {
            scope.Bind(constant.Name);
        }

        Faults.All(syntax.Formulas, formula => scope.Bind(formula.Name));
        List<Variable> variables = Faults.All(declarations, item => BindVariable(item.Name, item.Declaration, item.Scope));
        int[] initial = syntax.Init is null ? [.. variables.Select(DeclaredStart)] : OnlyStart(syntax.Init, variables, supplied);
        var faults = new Faults();
        List<PrismModel.Module> modules = instances.ConvertAll(module =>
            new PrismModel.Module(module.Name, [.. module.Slots], faults.Each(module.Body.Commands, command => Bind(command, module))));
        faults.ThrowIfAny();
        return new PrismModel(syntax.At, variables, initial, modules) { IsExact = scope.IsExact, IsMdp = syntax.IsMdp };
    }

    private List<Instance> DeclareModules()
    {
        Dictionary<string, ModelSyntax.Module> modules = [];
        if (syntax.Modules.Find(module => !modules.TryAdd(module.Name.Text, module)) is { Name: Syntax.Name repeated })
        {
            throw new InputException(repeated.At, $"there are two modules '{repeated.Text}'", "rename one of them");
        }

        return syntax.Modules.ConvertAll(module =>
        {
            Syntax.Name source = (module as ModelSyntax.Renamed)?.Original ?? module.Name;
            ModelSyntax.Written body = modules.GetValueOrDefault(source.Text) as ModelSyntax.Written ?? throw new InputException(
                source.At,
                $"there is no written-out module '{source.Text}' to copy",
                Names.OneOf(source.Text, syntax.Modules.OfType<ModelSyntax.Written>().Select(written => written.Name.Text)));
            RenamedScope? renaming = module is ModelSyntax.Renamed renamed ? new RenamedScope(scope, renamed) : null;
            return new Instance(module.Name.Text, body, renaming, [.. body.Variables.Select(variable => Declare(variable, renaming))]);
        });
    }

    private int Declare(ModelSyntax.Declaration declaration, RenamedScope? renaming)
    {
        Syntax.Name name = renaming?.RenameVariable(declaration.Name) ?? declaration.Name;
        declarations.Add((name, declaration, renaming ?? (Binder)scope));
        return scope.AddVariable(name, declaration.Type);
    }

    private static Variable BindVariable(Syntax.Name name, ModelSyntax.Declaration declaration, Binder binder)
    {
        if (declaration.Range is not (Syntax low, Syntax high))
        {
            return declaration.Type == DataType.Bool ? new(name.Text, 0, 1, IsBool: true) : new(name.Text, int.MinValue, int.MaxValue);
        }

        var variable = new Variable(name.Text, binder.ValueOf(low, DataType.Int).Whole, binder.ValueOf(high, DataType.Int).Whole);
        return variable.Count > 0
            ? variable
            : throw new InputException(low.At, $"the range {variable.RangeText} of '{name.Text}' is empty", "put the lower end first");
    }

    private int DeclaredStart(Variable variable, int slot) => declarations[slot] switch
    {
        (_, { Init: Syntax init }, Binder binder) => StartValue(variable, init, binder),
        (_, { Range: null }, _) => 0,
        _ => variable.Low,
    };

    private int[] OnlyStart(Syntax init, List<Variable> variables, IReadOnlyCollection<string> supplied)
    {
        if (declarations.Select(item => item.Declaration.Init).FirstOrDefault(own => own is not null) is Syntax own)
        {
            throw new InputException(own.At, "a variable has its own init, and the model has init ... endinit too", "keep one of the two");
        }

        Expr condition = scope.Bind(init, DataType.Bool);
        ILookup<int, int> pins = Conjuncts.Of(condition).Select(Conjuncts.Pinned).OfType<(int Slot, int Value)>()
            .ToLookup(pin => pin.Slot, pin => pin.Value);
        int[] start = [.. variables.Select((variable, slot) => pins.Contains(slot) ? pins[slot].First()
            : variable.Count == 1 || supplied.Contains(variable.Name) ? variable.Low
            : throw new InputException(
                init.At,
                $"init ... endinit leaves '{variable.Name}' open",
                "add it to the study's 'state', so that every value is covered. A value under a scenario's 'init' covers that one alone"))];

        // A test of an open variable is replaced with it, as any first value is.
        IEnumerable<Expr> tests =
            Conjuncts.Of(condition).Where(test => test.SlotsRead.All(slot => pins.Contains(slot) || variables[slot].Count == 1));
        return variables.Select((variable, slot) => variable.Contains(start[slot])).All(inside => inside)
            && tests.All(test => new Compiler().Bool(test)(start))
            ? start
            : throw new InputException(init.At, "no state meets init ... endinit", "check it against the variables' ranges");
    }

    private PrismModel.Command Bind(ModelSyntax.Command command, Instance module)
    {
        Binder binder = module.Renaming ?? (Binder)scope;
        Expr guard = binder.Bind(command.Guard, DataType.Bool);
        List<PrismModel.Update> updates = new(command.Updates.Count);
        HashSet<int> written = [];
        foreach (ModelSyntax.Update update in command.Updates)
        {
            written.Clear();
            List<(int, Expr)> assignments = new(update.Assignments.Count);
            foreach ((Syntax.Name original, Syntax value) in update.Assignments)
            {
                Syntax.Name name = module.Renaming is null ? original : original with { Text = module.Renaming.Rename(original.Text) };
                (int slot, DataType type) = scope.VariableOf(name);
                CheckWrite(name, slot, command, module);
                assignments.Add(written.Add(slot)
                    ? (slot, binder.Bind(value, type))
                    : throw new InputException(name.At, $"'{name.Text}' is set twice in one update", "remove one of the two"));
            }

            updates.Add(new PrismModel.Update(binder.Bind(update.Probability, DataType.Double), assignments)
            {
                Upper = update.Upper is null ? null : binder.Bind(update.Upper, DataType.Double),
            });
        }

        return new PrismModel.Command(
            command.At, command.Action is null ? null : module.Renaming?.Rename(command.Action) ?? command.Action, guard, updates);
    }

    private void CheckWrite(Syntax.Name name, int slot, ModelSyntax.Command command, Instance module)
    {
        bool isGlobal = slot < syntax.Globals.Count;
        if (isGlobal && command.Action is not null)
        {
            throw new InputException(
                name.At, $"a command with an action sets the global '{name.Text}'", "set it in a command that starts with []");
        }

        if (!isGlobal && !module.Slots.Contains(slot))
        {
            throw new InputException(
                name.At, $"module '{module.Name}' sets '{name.Text}', which belongs to another", "declare the variable as global");
        }
    }

    /// <summary>A module, or a copy of one under other names.</summary>
    private sealed record Instance(string Name, ModelSyntax.Written Body, RenamedScope? Renaming, SortedSet<int> Slots);
}
