using System.Text;
using static System.FormattableString;

namespace ScenarioPrism.Testing;

/// <summary>
/// Small valid studies with synthetic counts, for comparing the engines. Between them the seeds use every key of the
/// system, every operator, every form of perception that needs no more than a CSV file, and awkward names and ranges.
/// </summary>
public sealed partial class RandomStudy
{
    // Names that PRISM reserves, that the templates use, that a renaming might pick, or that YAML might take for values.
    private const string Awkward = "A C E F G P R S U X Pmin init rate prob label system filter clock min max module formula const int "
        + "double dtmc global func floor log pc timer scenario exit_condition error done horizon failed in_range started "
        + "A_ F_ pc_ timer_ init_ no on null _";

    private readonly Random random;
    private readonly int seed;
    private readonly string folder;
    private readonly StringBuilder text = new();
    private readonly HashSet<string> taken = [];
    private readonly string[] conditions;
    private readonly Symbol[] state;
    private readonly Symbol[] estimates;
    private readonly Symbol[] controls;
    private readonly List<Symbol> stateScope;
    private readonly string noise;
    private readonly string shift;
    private readonly string steps;
    private readonly string edge;

    private RandomStudy(int seed, string folder)
    {
        (random, this.seed, this.folder) = (new Random(seed), seed, folder);
        (noise, shift, steps, edge) = (Name("noise"), Name("shift"), Name("steps"), Name("edge"));
        conditions = [.. Enumerable.Range(0, random.Next(2, 6)).Select(_ => Name("weather"))];
        int low = random.Next(-3, 2);
        state = [new Symbol(Name("x"), low, low + random.Next(2, 4)), .. Variables("y", random.Next(3))];
        estimates = Variables("seen", random.Next(1, 3));
        controls = Variables("move", random.Next(1, 3));
        stateScope = [.. state];
    }

    /// <summary>The one state variable that can leave its range, and that <c>start</c> restricts.</summary>
    private Symbol Position => state[0];

    /// <summary>Writes the study of a seed and its tables into a folder, and returns the study's path.</summary>
    public static string Write(int seed, string folder, bool withAdversary = false)
    {
        Directory.CreateDirectory(folder);
        var study = new RandomStudy(seed, folder);
        study.WriteDeclarations(seed);
        study.WriteStep();
        int boundaryStates = study.WriteBoundary();
        study.WriteConditions();
        study.WriteScenarios(boundaryStates, withAdversary);
        string path = Path.Combine(folder, "study.yaml");
        File.WriteAllText(path, study.text.ToString());
        return path;
    }

    private void WriteDeclarations(int seed)
    {
        Line(Invariant($"version: 1\nname: random study {seed}\nconstants:"));
        Line(Invariant($"  {noise}: {Pick("0.1", "0.2", "1 / 7")}\n  {shift}: {random.Next(-2, 3)}"));
        Line(Invariant($"  {steps}: {random.Next(1, 5)}\n  {edge}: {Position.High - 1} + 1"));
        Line(Invariant($"state:\n  {Position.Name}: {Position.Low}..{edge}"));
        Declare(state.Skip(1));
        Line("estimate:");
        Declare(estimates);
        Line("control:");
        Declare(controls);
    }

    private void Declare(IEnumerable<Symbol> variables)
    {
        foreach (Symbol variable in variables)
        {
            Line($"  {variable.Name}: {(variable.IsBool ? "bool" : Invariant($"{variable.Low}..{variable.High}"))}");
        }
    }

    private void WriteStep()
    {
        Symbol[] measured = [.. state.Where(_ => Chance(0.3))];
        if (measured.Length > 0)
        {
            Line($"measured: [{string.Join(", ", measured.Select(variable => variable.Name))}]");
        }

        Line("formulas:");
        AddFormulas(stateScope);
        List<Symbol> controllerScope = AddFormulas([.. estimates, .. measured]);
        List<Symbol> dynamicsScope = AddFormulas([.. stateScope, .. controls, .. controls, .. estimates.Where(_ => seed % 4 == 3)]);
        Line("controller:" + Rules(controllerScope, () => controls.Select(control => (control, Within(control, controllerScope)))));
        string Push() => Pick(controls) is { IsBool: false } control
            ? $"max(-1, min(1, {control.Name} + {Whole(dynamicsScope, 0)}))"
            : $"({Truth(dynamicsScope, 1)} ? 1 : {Pick("0", "-1")})";
        Line("dynamics:" + Rules(dynamicsScope, () =>
            [(Position, Chance(0.6) ? $"{Position.Name} + {Push()}" : Within(Position, dynamicsScope)), .. SomeOthers(dynamicsScope)]));
        if (Chance(0.4))
        {
            Line($"done: \"{Truth(stateScope, 1)} & {Truth(stateScope, 0)}\"");
        }
    }

