using ScenarioPrism.Language;
using ScenarioPrism.Studies;
using ScenarioPrism.Summaries;

namespace ScenarioPrism.Prism;

/// <summary>
/// The text that PRISM gets for one scenario of a hand-written model. A module is added that picks a row of the summary,
/// starts the model in that boundary state, and notes how the run ends. The model's own commands are enabled only in between.
/// </summary>
internal sealed class ModelCopy(StudyModel study, int scenario, StateSpace states, Literals literals)
{
    /// <summary>The constant that says which row a run computes, unless it is a batch.</summary>
    public const string RowConstant = "only_row";

    private const string TinyLowerEnd = "1e-40";

    private readonly CopyPrinter printer = new(literals);

    /// <summary>The values of the added variable <c>stage</c>. It and <c>row</c> come after all the model's variables.</summary>
    public enum Stage
    {
        Fresh,
        Picked,
        GlobalsSet,
        Running,
        Exited,
        Failed,
        OutOfRange,
        Safe,
    }

    private PrismModel Model => study.Model;

    /// <summary>The states in which a batch's queries are read, for some of the rows.</summary>
    public static BatchStarts StartsOf(IEnumerable<int> rows) =>
        new(["stage", "row"], [.. rows.Select(row => $"{Text(Stage.Picked)},{row.ToText()}")]);

    /// <param name="batch">Whether the first step picks among all the rows.</param>
    /// <param name="risks">
    /// If given, a run that exits in a boundary state goes on to fail with that state's entry, and one that fails does so only with the
    /// last entry. The greatest probability of failing is then the worst value of these outcomes.
    /// </param>
    public string Text(bool batch, double[]? risks = null)
    {
        int[] globals = [.. Enumerable.Range(0, Model.Variables.Count).Except(Model.Modules.SelectMany(module => module.Slots))];
        string[] modules = [.. Model.Modules.SelectMany(Lines)];
        IEnumerable<string> ranges = Model.Variables.Where(IsBounded).Select(variable =>
            $"{NameOf(variable)} >= {Literals.Whole(variable.Low)} & {NameOf(variable)} <= {Literals.Whole(variable.High)}");
        string pick = batch
            ? string.Join(" + ", states.Select((_, row) => $"1/{states.Count.ToText()} : {To(Stage.Picked)} & (row' = {row.ToText()})"))
            : $"{To(Stage.Picked)} & (row' = {RowConstant})";
        string[] lines =
        [
            Model.IsMdp ? "mdp" : "dtmc",
            batch ? "" : $"const int {RowConstant};",
            $"formula exits = {printer.Operand(study.Exit)};",
            $"formula fails = {printer.Operand(study.Error)};",
            $"formula in_range = {string.Join(" & ", ranges.DefaultIfEmpty("true"))};",
            $"formula running = {In(Stage.Running)} & in_range & !fails & !exits;",
            printer.Definitions.ToString(),
            .. globals.Select(slot => $"global {Declaration(slot)}"),
            .. modules,
            "module runner",
            $"  stage : [0..{Text(risks is null ? Stage.OutOfRange : Stage.Safe)}];",
            $"  row : [0..{states.Count.ToText()}];",
            $"  [] {In(Stage.Fresh)} -> {pick};",
            $"  [] {In(Stage.Picked)} -> {string.Join(" & ", Starting(globals).Prepend(To(Stage.GlobalsSet)))};",
            $"  [start] {In(Stage.GlobalsSet)} -> {To(Stage.Running)} & (row' = 0);",
            $"  [] {In(Stage.Running)} & !in_range -> {To(Stage.OutOfRange)};",
            $"  [] {In(Stage.Running)} & in_range & fails -> {FailsWith(risks?[^1] ?? 1)};",
            .. risks is null
                ? [$"  [] {In(Stage.Running)} & in_range & !fails & exits -> {To(Stage.Exited)};"]
                : states.Select((state, i) => $"  [] {Is(state, Stage.Running)} & in_range & !fails & exits -> {FailsWith(risks[i])};"),
            $"  [] stage > {Text(Stage.Running)} -> true;",
            "endmodule\n",
        ];
        return string.Join('\n', lines);
    }

    /// <summary>
    /// A query for each outcome. With <paramref name="listFaults"/> the first also lists every state that is at fault, however
    /// unlikely, which a check of the rows' sums would miss.
    /// </summary>
    public string Queries(bool listFaults)
    {
        string[] ends = [.. states.Select(state => Is(state, Stage.Exited))];
        string faults = $" | {In(Stage.OutOfRange)} | ({In(Stage.Exited)} & !({string.Join(" | ", ends)}))"
            + $" | ({In(Stage.Running)} & P<=0 [ F stage > {Text(Stage.Running)} ])";
        static string Query(string name, string target, string alsoListed = "") =>
            $"\"{name}\": filter(printall, P=? [ F {target} ], {In(Stage.Picked)}{alsoListed});\n";
        return Query(PrismRun.ErrorQuery, In(Stage.Failed), listFaults ? faults : "")
            + string.Concat(ends.Select((end, i) => Query(PrismRun.QueryOf(i), end)));
    }

