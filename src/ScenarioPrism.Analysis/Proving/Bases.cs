using ScenarioPrism.Summaries;

namespace ScenarioPrism.Analysis;

/// <summary>
/// Picks what an answer rests on: exact summaries where they are cheap, else the doubles as rationals, else vectors in doubles.
/// </summary>
internal sealed class Bases
{
    // In products of machine words: a few seconds for a claim, and a fraction of one for what nobody asked to have exact.
    private const double ClaimBudget = RationalBasis.MostWorkToCheck;
    private const double OptionalBudget = 3e8;

    // Past this, a summary in doubles is not turned into rationals: its certificate would pass 10 MB.
    private const int MostStates = 300;

    private readonly ScenarioSet scenarios;
    private readonly AnalysisOptions options;
    private readonly WorkContext work;

    public Bases(ScenarioSet scenarios, AnalysisOptions options, WorkContext work)
    {
        (this.scenarios, this.options, this.work) = (scenarios, options, work);
        Composer = new(scenarios, work);
        Floating = new(Composer, work);
    }

    public Composer Composer { get; }

    public FloatingBasis Floating { get; }

    public bool AreRounded(IEnumerable<Sequence> sequences) => NamesIn(sequences).Any(name => scenarios[name].IsRounded);

    /// <summary>Settles a claim on the best basis that can be afforded.</summary>
    /// <param name="sequences">Every sequence that it speaks of.</param>
    /// <param name="needsSubstochastic">Whether its rule needs rows that sum to at most 1.</param>
    /// <param name="settle">The work, which may be started again on another basis.</param>
    public T Settle<T>(IReadOnlyList<Sequence> sequences, bool needsSubstochastic, Func<Basis, T> settle)
        where T : class
    {
        // Rounded rows are used as they are, since nothing is proved of them anyway.
        bool trim = needsSubstochastic && !AreRounded(sequences);
        return On(Exact(sequences), Arithmetic.Exact, trim, ClaimBudget, settle)
            ?? On(Doubles(sequences), Arithmetic.Floating, trim, ClaimBudget, settle)
            ?? settle(Floating);
    }

    /// <summary>Does something on exact summaries if that is cheap or was asked for; else null.</summary>
    public T? IfExact<T>(IReadOnlyList<Sequence> sequences, Func<RationalBasis, T?> compute)
        where T : class => On(Exact(sequences), Arithmetic.Exact, trim: false, OptionalBudget, compute);

    /// <summary>Does something on the summaries in doubles, taken as rationals, if that is cheap; else null.</summary>
    public T? IfSmall<T>(IReadOnlyList<Sequence> sequences, Func<RationalBasis, T?> compute)
        where T : class => On(Doubles(sequences), Arithmetic.Floating, trim: false, OptionalBudget, compute);

    /// <summary>The region of a precondition for a question that claims nothing. It is empty only if the exact one is.</summary>
    public Region RegionOf(Precondition precondition)
    {
        if (!precondition.Sequences.Any())
        {
            return Floating.RegionOf(precondition);
        }

        Region? region = IfExact([.. precondition.Sequences], basis => basis.RegionOf(precondition));
        return region ?? Floating.ShownRegionOf(precondition);
    }

    /// <summary>The starts that surely meet a precondition; null if <see cref="RegionOf"/> has just those.</summary>
    public Region? SureRegionOf(Precondition precondition) =>
        !precondition.Sequences.Any() || IfExact([.. precondition.Sequences], basis => basis.RegionOf(precondition)) is not null
            ? null
            : Floating.RegionOf(precondition.Tightened(Rounding.Margin / 1_000));

    private static IEnumerable<string> NamesIn(IEnumerable<Sequence> sequences) =>
        sequences.SelectMany(sequence => sequence.Scenarios).Distinct();

    private T? On<T>(
        Dictionary<string, IExactMap>? summaries, Arithmetic arithmetic, bool trim, double budget, Func<RationalBasis, T?> compute)
        where T : class => summaries is null ? null : Attempt(() => compute(Rational(summaries, arithmetic, trim, budget)));

    private T? Attempt<T>(Func<T?> compute)
        where T : class
    {
        try
        {
            return compute();
        }
        catch (LimitException) when (!options.Exact)
        {
            return null;
        }
    }

    private Dictionary<string, IExactMap>? Exact(IEnumerable<Sequence> sequences)
    {
        var summaries = new Dictionary<string, IExactMap>();
        foreach (string name in NamesIn(sequences))
        {
            if (Attempt(() => scenarios[name].Exactly(options.Exact)) is not IExactMap summary)
            {
                return null;
            }

            summaries[name] = summary;
        }

        return summaries;
    }

    private Dictionary<string, IExactMap>? Doubles(IEnumerable<Sequence> sequences) =>
        Composer.Size > MostStates || !NamesIn(sequences).All(name => scenarios[name].IsLinear)
            ? null
            : Attempt(() => NamesIn(sequences).ToDictionary(name => name, IExactMap (name) => ExactSummary.Of(scenarios[name].Summarize())));

    private RationalBasis Rational(Dictionary<string, IExactMap> summaries, Arithmetic arithmetic, bool trim, double budget)
    {
        Dictionary<string, IExactMap> used =
            summaries.ToDictionary(pair => pair.Key, pair => trim && pair.Value is ExactSummary summary ? summary.Trimmed() : pair.Value);
        string? trimmed = summaries.Keys.FirstOrDefault(name => !ReferenceEquals(summaries[name], used[name]));
        double allowed = options.Exact ? work.Limits[Limit.Steps] : budget;
        return new(used, scenarios, trimmed is null ? arithmetic : Arithmetic.Floating, allowed, work)
        {
            Caveat = trimmed is null || arithmetic == Arithmetic.Floating
                ? null
                : $"Rows of '{trimmed}' sum to just over 1, which the rule does not allow, so this is about those rows cut back to 1.",
        };
    }
}