    private List<Symbol> AddFormulas(List<Symbol> scope)
    {
        for (int i = random.Next(1, 3); i > 0; i--)
        {
            var formula = new Symbol(Name("term"), IsBool: Chance(0.5));
            Line($"  {formula.Name}: \"{(formula.IsBool ? Truth(scope, 2) : $"mod({Whole(scope, 2)}, 5) - 2")}\"");
            scope.Add(formula);
        }

        return scope;
    }

    private IEnumerable<(Symbol, string)> SomeOthers(IReadOnlyList<Symbol> scope) =>
        state.Skip(1).Where(_ => Chance(0.7)).Select(variable => (variable, Within(variable, scope)));

    /// <summary>Writes <c>error</c>, <c>start</c> and <c>handoff</c> to fit each other, and counts the boundary states.</summary>
    private int WriteBoundary()
    {
        bool edgeFails = Chance(0.3);
        bool restricted = Chance(0.4);
        string sometimes = Chance(0.5) ? $" | (condition = {Pick(conditions)} & {Truth(stateScope, 1)} & {Truth(stateScope, 0)})" : "";

        // A condition may hide the other constants but never this one, so all agree on the edge.
        Line(Invariant($"error: \"{Position.Name} < {Position.Low} | {Position.Name} {(edgeFails ? ">=" : ">")} {edge}{sometimes}\""));
        Symbol boundary = Position with { Low = Position.Low + (restricted ? 1 : 0), High = Position.High - (edgeFails ? 1 : 0) };
        if (restricted)
        {
            Line(Invariant($"start: {Position.Name} > {Position.Low}"));
        }

        if (restricted || Chance(0.4))
        {
            string Arrival() => Chance(0.5) ? Invariant($"max({Position.Name}, {boundary.Low})") : Within(boundary, stateScope);
            Line("handoff:" + Rules(stateScope, () => [(Position, Arrival()), .. SomeOthers(stateScope)]));
        }

        return state.Skip(1).Aggregate(boundary.Count, (count, variable) => count * variable.Count);
    }

    private void WriteScenarios(int boundaryStates, bool withAdversary)
    {
        // Scenarios have a namespace of their own, so they may be called as anything else is.
        string[] names = [.. conditions.Select(condition => Chance(0.5) ? condition : Name("leg"))];
        Line("scenarios:");
        for (int i = 0; i < names.Length; i++)
        {
            string under = withAdversary && i < 2 ? $"[{conditions[i]}, {Pick([.. conditions.Except([conditions[i]])])}]" : conditions[i];
            Line($"  {names[i]}: {{condition: {under}, horizon: {Pick(steps, steps, $"{steps} + 1", "0", "1", "3")}}}");
        }

        if (Chance(0.3))
        {
            int[] failures = [.. Enumerable.Range(0, boundaryStates).Select(_ => random.Next(1, 5))];
            IEnumerable<string> rows = failures.Select(tenths => InlineRow(boundaryStates, 10 - tenths));
            Line($"  given: {{A: [{string.Join(", ", rows)}], b: [{string.Join(", ", failures.Select(Tenths))}]}}");
        }

        Line($"preconditions:\n  low: P({Position.Name} >= {edge} - 1) <= 0.5\nanalyses:");
        Line($"  - backward: {{sequences: [\"{Pick(names)};{Pick(names)}^2\"], epsilons: [0.5]}}");
        Line($"  - forward: {{sequences: [\"{Pick(names)};{Pick(names)}\"], preconditions: [low]}}");
        if (withAdversary)
        {
            Line($"  - backward: {{sequences: [\"({names[0]}|{names[^1]})^2;{names[1]}\"], adaptive: true}}");
        }
    }

    private string InlineRow(int size, int tenths)
    {
        int[] row = new int[size];
        for (int i = 0; i < tenths; i++)
        {
            row[random.Next(size)]++;
        }

        return $"[{string.Join(", ", row.Select(Tenths))}]";
    }

    private static string Tenths(int count) => Invariant($"0.{count}");

    private Symbol[] Variables(string plainName, int count) => [.. Enumerable.Range(0, count).Select(_ =>
        random.Next(-2, 2) is var low && Chance(0.3)
            ? new Symbol(Name(plainName), 0, 1, IsBool: true)
            : new Symbol(Name(plainName), low, low + Pick(0, 1, 1, 2, 2)))];

    private string Name(string plain)
    {
        string name = Chance(0.35) ? Pick(Awkward.Split(' ')) : plain;
        while (!taken.Add(name))
        {
            name = Invariant($"{plain}{random.Next(100)}");
        }

        return name;
    }

    private void Line(string line) => text.Append(line).Append('\n');
}
