namespace ScenarioPrism.Language;

/// <summary>Reads the text of a PRISM DTMC or MDP, and refuses by name what belongs to other kinds of model.</summary>
internal sealed class ModelParser
{
    private const string OtherKind =
        "check this model with PRISM itself: only dtmc and mdp are read here. Do not relabel it, since that changes its meaning";

    private static readonly string[] OtherTypes = ["ctmc", "stochastic", "pta", "pomdp", "popta"];

    private static readonly HashSet<string> Keywords =
    [
        .. OtherTypes, "bool", "clock", "const", "double", "dtmc", "endinit", "endmodule", "endrewards", "endsystem", "false", "formula",
        "func", "global", "init", "int", "invariant", "label", "mdp", "module", "nondeterministic", "prob", "probabilistic", "rate",
            "rewards",
        "system", "true",
    ];

    private readonly TokenStream tokens;
    private readonly ExpressionParser expressions;
    private readonly ModelSyntax model;
    private bool typed;

    private ModelParser(SourceText source, Limits limits)
    {
        tokens = new TokenStream(source, limits);
        expressions = new ExpressionParser(tokens, limits);
        model = new ModelSyntax(source.PositionOf(0));
    }

    public static ModelSyntax Parse(SourceText source, Limits limits)
    {
        var parser = new ModelParser(source, limits);
        while (parser.tokens.Current.Kind != TokenKind.End)
        {
            parser.ParseItem();
        }

        ModelSyntax model = parser.model;
        return !parser.typed ? throw new InputException(
                model.At,
                "the model names no type, so PRISM takes it for an mdp",
                "make 'mdp' its first line. A 'dtmc' would average over commands that are enabled together, which can hide the worst one")
            : model.Modules.Count == 0 ? throw new InputException(model.At, "the model has no module", "add module ... endmodule")
            : model;
    }

    private void ParseItem()
    {
        SourcePosition at = tokens.At;
        string word = tokens.Current.Kind == TokenKind.Name ? tokens.Current.Text : "";
        Action parse = word switch
        {
            "dtmc" or "probabilistic" or "mdp" or "nondeterministic" when typed =>
                throw new InputException(at, "the model's type is given twice", "remove one"),
            "mdp" or "nondeterministic" => () => typed = model.IsMdp = true,
            "dtmc" or "probabilistic" => () => typed = true,
            "const" => () => ParseConstant(ParseConstantType()),
            "rate" or "prob" => () => ParseConstant(DataType.Double),
            "formula" => () => model.Formulas.Add(ParseDefinition(ParseName())),
            "label" => () => model.Labels.Add(ParseDefinition(ParseLabelName())),
            "global" => () => model.Globals.Add(ParseDeclaration()),
            "module" => () => model.Modules.Add(ParseModule()),
            "rewards" => SkipRewards,
            "init" when model.Init is not null => throw new InputException(at, "init ... endinit is given twice", "join them with '&'"),
            "init" => () => model.Init = ParseUpTo("endinit"),
            "system" => throw new InputException(
                at,
                "system ... endsystem is not supported",
                "name the actions so that just the modules that synchronise share them; without that, removing it changes the model"),
            "observable" or "observables" => throw new InputException(at, $"'{word}' belongs to partially observable models", OtherKind),
            _ when OtherTypes.Contains(word) => throw new InputException(at, $"the model type '{word}' is not supported", OtherKind),
            _ when tokens.Current.Is("/") => throw new InputException(at, "PRISM has no /* */ comments", "start each line with //"),
            _ => throw tokens.Unexpected("dtmc, mdp, const, formula, label, global, module, init or rewards"),
        };
        tokens.Take();
        parse();
    }

    private Syntax ParseUpTo(string end)
    {
        Syntax expression = expressions.Parse();
        tokens.Expect(end);
        return expression;
    }

    private Syntax.Name ParseName() => tokens.Current.Kind == TokenKind.Name && !Keywords.Contains(tokens.Current.Text)
        ? new Syntax.Name(tokens.At, tokens.Take().Text)
        : throw tokens.Unexpected("a name that is no keyword");

    private Syntax.Name ParseLabelName() => tokens.Current.Kind == TokenKind.Quoted && TokenStream.IsName(tokens.Current.Text.Trim())
        ? new Syntax.Name(tokens.At, tokens.Take().Text.Trim())
        : throw tokens.Unexpected("a name in double quotes");

    private DataType ParseConstantType() => tokens.TryTake("int") ? DataType.Int
        : tokens.TryTake("double") ? DataType.Double
        : tokens.TryTake("bool") ? DataType.Bool
        : DataType.Int;

