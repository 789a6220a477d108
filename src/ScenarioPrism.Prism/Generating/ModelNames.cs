using ScenarioPrism.Language;
using ScenarioPrism.Studies;

namespace ScenarioPrism.Prism;

/// <summary>The one namespace of a generated model. A user's name stays as it is unless it is taken; then it gains a <c>_</c>.</summary>
internal sealed class ModelNames
{
    private const string OfPrism = "A C E F G I P R S U W X Pmin Pmax Pminmin Pminmax Pmaxmin Pmaxmax Rmin Rmax Rminmin Rminmax "
        + "Rmaxmin Rmaxmax bool clock const ctmc double dtmc endinit endinvariant endmodule endobservables endrewards endsystem false "
        + "filter formula func global init int invariant label max maxmax maxmin mdp min minmax minmin module nondeterministic "
        + "observable observables pomdp popta prob probabilistic pta rate rewards stochastic system true floor ceil round pow mod log";

    private const string OfTemplates = "pc scenario timer draw condition horizon exit_condition error unsafe done safe stepping "
        + "in_range started first_scenario closed_loop";

    private readonly HashSet<string> taken = [.. OfPrism.Split(' '), .. OfTemplates.Split(' ')];
    private readonly Dictionary<string, string> conditions;
    private readonly Dictionary<(NameKind Kind, string Name, string Text), string> defined = [];
    private readonly HashSet<string> usersNames = [];

    public ModelNames(Study study)
    {
        Slots = [.. study.Slots.Select(variable => variable with { Name = Claim(variable.Name) })];
        conditions = study.Conditions.ToDictionary(condition => condition.Name, condition => Claim(condition.Name));
    }

    /// <summary>The study's variables under their names in the model.</summary>
    public IReadOnlyList<Variable> Slots { get; }

    /// <summary>The constants and formulas met so far, each after those that it uses.</summary>
    public List<Definition> Definitions { get; } = [];

    /// <summary>The constant that stands for a condition.</summary>
    public string OfCondition(string name) => conditions[name];

    /// <summary>A name that nothing else has, as near to <paramref name="wanted"/> as can be.</summary>
    public string Claim(string wanted)
    {
        // Studies check their names already; this keeps any other text out of the model all the same.
        string stem = string.Concat(wanted.Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : '_'));
        stem = stem is [] or [>= '0' and <= '9', ..] ? "_" + stem : stem;
        string name = stem;
        for (int attempt = 1; !taken.Add(name); attempt++)
        {
            name = attempt == 1 ? stem + "_" : $"{stem}_{attempt.ToText()}";
        }

        return name;
    }

    /// <summary>The name of a constant or formula with this text. One that differs between conditions has a name for each text.</summary>
    public string Define(Expr.Named use, string text, Condition condition)
    {
        if (!defined.TryGetValue((use.Kind, use.Name, text), out string? name))
        {
            bool isOwn = use.Kind == NameKind.Constant && condition.Constants.Any(constant => constant.Name == use.Name);
            name = Claim(isOwn || !usersNames.Add(use.Name) ? $"{use.Name}_{condition.Name}" : use.Name);
            defined[(use.Kind, use.Name, text)] = name;
            Definitions.Add(new Definition(use.Kind, name, use.Type, text));
        }

        return name;
    }
}

internal sealed record Definition(NameKind Kind, string Name, DataType Type, string Text);
