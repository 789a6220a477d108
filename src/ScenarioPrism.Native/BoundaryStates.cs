using ScenarioPrism.Language;
using ScenarioPrism.Studies;
using ScenarioPrism.Summaries;

namespace ScenarioPrism.Native;

/// <summary>Finds the states that meet <c>start</c> and do not fail under every condition.</summary>
internal static class BoundaryStates
{
    private const int ChunkSize = 1 << 16;

    public static StateSpace Of(Study study, WorkContext work)
    {
        var coding = new StateCoding(study.State, study.StateAt);
        Variable[] ranges = [.. study.State];
        Narrow(ranges, study.Start);
        var box = ranges.All(range => range.Count > 0) ? new StateCoding(ranges, study.StateAt) : throw NoStates(study);
        const string What = "the number of boundary states";
        work.Limits.Check(Limit.States, study.Start.Constant is null ? 0 : box.Count, study.StateAt, What);

        var compiler = Compiler.Exact(work.Limits);
        Func<int[], bool> start = compiler.Bool(study.Start);
        Func<int[], bool>[] errors = [.. study.Conditions.Select(condition => compiler.Bool(condition.Error))];
        List<(long First, int Length)> chunks = StartSearch.Candidates(study, box, compiler, ChunkSize, work);
        var kept = new bool[chunks.Count][];
        long count = 0;
        work.For(chunks.Count, chunk =>
        {
            kept[chunk] = Test(box, chunks[chunk].First, chunks[chunk].Length, start, errors);
            work.Limits.Check(Limit.States, Interlocked.Add(ref count, kept[chunk].AsSpan().Count(true)), study.StateAt, What);
        });

        return count == 0
            ? throw NoStates(study)
            : new StateSpace(coding, count == coding.Count ? null : Codes(chunks, kept, (int)count, box, coding));
    }

    private static InputException NoStates(Study study) => new(
        study.Start.At,
        "there is no boundary state: none meets 'start' without meeting 'error'",
        "check 'start' and 'error' against the ranges");

    private static bool[] Test(StateCoding box, long first, int length, Func<int[], bool> start, Func<int[], bool>[] errors)
    {
        bool[] kept = new bool[length];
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

    private static long[] Codes(List<(long First, int Length)> chunks, bool[][] kept, int count, StateCoding box, StateCoding coding)
    {
        long[] codes = new long[count];
        int[] slots = new int[box.Variables.Count];
        for (int chunk = 0, found = 0; found < count; chunk++)
        {
            for (int i = 0; i < kept[chunk].Length; i++)
            {
                if (kept[chunk][i])
                {
                    box.Decode(chunks[chunk].First + i, slots);
                    codes[found++] = coding.Encode(slots);
                }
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