    /// <summary>The one query of a model with an adversary, for a text with risks.</summary>
    public string WorstQuery() => $"\"{PrismRun.ErrorQuery}\": filter(printall, "
        + $"{(Model is { IsMdp: true, HasIntervals: true } ? "Pmaxmax" : "Pmax")}=? [ F {In(Stage.Failed)} ], {In(Stage.Picked)});\n";

    private static string FailsWith(double risk) => risk >= 1 ? To(Stage.Failed)
        : risk <= 0 ? To(Stage.Safe)
        : $"{risk.ToText()} : {To(Stage.Failed)} + 1 - {risk.ToText()} : {To(Stage.Safe)}";

    private static string Is(State state, Stage stage) => string.Join(
        " & ",
            state.Variables.Select((variable, i) => $"{NameOf(variable)} = {Literals.Of(variable, state.Values[i])}").Prepend(In(stage)));

    private static string Text(Stage stage) => ((int)stage).ToText();

    private static string In(Stage stage) => $"stage = {Text(stage)}";

    private static string To(Stage stage) => $"(stage' = {Text(stage)})";

    private static string NameOf(Variable variable) => CopyPrinter.NameOf(variable.Name);

    private static bool IsBounded(Variable variable) => !variable.IsBool && variable.Count <= uint.MaxValue;

    // Only whole-number arithmetic and functions can have no value.
    private static bool CannotFault(Expr guard) =>
        guard.Nodes().All(node => node.Constant is not null || node.Type != DataType.Int || node is Expr.Slot or Expr.Named);

    private string Declaration(int slot)
    {
        // PRISM refuses a range of one value, and one whose size is no int.
        Variable variable = Model.Variables[slot];
        string type = variable.IsBool ? "bool"
            : variable.Count is 1 or > int.MaxValue ? "int"
            : $"[{Literals.Whole(variable.Low)}..{Literals.Whole(variable.High)}]";
        return $"{NameOf(variable)} : {type} init {Literals.Of(variable, study.Starts[scenario].Values[slot])};";
    }

    // The assignments that give the state variables among these slots the values of the row.
    private IEnumerable<string> Starting(IReadOnlyList<int> slots) =>
        from carried in study.StateSlots.Index()
        where slots.Contains(carried.Item)
        let variable = Model.Variables[carried.Item]
        let cases = states.Select((state, row) =>
            (row + 1 < states.Count ? $"row = {row.ToText()} ? " : "") + Literals.Of(variable, state.Values[carried.Index]))
        select $"({NameOf(variable)}' = {string.Join(" : ", cases)})";

    private IEnumerable<string> Lines(PrismModel.Module module) =>
    [
        $"module {CopyPrinter.NameOf(module.Name)}",
        .. module.Slots.Select(slot => $"  {Declaration(slot)}"),
        $"  [start] true -> {string.Join(" & ", Starting(module.Slots).DefaultIfEmpty("true"))};",
        .. module.Commands.Select(Line),
        "endmodule\n",
    ];

    // PRISM refuses an interval that starts at 0.
    private string Probability(PrismModel.Update update) => update.Upper is null ? printer.Operand(update.Probability)
        : $"[max({printer.Operand(update.Probability)}, {TinyLowerEnd}), max({printer.Operand(update.Upper)}, {TinyLowerEnd})]";

    // PRISM tries every guard in every state, so the long test comes last wherever it safely can.
    private string Line(PrismModel.Command command)
    {
        literals.NoteSum(command.Updates.Select(update => update.Probability.Constant?.Exact), command.At);
        string guard = printer.Operand(command.Guard);
        string Set((int Slot, Expr Value) set) => $"({NameOf(Model.Variables[set.Slot])}' = {printer.Operand(set.Value)})";
        IEnumerable<string> updates = command.Updates.Select(update =>
            $"{Probability(update)} : {string.Join(" & ", update.Assignments.Select(Set).DefaultIfEmpty("true"))}");
        return $"  [{(command.Action is null ? "" : CopyPrinter.NameOf(command.Action))}] "
            + $"{(CannotFault(command.Guard) ? $"{guard} & running" : $"running & {guard}")} -> {string.Join(" + ", updates)};";
    }
}