    private void ParseConstant(DataType type)
    {
        model.Constants.Add(new ModelSyntax.Constant(ParseName(), type, tokens.TryTake("=") ? expressions.Parse() : null));
        tokens.Expect(";");
    }

    private ModelSyntax.Definition ParseDefinition(Syntax.Name name)
    {
        tokens.Expect("=");
        return new ModelSyntax.Definition(name, ParseUpTo(";"));
    }

    private ModelSyntax.Declaration ParseDeclaration()
    {
        Syntax.Name name = ParseName();
        tokens.Expect(":");
        DataType type = tokens.TryTake("bool") ? DataType.Bool : DataType.Int;
        (Syntax, Syntax)? range = type == DataType.Bool || tokens.TryTake("int") ? null
            : tokens.TryTake("[") ? (ParseUpTo(".."), ParseUpTo("]"))
            : tokens.Current.Is("clock") ? throw new InputException(tokens.At, "a clock belongs to timed automata", OtherKind)
            : throw tokens.Unexpected("[low..high], bool or int");
        Syntax? init = tokens.TryTake("init") ? expressions.Parse() : null;
        tokens.Expect(";");
        return new ModelSyntax.Declaration(name, type, range, init);
    }

    private ModelSyntax.Module ParseModule()
    {
        Syntax.Name name = ParseName();
        if (tokens.TryTake("="))
        {
            return ParseRenaming(name);
        }

        List<ModelSyntax.Declaration> variables = [];
        while (tokens.Current.Kind == TokenKind.Name && !tokens.Current.Is("endmodule"))
        {
            variables.Add(ParseDeclaration());
        }

        List<ModelSyntax.Command> commands = [];
        while (!tokens.TryTake("endmodule"))
        {
            commands.Add(tokens.Current.Is("[") ? ParseCommand() : throw tokens.Unexpected("a command or 'endmodule'"));
        }

        return new ModelSyntax.Written(name, variables, commands);
    }

    private ModelSyntax.Renamed ParseRenaming(Syntax.Name name)
    {
        Syntax.Name original = ParseName();
        List<(Syntax.Name, Syntax.Name)> names = [];
        tokens.Expect("[");
        do
        {
            Syntax.Name old = ParseName();
            tokens.Expect("=");
            names.Add((old, ParseName()));
        }
        while (tokens.TryTake(","));

        tokens.Expect("]");
        tokens.Expect("endmodule");
        return new ModelSyntax.Renamed(name, original, names);
    }

    private string? ParseAction()
    {
        tokens.Expect("[");
        string? action = tokens.Current.Is("]") ? null : ParseName().Text;
        tokens.Expect("]");
        return action;
    }

    private ModelSyntax.Command ParseCommand()
    {
        (SourcePosition at, string? action, Syntax guard) = (tokens.At, ParseAction(), ParseUpTo("->"));
        List<ModelSyntax.Update> updates = [];
        if (AtLoneUpdate())
        {
            updates.Add(ParseUpdate(new Syntax.Number(tokens.At, "1")));
        }
        else
        {
            do
            {
                updates.Add(tokens.TryTake("[") ? ParseIntervalUpdate() : ParseUpdate(ParseUpTo(":")));
            }
            while (tokens.TryTake("+"));
        }

        tokens.Expect(";");
        return new ModelSyntax.Command(at, action, guard, updates);
    }

    private ModelSyntax.Update ParseIntervalUpdate()
    {
        (Syntax low, Syntax high) = (ParseUpTo(","), ParseUpTo("]"));
        tokens.Expect(":");
        return ParseUpdate(low) with { Upper = high };
    }

    private bool AtLoneUpdate() => tokens.Current.Is("true")
        ? tokens.After(tokens.Current).Is(";")
        : tokens.Current.Is("(") && tokens.After(tokens.After(tokens.Current)).Is("'");

    private ModelSyntax.Update ParseUpdate(Syntax probability)
    {
        List<(Syntax.Name, Syntax)> assignments = [];
        if (!tokens.TryTake("true"))
        {
            do
            {
                tokens.Expect("(");
                Syntax.Name variable = ParseName();
                tokens.Expect("'");
                tokens.Expect("=");
                assignments.Add((variable, ParseUpTo(")")));
            }
            while (tokens.TryTake("&"));
        }

        return new ModelSyntax.Update(probability, assignments);
    }

    private void SkipRewards()
    {
        if (tokens.Current.Kind == TokenKind.Quoted)
        {
            tokens.Take();
        }

        while (!tokens.TryTake("endrewards"))
        {
            if (tokens.Current.Is("["))
            {
                ParseAction();
            }

            ParseUpTo(":");
            ParseUpTo(";");
        }
    }
}
