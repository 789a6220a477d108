using ScenarioPrism.Language;
using ScenarioPrism.Studies;
using ScenarioPrism.Summaries;

namespace ScenarioPrism.Native;

/// <summary>Finds the states that meet <c>start</c> and do not fail under every condition.</summary>
internal static class BoundaryStates
{
    private const int ChunkSize = 1 << 16;

    // Testing a state costs far less than keeping one, so more may be tested than the limit lets be kept.
    private const double TestedPerKept = 16;

    public static StateSpace Of(Study study, WorkContext work)
    {
        var coding = new StateCoding(study.State, study.StateAt);
        Variable[] ranges = [.. study.State];
        Narrow(ranges, study.Start);
        var box = ranges.All(range => range.Count > 0) ? new StateCoding(ranges, study.StateAt) : throw NoStates(study);
        const string What = "the number of boundary states";
        work.Limits.Check(Limit.States, box.Count / (study.Start.Constant is null ? TestedPerKept : 1), study.StateAt, What);

        Func<int[], bool> start = ExactCode.Bool(study.Start, work.Limits);
        Func<int[], bool>[] errors = [.. study.Conditions.Select(condition => SurelyFails(condition.Error, work.Limits))];
        var chunks = new bool[(box.Count + ChunkSize - 1) / ChunkSize][];
        long count = 0;
        work.For(chunks.Length, chunk =>
        {
            chunks[chunk] = Test(box, (long)chunk * ChunkSize, start, errors);
            work.Limits.Check(Limit.States, Interlocked.Add(ref count, chunks[chunk].AsSpan().Count(true)), study.StateAt, What);
        });
        return count == 0
            ? throw NoStates(study)
            : new StateSpace(coding, count == coding.Count ? null : Codes(chunks, (int)count, box, coding));
    }

    private static InputException NoStates(Study study) => new(
        study.Start.At,
        "there is no boundary state: none meets 'start' without meeting 'error'",
        "check 'start' and 'error' against the ranges");

    // A state is left out only if rationals agree. One that is kept has its error tested again by the exact summary.
    private static Func<int[], bool> SurelyFails(Expr error, Limits limits)
    {
        Func<int[], bool> quickly = new Compiler().Bool(error);
        if (!ExactCode.MayRound(error))
        {
            return quickly;
        }

        Func<int[], bool> exactly = ExactCode.Bool(error, limits);
        return slots => quickly(slots) && exactly(slots);
    }

    private static bool[] Test(StateCoding box, long first, Func<int[], bool> start, Func<int[], bool>[] errors)
    {
        bool[] kept = new bool[Math.Min(ChunkSize, box.Count - first)];
        int[] slots = new int[box.Variables.Count];
        try
        {
            for (int i = 0; i < kept.Length; i++)
            {
                box.Decode(first + i, slots);
                kept[i] = start(slots) && !FailsUnderAll(errors, slots);
            }
        }
        catch (EvaluationException fault)
        {
            throw new InputException([fault.In($"in state {new State(box.Variables, slots)}")]);
        }

        return kept;
    }

    private static bool FailsUnderAll(Func<int[], bool>[] errors, int[] slots)
    {
        foreach (Func<int[], bool> error in errors)
        {
            if (!error(slots))
            {
                return false;
            }
        }

        return errors.Length > 0;
    }

    private static long[] Codes(bool[][] chunks, int count, StateCoding box, StateCoding coding)
    {
        long[] codes = new long[count];
        int[] slots = new int[box.Variables.Count];
        for (long code = 0, found = 0; found < count; code++)
        {
            if (chunks[code / ChunkSize][code % ChunkSize])
            {
                box.Decode(code, slots);
                codes[found++] = coding.Encode(slots);
            }
        }

        return codes;
    }

    // Conjuncts such as 'front = 15' bound a variable, so a few starts in a vast space are found without visiting it all.
    private static void Narrow(Variable[] ranges, Expr test)
    {
        if (test is Expr.Named or Expr.Operation { Operators: [Operator.And, ..] })
        {
            foreach (Expr part in test.Children)
            {
                Narrow(ranges, part);
            }
        }
        else if (test is Expr.Operation { Operators: [Operator op], Children: [Expr.Slot { Index: int slot }, Expr other] }
            && other.Constant is { Type: DataType.Int, Whole: int bound })
        {
            Variable range = ranges[slot];
            ranges[slot] = range with
            {
                Low = op is Operator.Equal or Operator.AtLeast or Operator.Greater ? Math.Max(range.Low, bound) : range.Low,
                High = op is Operator.Equal or Operator.AtMost or Operator.Less ? Math.Min(range.High, bound) : range.High,
            };
        }
    }
}
