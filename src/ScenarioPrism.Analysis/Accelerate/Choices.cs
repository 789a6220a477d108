using System.Diagnostics;
using ScenarioPrism.Summaries;

namespace ScenarioPrism.Analysis;

/// <summary>The choices of an acceleration as the searches see them: in doubles, and with a budget that all searches share.</summary>
internal sealed class Choices
{
    // Well above the rounding of a product with a small summary.
    private const double LeastAllowance = 1e-13;

    private const int MostAlternatives = 256;

    // One search may spend this share of the limit 'steps'. On a large model it gets more, up to half, so as to have these rounds.
    private const double LeastShare = 0.05;
    private const int WantedRounds = 60;

    // What a search does with each entry of a new vector, in multiplications.
    private const double VectorCost = 50;

    private readonly double[] costs;
    private readonly WorkContext work;
    private Budget budget;

    public Choices(IEnumerable<Sequence> sequences, FloatingBasis basis, double margin, WorkContext work)
    {
        Basis = basis;
        Allowance = Math.Max(LeastAllowance, 2 * margin);
        this.work = work;
        Sequences = [.. sequences.SelectMany(Alternatives).DistinctBy(sequence => sequence.ToString())];
        costs = [.. Sequences.Select(sequence => basis.Composer.Cost(sequence) + (VectorCost * Size))];
        budget = NewBudget();
    }

    /// <summary>How far, relatively, the searches round against themselves, so that what they find passes the check.</summary>
    public double Allowance { get; }

    /// <summary>The share of the limit 'steps' that one search may spend.</summary>
    public double Share => Math.Clamp(WantedRounds * costs.Sum() / work.Limits[Limit.Steps], LeastShare, 0.5);

    public FloatingBasis Basis { get; }

    /// <summary>The choices, with any <c>|</c> inside them multiplied out.</summary>
    public IReadOnlyList<Sequence> Sequences { get; }

    public int Size => Basis.Composer.Size;

    /// <summary>For each state, the error of the choice that is worst there.</summary>
    public double[] LargestErrors => Worst(choice => Basis.Composer.Errors(Sequences[choice]));

    /// <summary>How many more times every choice can be applied.</summary>
    public double RoundsLeft => budget.Left / costs.Sum();

    public double Raised(double value) => Roundoff.Moved(value, Allowance);

    /// <summary>Whether some search has stopped for lack of budget.</summary>
    public bool RanOut { get; private set; }

    /// <summary>Whether the budget allows no further round, which is then noted.</summary>
    public bool IsSpent()
    {
        RanOut |= RoundsLeft < 1;
        return RoundsLeft < 1;
    }

    /// <summary>Notes that a search used all the rounds that it had, which the budget set unless they were its own most.</summary>
    public void NoteUnsettled(double rounds, int most) => RanOut |= rounds < most;

    /// <summary>Starts a new search.</summary>
    public void ResetBudget() => budget = NewBudget();

    public void Spend(double multiplications) => budget.Note(multiplications);

    /// <summary>For each state, the largest value that any choice gives.</summary>
    public double[] Worst(Func<int, double[]> ofChoice) =>
        Enumerable.Range(0, Sequences.Count).Select(choice => new FloatVector(ofChoice(choice))).Aggregate((a, b) => a.Max(b)).Values;

    /// <summary>A·values, plus b if errors count, for one choice.</summary>
    public double[] Backup(int choice, double[] values, bool withErrors)
    {
        Spend(costs[choice]);
        return Basis.Composer.Backup(Sequences[choice], values, withErrors);
    }

    private Budget NewBudget() => new(work, default, "the search", work.Limits[Limit.Steps] * Share);

    private static List<Sequence> Alternatives(Sequence sequence)
    {
        List<Sequence> Product(IEnumerable<List<Sequence>> parts) => [.. parts
            .Aggregate(new List<Sequence[]> { Array.Empty<Sequence>() }, (rows, part) =>
                Few(sequence, part.SelectMany(last => rows.Select(row => (Sequence[])[.. row, last]))))
            .Select(row => row.Length == 1 ? row[0] : new Sequence.Row(row) { At = sequence.At })];
        return sequence switch
        {
            { HasChoice: false } => [sequence],
            Sequence.Choice choice => Few(sequence, choice.Options.SelectMany(Alternatives)),
            Sequence.Row row => Product(row.Parts.Select(Alternatives)),
            Sequence.Repeat { Count: 0 } none => [none with { Body = new Sequence.Single(none.Scenarios.First()) }],
            Sequence.Repeat repeat => Alternatives(repeat.Body) switch
            {
                // Only options that multiply are cut short by their number, so a lone one is never written out.
                [Sequence only] => [repeat with { Body = only }],
                List<Sequence> options => Product(Enumerable.Repeat(options, repeat.Count)),
            },
            _ => throw new UnreachableException(),
        };
    }

    private static List<T> Few<T>(Sequence sequence, IEnumerable<T> alternatives) =>
        alternatives.Take(MostAlternatives + 1).ToList() is { Count: <= MostAlternatives } few
            ? few
            : throw new InputException(
                sequence.At,
                $"the choice '{sequence}' stands for more than {MostAlternatives} sequences",
                "list its scenarios as separate choices");
}
