using ScenarioPrism.Language;

namespace ScenarioPrism.Studies;

/// <summary>
/// A study's hand-written model, read and checked, with the study's <c>state</c>, <c>exit</c>, <c>error</c> and <c>init</c>
/// bound to it.
/// </summary>
internal sealed class StudyModel
{
    private readonly Study study;
    private readonly ModelSyntax syntax;
    private readonly Limits limits;
    private readonly bool forPrism;

    private StudyModel(Study study, ModelSyntax syntax, Limits limits, bool exact, bool forPrism)
    {
        (this.study, this.syntax, this.limits, this.forPrism) = (study, syntax, limits, forPrism);
        Spec = study.Model!;
        Dictionary<string, (SourcePosition, Value)> given = [];
        foreach (StudyConstant constant in study.Constants.Concat(Spec.Overrides))
        {
            given[constant.Name] = (constant.At, constant.Value);
        }

        var scope = new QueryScope(syntax, given, limits, exact, Supplied(study));
        Model = scope.Model;
        StateSlots = Faults.All(study.State, variable => SlotOf(variable, scope));
        List<Expr> stops = Faults.All([Spec.Exit, Spec.Error], stop => scope.Bind(stop, DataType.Bool));
        (Exit, Error) = (stops[0], stops[1]);
        Starts = Faults.All(study.Scenarios.OfType<ScenarioSpec.FromModel>(), scenario => (scenario, StartOf(scenario, scope)));
        OwnSlots = Model.Variables.Count;
        if (Starts.Max(start => start.Scenario.Horizon) is int longest)
        {
            (Model, Expr timeIsUp) = StepClock.Add(Model, longest, forPrism);
            Exit = Exit.Constant is { IsTrue: false } ? timeIsUp : new Expr.Operation(DataType.Bool, [Exit, timeIsUp], [Operator.Or]);
            Starts = [.. Starts.Select(start =>
                (start.Scenario,
                    (int[])[.. start.Values, start.Scenario.Horizon ?? StepClock.Stopped, .. Model.Initial.Skip(OwnSlots + 1)]))];
        }

        string[] declared = [.. syntax.Constants.Select(constant => constant.Name.Text)];
        if (Spec.Overrides.ExceptBy(declared.Concat(scope.UsedOutside), set => set.Name).FirstOrDefault() is StudyConstant stray)
        {
            throw new InputException(stray.At, $"the model declares no constant '{stray.Name}'", Names.OneOf(stray.Name, declared));
        }
    }

    public HandWrittenModel Spec { get; }

    public PrismModel Model { get; }

    /// <summary>The model's slot for each of the study's state variables.</summary>
    public IReadOnlyList<int> StateSlots { get; }

    /// <summary>The number of the model's own slots. Any after them count the steps to a horizon.</summary>
    public int OwnSlots { get; }

    public Expr Exit { get; }

    public Expr Error { get; }

    /// <summary>For each scenario, what every slot starts with, before <see cref="StateSlots"/> are set to a boundary state.</summary>
    public IReadOnlyList<(ScenarioSpec.FromModel Scenario, int[] Values)> Starts { get; }

    /// <summary>Reads the model of a study that has one, with decimals as doubles, as PRISM has them.</summary>
    /// <param name="study">The study.</param>
    /// <param name="limits">The limits in force.</param>
    /// <param name="text">The model's text, in place of the file that the study names.</param>
    public static StudyModel Read(Study study, Limits limits, SourceText? text = null)
    {
        HandWrittenModel spec = study.Model!;
        text ??= SourceText.OfFile(spec.Path, InputFile.ReadText(spec.Path, spec.At, limits));
        return new StudyModel(study, ModelParser.Parse(text, limits), limits, exact: false, forPrism: false);
    }

    /// <summary>The same text bound again, with decimals as the rationals that they spell.</summary>
    public StudyModel Exactly() => new(study, syntax, limits, exact: true, forPrism);

    /// <summary>The same in a form that PRISM takes.</summary>
    public StudyModel ForPrism() => OwnSlots == Model.Variables.Count ? this : new(study, syntax, limits, Model.IsExact, forPrism: true);

    /// <summary>What every slot starts with, for the scenario at a place in <see cref="Starts"/> and a boundary state.</summary>
    public int[] StartOf(int scenario, State boundary)
    {
        int[] values = [.. Starts[scenario].Values];
        for (int i = 0; i < StateSlots.Count; i++)
        {
            values[StateSlots[i]] = boundary.Values[i];
        }

        return values;
    }

    /// <summary>The fault of a run that exits in <paramref name="state"/>, whose state variables make no boundary state.</summary>
    public InputException ExitsOutside(State state) => new(
        Spec.Exit.At,
        $"the model exits in state {state}, where {Carried(state)} is no boundary state",
        "widen 'state' or 'start', or let 'error' cover this state");

    /// <summary>The fault of a run that reaches <paramref name="state"/>, from where it never stops.</summary>
    public InputException NeverExits(State state) => new(
        Spec.Exit.At,
        $"the model gets stuck in state {state}: from there it reaches neither 'exit' nor 'error'",
        "let 'error' cover this state, or give the model a way on from it. Letting 'exit' cover it counts it as safe");

    // The variables that 'state' gives a first value, or that every scenario does.
    private static HashSet<string> Supplied(Study study)
    {
        ScenarioSpec.FromModel[] scenarios = [.. study.Scenarios.OfType<ScenarioSpec.FromModel>()];
        return
        [
            .. study.State.Select(variable => variable.Name),
            .. scenarios.SelectMany(scenario => scenario.Init).CountBy(init => init.Variable.Text)
                .Where(uses => uses.Value == scenarios.Length).Select(uses => uses.Key),
        ];
    }

    private State Carried(State state) => new(study.State, [.. StateSlots.Select(slot => state.Values[slot])]);

    private int SlotOf(Variable wanted, QueryScope scope)
    {
        int slot = scope.SlotOf(new Syntax.Name(study.StateAt, wanted.Name));
        Variable declared = Model.Variables[slot];
        return declared.IsBool == wanted.IsBool && declared.Contains(wanted.Low) && declared.Contains(wanted.High)
            ? slot
            : throw new InputException(
                study.StateAt,
                $"'{wanted.Name}' is {wanted.RangeText} here, but {declared.RangeText} in the model",
                "give it the model's type, and a range within the model's");
    }

    private int[] StartOf(ScenarioSpec.FromModel scenario, QueryScope scope)
    {
        int[] values = [.. Model.Initial];
        foreach ((Syntax.Name name, Syntax value) in scenario.Init)
        {
            int slot = scope.SlotOf(name);
            values[slot] = !StateSlots.Contains(slot)
                ? ModelBinder.StartValue(Model.Variables[slot], value, scope)
                : throw new InputException(
                    name.At, $"'{name.Text}' carries over between scenarios, so 'init' cannot set it",
                    "remove it here. Removing it from 'state' would reset it for every scenario");
        }

        return values;
    }
}
