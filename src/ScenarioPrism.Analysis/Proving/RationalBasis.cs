using System.Numerics;
using Fractions;
using ScenarioPrism.Summaries;

namespace ScenarioPrism.Analysis;

/// <summary>Summaries in rationals, composed exactly: the study's own, or its doubles bit for bit. Certificates rest on these.</summary>
internal sealed class RationalBasis(
    IReadOnlyDictionary<string, IExactMap> maps, ScenarioSet scenarios, Lazy<FloatingBasis> source, Budget budget, WorkContext work) : Basis
{
    /// <summary>
    /// In products of machine words. The checker stops at five times this, which leaves room for it to count differently.
    /// </summary>
    public const double MostWorkToCheck = 4e9;

    private readonly ExactComposer composer = new(maps, budget, work);
    private readonly StateSpace states = scenarios.States;
    private readonly Dictionary<string, Frontier<ExactVector>> errors = [];
    private readonly int[] everyState = [.. Enumerable.Range(0, scenarios.States.Count)];
    private bool hasTooManyOrders;

    public override FloatingBasis Source => source.Value;

    public override FloatingBasis InDoubles => field ??= new(
        new(new(states, maps.ToDictionary(pair => pair.Key, pair => InDoublesOf(pair.Key))), work), work);

    /// <summary>The summaries of the linear scenarios.</summary>
    public IReadOnlyDictionary<string, ExactSummary> Summaries => field ??=
        maps.Where(pair => pair.Value is ExactSummary).ToDictionary(pair => pair.Key, pair => (ExactSummary)pair.Value);

    /// <summary>Whether the certificate checker can repeat what has been computed here.</summary>
    public bool IsCheckable => budget.Spent <= MostWorkToCheck && !hasTooManyOrders && Summaries.Count == maps.Count;

    public override Frontier<StateValues> Errors(Sequence sequence) => ExactErrors(sequence).Widened();

    public Frontier<ExactVector> ExactErrors(Sequence sequence)
    {
        string key = sequence.ToString();
        return errors.GetValueOrDefault(key) ?? (errors[key] = Through(sequence, new(new BigInteger[states.Count], 1), withErrors: true));
    }

    public override Frontier<StateValues> After(Sequence sequence, Constraint inequality, Fraction lean)
    {
        ExactVector row = RowOf(inequality);
        return Through(sequence, row.Plus(lean, row.Abs()), withErrors: false).Widened();
    }

    public Frontier<ExactVector> Through(Sequence sequence, ExactVector values, bool withErrors)
    {
        composer.CheckBits(sequence, values.Denominator);

        ExactVector Backup(Sequence part, ExactVector later)
        {
            if (sequence.HasChoice)
            {
                // Comparing vectors over different denominators multiplies long numbers by long numbers.
                budget.Spend(states.Count * Math.Pow(later.Denominator.GetBitLength() / 32.0, 2));
            }

            return composer.Backup(part, later, withErrors);
        }

        // The search counts a comparison as it would for doubles; in rationals one takes a hundred times as long.
        var comparisons = new Budget(work, sequence.At, $"the search for the worst order at '{sequence}'", budget.Left / 100);
        Frontier<ExactVector> frontier = new OrderSearch<ExactVector>(Backup, _ => 0, comparisons, work).Through(sequence, values);
        hasTooManyOrders |= frontier.Ceiling is not null;
        return frontier;
    }

    protected override Region Build(Precondition precondition) =>
        new(everyState, states.Count, [.. precondition.Inequalities.Select(RowOf)]);

    private Scenario InDoublesOf(string name) => maps[name] is ExactSummary summary ? new GivenScenario(summary) : scenarios[name];

    private ExactVector RowOf(Constraint inequality) => RowOf(inequality, everyState, sequence => ExactErrors(sequence).Reached[0].Values);
}
