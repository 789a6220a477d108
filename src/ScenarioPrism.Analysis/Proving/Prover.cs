using System.Diagnostics;
using Fractions;
using ScenarioPrism.Summaries;

namespace ScenarioPrism.Analysis;

/// <summary>Turns the parts of a claim into linear obligations, has them decided, and keeps a record of them.</summary>
internal sealed class Prover(Setting setting) : IDisposable
{
    /// <summary>How the name of an obligation ends if it asks for a distribution, so that <c>sat</c> is the good answer.</summary>
    public const string Nonempty = "nonempty";

    private readonly Decider decider = Decider.For(setting.Solver, setting.Work);
    private readonly Basis basis = setting.Basis;

    public List<Obligation> Obligations { get; } = [];

    /// <summary>What a user's bound must stand clear of, since doubles are only within rounding of the study's numbers.</summary>
    public Fraction Margin => basis.Arithmetic == Arithmetic.Floating ? Rounding.Margin : Fraction.Zero;

    /// <summary>The finding that decides a claim with these parts: the first that fails, else is vacuous, else is unknown.</summary>
    public static Finding Gravest(IReadOnlyList<Finding> parts) =>
        parts.FirstOrDefault(part => part.Verdict == Verdict.Fails)
        ?? parts.FirstOrDefault(part => part.Verdict == Verdict.Vacuous)
        ?? parts.FirstOrDefault(part => !part.Holds)
        ?? Finding.Holding;

    /// <summary>Whether some distribution meets a precondition; if so, the witness is one.</summary>
    public Finding IsNonempty(string name, Precondition set, Fraction margin)
    {
        Region region = basis.RegionOf(set);
        Finding finding = Decide($"{name}-{Nonempty}", region, ExactVector.Constant(region.Columns, 1), region.WorstStates(Zeros()));
        return finding.Verdict switch
        {
            Verdict.Fails => Finding.Holding with { Witness = finding.Witness },
            Verdict.Holds when !margin.IsZero && set.Sequences.Any() && IsNonempty($"{name}-loosened", set.Loosened(margin), 0).Holds =>
                new(Verdict.Unknown, Reasons.TooClose),
            Verdict.Holds => new(Verdict.Vacuous, Reasons.Empty(set)),
            _ => finding,
        };
    }

    /// <summary>The parts of a triple, up to the first that fails. It does not ask whether the precondition is empty.</summary>
    public LinkProof Link(string name, Triple triple, Fraction margin)
    {
        (basis as RationalBasis)?.Mention(triple.Sequence);
        Region region = basis.RegionOf(triple.Pre);
        Finding error = triple.Epsilon >= Fraction.One ? Finding.Holding : BoundsError($"{name}-error", region, triple, margin);
        var keeps = new List<Finding>();
        bool IsOpen() => (keeps.LastOrDefault() ?? error).Verdict != Verdict.Fails;
        foreach (Constraint inequality in triple.Post.Inequalities.TakeWhile(_ => IsOpen()))
        {
            keeps.Add(ForEveryOrder(
                $"{name}-post-{(keeps.Count + 1).ToText()}",
                region,
                margin,
                lean => (basis.After(triple.Sequence, inequality, lean), Fraction.Zero),
                _ => $"From the witness, what survives '{triple.Text}' breaks '{inequality.Text}'."));
        }

        return new(triple.Sequence, triple.Post, triple.Epsilon, error, keeps);
    }

    /// <summary>Whether every distribution of one set is in another.</summary>
    public LinkProof Implies(string name, Precondition given, Precondition wanted)
    {
        // The two share their columns, so that each row of the second is an objective over the first.
        Region both = basis.RegionOf(
            ReferenceEquals(given, wanted) ? given : new(given.Text, [.. given.Constraints, .. wanted.Constraints]));
        int firstWanted = both.Rows.Count - wanted.Inequalities.Count();
        Region region = both with { Rows = [.. both.Rows.Take(given.Inequalities.Count())] };
        int[] states = both.WorstStates(Zeros());
        Finding[] keeps = [.. wanted.Inequalities.Select((inequality, i) =>
            Decide($"{name}-{(i + 1).ToText()}", region, both.Rows[firstWanted + i], states) switch
            {
                { Verdict: Verdict.Fails } broken =>
                    broken with { Reason = $"The witness meets '{given.Text}' but not '{inequality.Text}'." },
                Finding other => other,
            })];
        return new(
            null, wanted, Fraction.Zero, Finding.Holding with { Multipliers = [[.. region.Rows.Select(_ => Fraction.Zero)]] }, keeps);
    }

