using Fractions;
using ScenarioPrism.Summaries;

namespace ScenarioPrism.Analysis;

/// <summary>
/// Picks what an answer rests on: exact summaries where they are cheap, else the doubles as rationals, else vectors in doubles.
/// </summary>
internal sealed class Bases(ScenarioSet scenarios, AnalysisOptions options, WorkContext work)
{
    // In products of machine words: a few seconds for a claim, and a fraction of one for what nobody asked to have exact.
    private const double ClaimBudget = RationalBasis.MostWorkToCheck;
    private const double OptionalBudget = 3e8;

    // Past this, a summary in doubles is not turned into rationals: its certificate would pass 10 MB.
    private const int MostStates = 300;

    private FloatingBasis? last;

    public Composer Composer { get; } = new(scenarios, work);

    /// <summary>For figures that claim nothing. It has no margin.</summary>
    public FloatingBasis Floating => field ??= new(Composer, work);

    public bool AreRounded(IEnumerable<Sequence> sequences) => NamesIn(sequences).Any(name => scenarios[name].IsRounded);

    /// <summary>How far, relatively, the figures of <see cref="Floating"/> can be from the truth.</summary>
    public Fraction MarginOf(IEnumerable<Sequence> sequences) => MarginOf(Composer, sequences);

    /// <summary>Settles a claim on the best basis that can be afforded.</summary>
    /// <param name="sequences">Every sequence that it speaks of.</param>
    /// <param name="needsSubstochastic">Whether its rule needs rows that sum to at most 1.</param>
    /// <param name="settle">The work, which may be started again on another basis.</param>
    public T Settle<T>(IReadOnlyList<Sequence> sequences, bool needsSubstochastic, Func<Basis, T> settle)
        where T : class
    {
        // Rounded rows are used as they are, since nothing is proved of them anyway.
        bool trim = needsSubstochastic && !AreRounded(sequences);
        return On(sequences, Arithmetic.Exact, trim, ClaimBudget, settle)
            ?? On(sequences, Arithmetic.Floating, trim, ClaimBudget, settle)
            ?? settle(ForProofs(sequences));
    }

    /// <summary>Does something on exact summaries if that is cheap or was asked for; else null.</summary>
    public T? IfExact<T>(IReadOnlyList<Sequence> sequences, Func<RationalBasis, T?> compute)
        where T : class => On(sequences, Arithmetic.Exact, trim: false, OptionalBudget, compute);

    /// <summary>Does something on the best basis that is cheap; null if none is.</summary>
    public T? IfCheap<T>(IReadOnlyList<Sequence> sequences, Func<Basis, T?> compute)
        where T : class =>
        IfExact(sequences, compute) ?? On(sequences, Arithmetic.Floating, trim: false, OptionalBudget, compute)
        ?? (sequences.Sum(sequence => sequence.PerPass(name => scenarios[name].BackupCost)) <= OptionalBudget / 30
            ? compute(ForProofs(sequences))
            : null);

    /// <summary>The region of a precondition for a question that claims nothing. It is empty only if the exact one is.</summary>
    public Region RegionOf(Precondition precondition) => !precondition.Sequences.Any()
        ? Floating.RegionOf(precondition)
        : IfExact([.. precondition.Sequences], basis => basis.RegionOf(precondition))
            ?? Floating.RegionOf(precondition.Loosened(MarginOf(precondition.Sequences) / 4));

    /// <summary>The starts that surely meet a precondition; null if <see cref="RegionOf"/> has just those.</summary>
    public Region? SureRegionOf(Precondition precondition) =>
        !precondition.Sequences.Any() || IfExact([.. precondition.Sequences], basis => basis.RegionOf(precondition)) is not null
            ? null
            : Floating.RegionOf(precondition.Tightened(MarginOf(precondition.Sequences)));

