namespace ScenarioPrism.Native;

/// <summary>Runs vectors through the many steps of one question, within the limit on steps and in little memory.</summary>
internal sealed class Passes(SourcePosition at, string question, WorkContext work)
{
    /// <summary>How far, relatively, one step may leave an error too low: by rounding, or by being skipped as settled.</summary>
    public const double StepRounding = 4e-15;

    private const double Settled = 1e-15;

    // A repetition that cannot finish within the limit may still settle, and gets this share of the limit to do so.
    private const double ShareToSettle = 0.01;

    // What a call costs apart from its multiplications, so that a billion tiny steps are not thought free.
    private const double CallCost = 200;

    // The doubles that one meeting of the passes keeps at a time: 32 MB.
    private const double MostKept = 4_000_000;

    private double spent;

    /// <summary>
    /// Pushes probability forward through the stages from <paramref name="first"/> up to <paramref name="end"/>, handing each
    /// the errors that follow it. Where those are too many to keep, the first half's are computed twice.
    /// </summary>
    public static double[] Meet(
        int first, int end, double[] mass, double[] errors,
        Func<int, double[], double[]> pull, Func<int, double[], double[], double[]> push)
    {
        if (end - first > 1 && (end - first) * (errors.Length + 4.0) > MostKept)
        {
            int middle = first + ((end - first) / 2);
            double[] halfway = Enumerable.Range(1, end - middle).Aggregate(errors, (later, back) => pull(end - back, later));
            return Meet(middle, end, Meet(first, middle, mass, halfway, pull, push), errors, pull, push);
        }

        Stack<double[]> following = new([errors]);
        for (int stage = end - 1; stage > first; stage--)
        {
            following.Push(pull(stage, following.Peek()));
        }

        for (int stage = first; stage < end; stage++)
        {
            mass = push(stage, mass, following.Pop());
        }

        return mass;
    }

    /// <summary>Refuses if this much more would be past the limit.</summary>
    public void Foresee(double cost) => work.Limits.Check(Limit.Steps, spent + cost, at, question);

    public void Spend(double cost)
    {
        work.Cancellation.ThrowIfCancellationRequested();
        Foresee(cost);
        spent += cost + CallCost;
    }

    /// <summary>Pulls errors through the same step many times, or until they stop changing.</summary>
    public double[] Repeat(int count, double[] errors, Func<double[], double[]> pull)
    {
        double before = spent;
        for (int done = 1; done <= count; done++)
        {
            (double last, double[] later) = (spent, errors);
            errors = pull(later);
            if (HasSettled(later, errors))
            {
                break;
            }

            if (spent - before > work.Limits[Limit.Steps] * ShareToSettle)
            {
                Foresee((spent - last) * (count - done));
            }
        }

        return errors;
    }

    private static bool HasSettled(double[] before, double[] after)
    {
        for (int state = 0; state < before.Length; state++)
        {
            if (Math.Abs(after[state] - before[state]) > Settled * before[state])
            {
                return false;
            }
        }

        return true;
    }
}
