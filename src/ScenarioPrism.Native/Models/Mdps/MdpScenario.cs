using System.Numerics;
using Fractions;
using ScenarioPrism.Summaries;

namespace ScenarioPrism.Native.Models;

/// <summary>One scenario of a hand-written MDP or interval model, solved natively. A run that never stops is worth 0.</summary>
internal sealed class MdpScenario : NonlinearScenario
{
    // In the units of Budget, a third of a second. Past it, a small model is solved in rationals instead.
    private const long Patience = 400_000_000;

    private readonly int number;
    private readonly MdpGroup group;
    private readonly Lazy<(double[] Errors, double Spent)> first;
    private readonly Lazy<ExactMap?> cheap;
    private readonly Lazy<ExactMap> exact;
    private readonly Lazy<Scenario?> twin;
    private readonly Lazy<StudyWarning[]> ties;

    public MdpScenario(int number, MdpGroup group)
        : base(group.Shared.Model.Starts[number].Scenario.Name, group.Shared.Model.Starts[number].Scenario.At)
    {
        (this.number, this.group) = (number, group);
        first = new(() => Solve(group.Floating, new double[Size], 1));
        cheap = new(ExactlyIfCheap);
        exact = new(() => new ExactMap(this, group.Exact.Value, long.MaxValue));
        twin = new(() => group.Shared.DecidedExactly(number));
        ties = new(() => group.Shared.FirstInexact.Value is { } suspect ? DecimalTies.Compare(suspect, this, twin.Value) : []);
        Steps = new(() => group.StepsOf(number));
    }

    public override int Size => group.Shared.States.Count;

    public override double BackupCost => first.Value.Spent;

    public override double Accuracy => IntervalIteration.Precision;

    public override Scenario ForProofs => twin.Value ?? this;

    public override Lazy<StepModel> Steps { get; }

    public override SourcePosition? FallsShort => group.FallsShort;

    public override IReadOnlyList<StudyWarning> Warnings => [.. group.Warnings, .. ties.Value];

    public override void Explore() => _ = group.Floating;

    public override double[] Backup(double[] values, double errorValue) => errorValue == 1 && !values.AsSpan().ContainsAnyExcept(0.0)
        ? [.. first.Value.Errors]
        : Solve(group.Floating, values, errorValue).Values;

    public override IExactMap? Exactly(bool required) => required ? exact.Value : cheap.Value;

    // Follows the worst choices breadth first. They are left out where finding them again would take long.
    public override IEnumerable<AdversaryMove> Moves(double[] values, IReadOnlyList<int> starts)
    {
        QuotientMdp<FloatingWeight> quotient = group.Floating;
        if (BackupCost > Patience || Iterate(quotient, [.. values, 1, 0], group.Shared.NewBudget(2 * Patience)) is not { } solved)
        {
            yield break;
        }

        int[] nodes = group.StartsOf(quotient, number);
        Queue<int> waiting = new(starts.Select(state => nodes[state]));
        HashSet<int> seen = [.. Enumerable.Range(0, quotient.Outcomes)];
        while (waiting.TryDequeue(out int node))
        {
            if (seen.Add(node))
            {
                (int choice, bool matters) = solved.BestChoice(node);
                Array.ForEach(quotient.Nodes.Targets(choice).ToArray(), waiting.Enqueue);
                if (matters || quotient.Nodes.HasRoom(choice))
                {
                    yield return MoveOf(node, choice);
                }
            }
        }
    }

    private static IntervalIteration? Iterate(QuotientMdp<FloatingWeight> quotient, double[] outcomes, Budget budget)
    {
        try
        {
            return new IntervalIteration(quotient, outcomes, budget);
        }
        catch (LimitException)
        {
            return null;
        }
    }