    /// <summary>The vectors that a claim about some sequences is decided on in doubles, with the margin that is proved for them.</summary>
    public FloatingBasis ForProofs(IReadOnlyList<Sequence> sequences)
    {
        Dictionary<string, Scenario> used = NamesIn(sequences).ToDictionary(name => name, name => scenarios[name].ForProofs);
        Composer composer = new[] { Composer, last?.Composer }
            .FirstOrDefault(known =>
                known is not null && used.All(pair => known.Scenarios.Scenarios.GetValueOrDefault(pair.Key) == pair.Value))
            ?? new(scenarios with { Scenarios = used }, work);
        Fraction margin = MarginOf(composer, sequences);

        // Questions come sequence by sequence, and a basis keeps its last search.
        return last = last?.Composer == composer && last.Margin == margin ? last : new(composer, work) { Margin = margin };
    }

    private static Fraction MarginOf(Composer composer, IEnumerable<Sequence> sequences) =>
        Rounding.MarginFor(sequences.Select(composer.Accuracy).DefaultIfEmpty().Max());

    private static IEnumerable<string> NamesIn(IEnumerable<Sequence> sequences) =>
        sequences.SelectMany(sequence => sequence.Scenarios).Distinct();

    // Whether trimming took from some entry more than the share of it that a margin has to spare.
    private static bool IsDistorted(IExactMap written, IExactMap trimmed, Fraction margin) =>
        written != trimmed && ((ExactSummary)written).A.Zip(((ExactSummary)trimmed).A)
            .Any(pair => 8 * (pair.First - pair.Second) * margin.Denominator > pair.First * margin.Numerator);

    private T? On<T>(IReadOnlyList<Sequence> sequences, Arithmetic arithmetic, bool trim, double budget, Func<RationalBasis, T?> compute)
        where T : class
    {
        try
        {
            var source = new Lazy<FloatingBasis>(() => ForProofs(sequences));
            return MapsOf(sequences, arithmetic, source) is { } maps
                && Rational(maps, source, arithmetic, trim, sequences[0], budget) is { } basis
                ? compute(basis)
                : null;
        }
        catch (LimitException) when (!options.Exact)
        {
            return null;
        }
    }

    private Dictionary<string, IExactMap>? MapsOf(IEnumerable<Sequence> sequences, Arithmetic arithmetic, Lazy<FloatingBasis> source)
    {
        var maps = new Dictionary<string, IExactMap>();
        foreach (string name in NamesIn(sequences))
        {
            IExactMap? map = arithmetic == Arithmetic.Exact ? scenarios[name].Exactly(options.Exact)
                : Composer.Size <= MostStates
                    && scenarios[name].IsLinear ? ExactSummary.Of(source.Value.Composer.Scenarios[name].Summarize())
                : null;
            if (map is null)
            {
                return null;
            }

            maps[name] = map;
        }

        return maps;
    }

    private RationalBasis? Rational(
        Dictionary<string, IExactMap> maps, Lazy<FloatingBasis> source, Arithmetic arithmetic, bool trim, Sequence first, double most)
    {
        Dictionary<string, IExactMap> used =
            maps.ToDictionary(pair => pair.Key, pair => trim && pair.Value is ExactSummary summary ? summary.Trimmed() : pair.Value);
        string? trimmed = maps.Keys.FirstOrDefault(name => !ReferenceEquals(maps[name], used[name]));
        bool isExact = arithmetic == Arithmetic.Exact && trimmed is null;
        Fraction margin = isExact ? Fraction.Zero : source.Value.Margin;
        var budget = new Budget(work, first.At, $"exact arithmetic on '{first}'", options.Exact ? double.PositiveInfinity : most);
        return arithmetic == Arithmetic.Floating && maps.Keys.Any(name => IsDistorted(maps[name], used[name], margin))
            ? null
            : new(used, scenarios, source, budget, work)
            {
                Margin = margin,
                Caveat = trimmed is null || arithmetic == Arithmetic.Floating
                    ? null
                    : $"Rows of '{trimmed}' sum to just over 1, which the rule does not allow, so this is about those rows cut back to 1.",
            };
    }
}