    /// <summary>Whether x·values ≤ bound throughout a region, for each of some vectors.</summary>
    public Finding Bounds(string name, Region region, IEnumerable<StateValues> vectors, Fraction bound) =>
        Bounds(name, region, vectors.Select(values => new Outcome<StateValues>(values, Order.Empty)), bound);

    public void Dispose() => decider.Dispose();

    // Then the bound is the very number that the precondition speaks of, however it was rounded.
    private static bool AssumesItsBound(Triple triple) => triple.Pre.Constraints.Any(constraint =>
        constraint.Errors is [{ } term] && term.Factor == Fraction.One && term.Sequence.ToString() == triple.Sequence.ToString()
        && constraint.Bound <= triple.Epsilon && constraint.Weights.Levels.All(level => level.IsZero));

    private FloatVector Zeros() => new(new double[setting.States.Count]);

    private Finding BoundsError(string name, Region region, Triple triple, Fraction margin) => ForEveryOrder(
        name,
        region,
        AssumesItsBound(triple) ? Fraction.Zero : margin,
        lean => (basis.Errors(triple.Sequence), triple.Epsilon / (1 + lean)),
        value => $"From the witness, '{triple.Text}' fails with probability {Rounding.Show(value)}, "
            + $"which is more than {Rounding.Show(triple.Epsilon)}.");

    // It holds if it does with everything leaning against it, and fails if it does with everything leaning its way.
    private Finding ForEveryOrder(
        string name,
        Region region,
        Fraction margin,
        Func<Fraction, (Frontier<StateValues> Values, Fraction Bound)> obligation,
        Func<Fraction, string> explain)
    {
        (Frontier<StateValues> frontier, Fraction bound) = obligation(margin);
        Finding finding = frontier.Ceiling is null
            ? Bounds(name, region, frontier.Reached, bound)
            : Bounds(name, region, frontier.Covering, bound);
        if (finding.Verdict == Verdict.Fails && (frontier.Ceiling is not null || !margin.IsZero))
        {
            string doubt = frontier.Ceiling is null ? Reasons.TooClose : Reasons.TooManyOrders;
            (frontier, bound) = margin.IsZero ? (frontier, bound) : obligation(-margin);
            finding = Bounds($"{name}-lenient", region, frontier.Reached, bound);
            finding = finding.Holds ? new(Verdict.Unknown, doubt) : finding;
        }

        return finding.Verdict == Verdict.Fails ? finding with { Reason = explain(finding.Witness!.Value + bound) } : finding;
    }

    private Finding Bounds(string name, Region region, IEnumerable<Outcome<StateValues>> outcomes, Fraction bound)
    {
        var parts = new List<Finding>();
        foreach ((StateValues values, Order order) in outcomes)
        {
            int[] states = region.WorstStates(values);
            parts.Add(Decide(name, region, values.At(states).Minus(bound), states) with { Order = order });
        }

        Finding? worst = parts.Where(part => part.Verdict == Verdict.Fails).MaxBy(part => part.Witness!.Value);
        return worst ?? Gravest(parts) with { Multipliers = [.. parts.SelectMany(part => part.Multipliers)] };
    }

    private Finding Decide(string name, Region region, ExactVector objective, int[] states)
    {
        Decision decision = decider.Decide(region, objective);
        Obligations.Add(new(name, region, objective, decision));
        return decision switch
        {
            Decision.Proved proved => Finding.Holding with { Multipliers = [proved.Multipliers] },
            Decision.Refuted refuted => new(Verdict.Fails) { Witness = Witness.Of(refuted.Worst, states) },
            Decision.Undecided => new(Verdict.Unknown, Reasons.NoAnswer),
            _ => throw new UnreachableException(),
        };
    }
}
