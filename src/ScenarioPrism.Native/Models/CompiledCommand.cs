using ScenarioPrism.Language;

namespace ScenarioPrism.Native.Models;

/// <summary>A command's updates, ready to be applied to packed states. It keeps its last weights, so one thread owns it.</summary>
internal sealed class CompiledCommand<T>
    where T : struct, IWeight<T>
{
    private readonly PrismModel.Command command;
    private readonly IReadOnlyList<Variable> variables;
    private readonly Func<int[], T>[] probabilities;
    private readonly Setter[][] updates;
    private readonly T[] weights;
    private readonly bool isConstant = true;
    private bool isWeighed;

    public CompiledCommand(
        PrismModel.Command command, IReadOnlyList<Variable> variables, StateTable table, Compiler compiler, Limits limits)
    {
        (this.command, this.variables) = (command, variables);
        int count = command.Updates.Count;
        (probabilities, updates, weights) = (new Func<int[], T>[count], new Setter[count][], new T[count]);
        for (int i = 0; i < count; i++)
        {
            (Expr probability, IReadOnlyList<(int, Expr)> assignments) = command.Updates[i];
            isConstant &= probability.Constant is not null && (command.Updates[i].Upper ?? probability).Constant is not null;
            probabilities[i] = T.Compile(command.Updates[i], compiler, limits);
            updates[i] = new Setter[assignments.Count];
            for (int j = 0; j < assignments.Count; j++)
            {
                (int slot, Expr value) = assignments[j];
                updates[i][j] =
                    new Setter(table.Fields[slot], value.Constant is null ? compiler.Stored(value) : null, value.Constant?.Whole ?? 0);
            }
        }
    }

    public int Count => weights.Length;

    /// <summary>Whether its probabilities have ever summed to less than 1, by more than rounding.</summary>
    public bool FallsShort { get; private set; }

    public double GreatestExcess { get; private set; }

    /// <summary>The probability of each update in a state, checked.</summary>
    public T[] Weigh(int[] values, Budget budget)
    {
        if (isWeighed)
        {
            return weights;
        }

        // Kahan's summation, so that the rounding of many terms is not taken for the model's own fault.
        (double sum, double lost, double width) = (0, 0, 0);
        for (int i = 0; i < weights.Length; i++)
        {
            T weight = probabilities[i](values);
            budget.SpendOn(1, weight.Bits);
            weights[i] = weight.Equals(T.One) ? T.One : weight.Sign >= 0 && double.IsFinite(weight.Greatest) ? weight
                : throw ZeroDivision.In(command.Updates[i].Probability, values, Evaluator.Floating) ?? new EvaluationException(
                    command.Updates[i].Probability.At,
                    $"this probability is {Show(weight.Nearest, weight.Greatest)}",
                    command.Updates[i].Upper is null ? "keep it between 0 and 1" : "keep it between 0 and 1, with the lower end first");
            width += weight.Greatest - weight.Nearest;
            double term = weight.Nearest - lost;
            (sum, lost) = (sum + term, sum + term - sum - term);
        }

        FallsShort |= Tolerances.FallsShort(sum + width, weights.Length);
        GreatestExcess = Math.Max(GreatestExcess, sum - 1);
        isWeighed = Math.Max(sum - 1, 1 - sum - width) <= Tolerances.Branches ? isConstant : throw new EvaluationException(
            command.At, $"this command's probabilities sum to {Show(sum, sum + width)}",
            "make them sum to 1 within 1e-12, as by writing the last as 1 - the rest");
        return weights;
    }

    /// <summary>Writes one update's assignments, which read <paramref name="values"/>, into <paramref name="packed"/>.</summary>
    public void Apply(int update, int[] values, Span<ulong> packed)
    {
        Setter[] setters = updates[update];
        for (int i = 0; i < setters.Length; i++)
        {
            ref readonly Setter setter = ref setters[i];
            int value = setter.Compute is null ? setter.Constant : setter.Compute(values);
            if (value < setter.Field.Low || value > setter.Field.High)
            {
                throw OutOfRange(command.Updates[update].Assignments[i], value);
            }

            setter.Field.Write(packed, value);
        }
    }

    private static string Show(double low, double high) => low.Equals(high) ? low.ToText() : $"[{low.ToText()}, {high.ToText()}]";

    private EvaluationException OutOfRange((int Slot, Expr Value) assignment, int value) => new(
        assignment.Value.At,
        $"'{variables[assignment.Slot].Name}' becomes {value.ToText()}, outside its range {variables[assignment.Slot].RangeText},",
        "widen the range, and let 'error' cover what is unsafe. A guard that blocks the move would hide where it leads");

    private readonly record struct Setter(StateTable.Field Field, Func<int[], int>? Compute, int Constant);
}
