using ScenarioPrism.Studies;

namespace ScenarioPrism.Native;

/// <summary>
/// A scenario in which every counted row takes, at each step, the worst distribution inside its intervals. Which intervals
/// there are depends on the study and on which rows have samples, never on the estimates that were seen.
/// </summary>
internal sealed class IntervalChain : MoveChain
{
    // What a draw and a new sample take in memory, as a number of transitions.
    private const int DrawSize = 8;
    private const int SampleSize = 24;

    private readonly SampleBook book;
    private readonly Lazy<Decisions> decisions;
    private readonly Dictionary<(Decisions.View, int Part), Dictionary<int[], Grouping>> groupings = [];
    private readonly HashSet<RowSample> samples = [];
    private readonly List<Draw> draws = [];

    // For each state up to the last that has draws, where its draws end.
    private readonly List<int> drawEnds = [];
    private double[] difference = [];

    public IntervalChain(LoopProgram<FloatingWeight> loop, ScenarioSpec.Computed spec, SampleBook book, WorkContext work)
        : base(loop, spec, work)
    {
        (this.book, decisions) = (book, new(() => new Decisions(loop, work)));
        Explore();
    }

    /// <summary>Those whose intervals must be set before a pass.</summary>
    public IReadOnlySet<RowSample> Samples => samples;

    /// <summary>The most combinations of groups in one draw.</summary>
    public int MostCells => draws.Select(draw => draw.Grouping?.Cells ?? 0).DefaultIfEmpty().Max();

    public override int Accounts => draws.Count;

    /// <summary>How fast the bound falls as each state's intervals shrink to its counts. With no samples, what fails there.</summary>
    public override IEnumerable<Contribution> Contributions(double[] accounts) => draws.Select((draw, i) => new Contribution(
        Loop.Parts[draw.Part].Source.Source, CodeOf(draw.State), null, accounts[i], draw.Samples?.Min(sample => sample.Total) ?? 0));

    protected override void AddMoves(int state, long code)
    {
        int[] values = new int[Loop.Study.State.Count];
        Loop.Boundary.Coding.Decode(code, values);
        int[]? moveOfDecision = null;
        foreach ((int number, LoopProgram<FloatingWeight>.CompiledPart part) in Loop.Parts.Index())
        {
            if (part.Rules is not null)
            {
                AddMove(Moves.OrNullOnFault(() => Stepper.Step(code, part)), part.Weight.Nearest);
            }
            else if (part.Source.Tables.Any(table => table.RowOf(values) is null))
            {
                AddMove(null, part.Weight.Nearest);
                Add(new Draw(state, number, null, null));
            }
            else
            {
                Decisions.View view = decisions.Value.In(code, values);
                moveOfDecision ??= Array.ConvertAll(view.Examples, estimate => AddMove(code, estimate, 0));
                Grouping grouping = GroupingOf(view, number, moveOfDecision);
                Add(new Draw(state, number, grouping, grouping.SamplesOf(values)));
            }
        }
    }

    protected override void AddShares(int state, ReadOnlySpan<double> moveValues, Span<double> shares)
    {
        for ((int i, int end) = DrawsOf(state); i < end; i++)
        {
            Draw draw = draws[i];
            draw.Grouping?.AddShares(draw.Samples!, atWorst: true, WeightOf(draw), moveValues, shares);
        }
    }

    protected override void AddDerivative(int state, double mass, ReadOnlySpan<double> moveValues, double[] accounts)
    {
        for ((int i, int end) = DrawsOf(state); i < end; i++)
        {
            accounts[i] += mass * WeightOf(draws[i]) * (draws[i].Grouping is null ? 1 : Widening(draws[i], moveValues));
        }
    }

    // How much more a draw is worth at its worst than as counted.
    private double Widening(Draw draw, ReadOnlySpan<double> moveValues)
    {
        difference = difference.Length < moveValues.Length ? new double[moveValues.Length] : difference;
        difference.AsSpan(0, moveValues.Length).Clear();
        draw.Grouping!.AddShares(draw.Samples!, atWorst: true, 1, moveValues, difference);
        draw.Grouping.AddShares(draw.Samples!, atWorst: false, -1, moveValues, difference);

        // The differences sum to 0, so measuring from the first move changes nothing but keeps equal moves from leaving noise.
        double sum = 0;
        for (int move = 1; move < moveValues.Length; move++)
        {
            sum += difference[move] * (moveValues[move] - moveValues[0]);
        }

        return Math.Max(0, sum);
    }

    private double WeightOf(Draw draw) => Loop.Parts[draw.Part].Weight.Nearest;

    private (int First, int End) DrawsOf(int state) =>
        state < drawEnds.Count ? (state == 0 ? 0 : drawEnds[state - 1], drawEnds[state]) : (0, 0);

    private void Add(Draw draw)
    {
        while (drawEnds.Count <= draw.State)
        {
            drawEnds.Add(draws.Count);
        }

        draws.Add(draw);
        drawEnds[^1]++;
        ExtraSize += DrawSize;
        foreach (RowSample sample in draw.Samples ?? [])
        {
            ExtraSize += samples.Add(sample) ? SampleSize + (2 * sample.Groups) : 0;
            ExtraCost += 4 * draw.Grouping!.Cells;
        }
    }

    private Grouping GroupingOf(Decisions.View view, int part, int[] moveOfDecision)
    {
        if (!groupings.TryGetValue((view, part), out Dictionary<int[], Grouping>? known))
        {
            groupings[(view, part)] = known = new(SameItems<int>.Instance);
        }

        if (!known.TryGetValue(moveOfDecision, out Grouping? grouping))
        {
            int[] moveOf = Array.ConvertAll(view.DecisionOf, decision => moveOfDecision[decision]);
            known[moveOfDecision] = grouping = new Grouping(Loop, Loop.Parts[part].Source.Tables, decisions.Value.Estimates, moveOf, book);
            ExtraSize += moveOf.Length + (3L * grouping.Cells) + SampleSize;
        }

        return grouping;
    }

    /// <summary>One counted part of the perception in one state. Without samples it has no grouping, and fails.</summary>
    private readonly record struct Draw(int State, int Part, Grouping? Grouping, RowSample[]? Samples);
}