    private AdversaryMove MoveOf(int node, int choice)
    {
        if (group.Floating.OriginOf(choice) is not var (state, index))
        {
            return new($"scenario '{Name}'", group.States.StateOf(group.Floating.StateOf(node)), "staying for ever");
        }

        Language.PrismModel model = group.Shared.Model.Model;
        State seen = group.States.StateOf(state);
        var stepper = new CommandStepper<IntervalWeight<FloatingWeight>>(model, group.States, group.Shared.NewBudget());
        int[] lines = !model.IsMdp ? [] :
            [.. stepper.CommandsOf([.. seen.Values], index).Where(command => command.At != model.At).Select(command => command.At.Line)];
        string?[] parts =
        [
            lines.Length == 0 ? null : $"the command{(lines.Length > 1 ? "s on lines" : " on line")} "
                + $"{string.Join(" and ", lines.Select(line => line.ToText()))}",
            group.Floating.Nodes.HasRoom(choice) || lines.Length == 0 ? "the most probability for the riskiest outcomes" : null,
        ];
        return new($"scenario '{Name}'", seen, string.Join(", with ", parts.OfType<string>()));
    }

    // Iteration is quick unless a loop is left rarely, and elimination in rationals is quick unless a loop is large.
    private (double[] Values, double Spent) Solve(QuotientMdp<FloatingWeight> quotient, double[] values, double errorValue)
    {
        double[] outcomes = [.. values, errorValue, 0];
        int[] starts = group.StartsOf(quotient, number);
        bool isSmall = quotient.Nodes.Entries <= MdpGroup.MostCheapEntries;
        Budget budget = group.Shared.NewBudget(Patience);
        if (isSmall && Iterate(quotient, outcomes, budget)?.ValuesOf(starts) is double[] quickly)
        {
            return (quickly, budget.Spent);
        }

        if (isSmall && InRationals(outcomes) is double[] exactly)
        {
            return (exactly, budget.Spent);
        }

        budget = group.Shared.NewBudget();
        return (
            new IntervalIteration(quotient, outcomes, budget).ValuesOf(starts) ?? throw new InputException(
                At,
                $"runs of '{Name}' are so long that rounding hides their worst case beyond the ninth digit",
                "ask a claim with --exact, or write a loop that is left rarely as one command that loops to its own state"),
            budget.Spent);
    }

    private double[]? InRationals(double[] outcomes)
    {
        try
        {
            return group.ExactIfCheap.Value is not { } quotient ? null : Array.ConvertAll(
                Solve(quotient, Array.ConvertAll(outcomes, Rationals.Exactly), group.Shared.NewBudget(ModelScenario.CheapWork)),
                value => value.ToNearest());
        }
        catch (LimitException)
        {
            return null;
        }
    }

    private Fraction[] Solve(QuotientMdp<ExactWeight> quotient, Fraction[] outcomes, Budget budget)
    {
        Fraction[] values = new PolicyIteration(quotient, outcomes, budget).Values;
        return Array.ConvertAll(group.StartsOf(quotient, number), node => values[node]);
    }

    // A proof must be about the model whose figures are shown, and a tie can make the exact one another.
    private ExactMap? ExactlyIfCheap()
    {
        try
        {
            return ties.Value is []
                && group.ExactIfCheap.Value is { } quotient ? new ExactMap(this, quotient, ModelScenario.CheapWork) : null;
        }
        catch (LimitException)
        {
            return null;
        }
    }

    private sealed class ExactMap : IExactMap
    {
        private readonly MdpScenario owner;
        private readonly QuotientMdp<ExactWeight> quotient;
        private readonly double most;

        // One solution shows what the others will cost.
        public ExactMap(MdpScenario owner, QuotientMdp<ExactWeight> quotient, double most)
        {
            (this.owner, this.quotient, this.most) = (owner, quotient, most);
            Budget budget = owner.group.Shared.NewBudget(most);
            Fraction[] marks = [.. Enumerable.Range(0, owner.Size).Select(state => new Fraction(state % 7)), 7, 0];
            Bits = 1 + BigInteger.Log(ExactSummary.CommonDenominator(owner.Solve(quotient, marks, budget)), 2);
            Products = 1 + (budget.Spent / 50.0 / owner.Size);
        }

        public double Bits { get; }

        public double Products { get; }

        // The map is homogeneous, so it is given the numerators alone.
        public ExactVector Backup(ExactVector values, bool withErrors)
        {
            Fraction[] outcomes = [.. values.Numerators.Select(whole => new Fraction(whole)), new(withErrors ? values.Denominator : 0), 0];
            var pulled = ExactVector.Of(owner.Solve(quotient, outcomes, owner.group.Shared.NewBudget(most)));
            return new(pulled.Numerators, pulled.Denominator * values.Denominator);
        }
    }
}
