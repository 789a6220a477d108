using ScenarioPrism.Language;
using ScenarioPrism.Studies;
using ScenarioPrism.Summaries;

namespace ScenarioPrism.Native;

/// <summary>
/// Backtracking over the state variables, first to last. A conjunct of <c>start</c> is tested as soon as its variables have
/// values, so where it is false, all values of the later variables are passed over at once.
/// </summary>
internal sealed class StartSearch
{
    // Testing a state costs far less than keeping one, so more may be tested than the limit lets be kept.
    private const double TestedPerKept = 16;

    // Fewer states than this are tested one by one.
    private const int Few = 256;

    private readonly List<(long First, int Length)> chunks = [];
    private readonly Study study;
    private readonly StateCoding box;
    private readonly int chunkSize;
    private readonly WorkContext work;
    private readonly int[] slots;

    // For each variable, the conjuncts in which it is the last.
    private readonly List<Func<int[], bool>>[] tests;
    private double tested;

    private StartSearch(Study study, StateCoding box, Compiler compiler, int chunkSize, WorkContext work)
    {
        this.study = study;
        this.box = box;
        this.chunkSize = chunkSize;
        this.work = work;
        slots = new int[box.Variables.Count];
        tests = Array.ConvertAll(slots, _ => new List<Func<int[], bool>>());
        foreach (Expr conjunct in Conjuncts.Of(study.Start).Where(conjunct => conjunct.SlotsRead.Any()))
        {
            tests[conjunct.SlotsRead.Max()].Add(compiler.Bool(conjunct));
        }
    }

    /// <summary>Rising stretches of the box's codes, none over <paramref name="chunkSize"/> long, that hold every start.</summary>
    public static List<(long First, int Length)> Candidates(
        Study study, StateCoding box, Compiler compiler, int chunkSize, WorkContext work)
    {
        var search = new StartSearch(study, box, compiler, chunkSize, work);
        search.Descend(0, 0, box.Count);
        return search.chunks;
    }

    // The variables before this one have their values in the slots, and leave so many codes from the first.
    private void Descend(int variable, long first, long count)
    {
        if (count <= Few || !tests.Skip(variable).SkipLast(1).Any(conjuncts => conjuncts.Count > 0))
        {
            Keep(first, count);
            return;
        }

        Variable range = box.Variables[variable];
        Spend(range.Count);
        for (long i = 0, each = count / range.Count; i < range.Count; i++)
        {
            slots[variable] = (int)(range.Low + i);
            if (MayHold(tests[variable]))
            {
                Descend(variable + 1, first + (i * each), each);
            }
        }
    }

    private bool MayHold(List<Func<int[], bool>> conjuncts)
    {
        try
        {
            foreach (Func<int[], bool> conjunct in conjuncts)
            {
                if (!conjunct(slots))
                {
                    return false;
                }
            }
        }
        catch (EvaluationException)
        {
            // An earlier conjunct, on later variables, may guard this one. The test of the whole will tell.
        }

        return true;
    }

    private void Keep(long first, long count)
    {
        Spend(count);
        if (chunks is [.., var last] && last.First + last.Length == first && last.Length + count <= chunkSize)
        {
            chunks[^1] = (last.First, last.Length + (int)count);
            return;
        }

        for (long done = 0; done < count; done += chunkSize)
        {
            chunks.Add((first + done, (int)Math.Min(chunkSize, count - done)));
        }
    }

    private void Spend(long states)
    {
        work.Cancellation.ThrowIfCancellationRequested();

        // A box that could be scanned whole is never refused.
        double most = TestedPerKept * work.Limits[Limit.States];
        if ((tested += states) > most && box.Count > most)
        {
            throw new LimitException([new Diagnostic(
                study.StateAt,
                $"the variables' ranges multiply to {box.Count.ToGroupedText()}, and searching them for the states that meet 'start' "
                + "is past the limit 'states', however few those are",
                "declare first the variables that 'start' restricts, write it as tests joined by '&', "
                + "or raise the limit with --limit states=N")]);
        }
    }
}
