using Fractions;
using ScenarioPrism.Summaries;

namespace ScenarioPrism.Analysis.Tests;

/// <summary>Seeded random scenarios with zeros, ties and dead states, and the truth about them by brute force in fractions.</summary>
internal sealed class RandomSystem
{
    private readonly Random random;
    private readonly Fraction[][][] rows;

    public RandomSystem(int seed)
    {
        random = new(seed);
        Size = random.Next(1, 5);
        rows = [.. Enumerable.Range(0, random.Next(2, 4)).Select(_ => Enumerable.Range(0, Size).Select(_ => RandomRow()).ToArray())];
        Scenarios = Make.Scenarios([.. rows.Select(summary => new GivenScenario(Make.Exact(summary)))]);
    }

    public int Size { get; }

    public ScenarioSet Scenarios { get; }

    public string[] Names => [.. Scenarios.Scenarios.Keys];

    public Analyzer Analyzer(AnalysisOptions? options = null) => new(Scenarios, options ?? new(), WorkContext.Default);

    public int Next(int limit) => random.Next(limit);

    public Precondition RandomSet() => Make.Set([.. Enumerable.Range(0, random.Next(3)).Select(_ =>
        Make.AtMost(new Fraction(random.Next(11), 10),
            [.. Enumerable.Range(0, Size).Select(_ => new Fraction(random.Next(-1, 3) * random.Next(2)))])
            with { IsEquality = random.Next(8) == 0 })]);

    public IEnumerable<string[]> Orders(int length) =>
        length == 0 ? [[]] : Orders(length - 1).SelectMany(rest => Names.Select(name => (string[])[name, .. rest]));

    /// <summary>Runs a distribution forwards, as the analyses never do.</summary>
    public (Fraction Error, Fraction[] Left) Run(Fraction[] start, IEnumerable<string> order) =>
        order.Aggregate((Error: Fraction.Zero, Left: start), (now, name) =>
        {
            Fraction[] next =
                [.. Enumerable.Range(0, Size + 1).Select(to => Dot(now.Left, [.. rows[name[0] - 'a'].Select(row => row[to])]))];
            return (now.Error + next[^1], next[..^1]);
        });

    /// <summary>Whether some mass, once scaled to 1, is in a set. No mass is in every set.</summary>
    public bool IsIn(Fraction[] mass, Precondition set) => set.Constraints.All(constraint =>
        Dot(mass, Row(constraint)) is var excess && (constraint.IsEquality ? excess.IsZero : excess <= 0));

    /// <summary>The vertices of a set, by solving every choice of tight constraints.</summary>
    public List<Fraction[]> Vertices(Precondition set)
    {
        Fraction[][] planes = [.. set.Constraints.Select(Row), .. Enumerable.Range(0, Size).Select(Unit)];
        return [.. Enumerable.Range(0, 1 << planes.Length).Where(mask => int.PopCount(mask) == Size - 1)
            .Select(mask => Solve([.. planes.Where((_, i) => ((mask >> i) & 1) == 1)])).OfType<Fraction[]>()
            .Where(point => point.All(mass => mass >= 0) && IsIn(point, set))];
    }

    public Fraction WorstError(Precondition set, int length) =>
        Vertices(set).Max(vertex => Orders(length).Max(order => Run(vertex, order).Error));

    public Fraction[] Point(IReadOnlyList<StateProbability> witness) => [.. Enumerable.Range(1, Size)
        .Select(value => witness.SingleOrDefault(part => part.State.Values[0] == value)?.Exact ?? Fraction.Zero)];

    private static Fraction Dot(Fraction[] left, Fraction[] right) =>
        left.Zip(right).Aggregate(Fraction.Zero, (sum, pair) => sum + (pair.First * pair.Second));

    // Expands along the first row.
    private static Fraction Determinant(Fraction[][] matrix) => matrix.Length == 0 ? Fraction.One : Dot(matrix[0], Cofactors(matrix[1..]));

    private static Fraction[] Cofactors(Fraction[][] rest) => [.. Enumerable.Range(0, rest.Length + 1).Select(column =>
        (column % 2 == 0 ? 1 : -1) * Determinant([.. rest.Select(row => row.Where((_, i) => i != column).ToArray())]))];

    // The cofactors are at right angles to every plane.
    private static Fraction[]? Solve(Fraction[][] planes) =>
        Cofactors(planes) is var direction && direction.Aggregate((sum, entry) => sum + entry) is { IsZero: false } total
            ? [.. direction.Select(entry => entry / total)]
            : null;

    private Fraction[] Unit(int state) => [.. Enumerable.Range(0, Size).Select(other => new Fraction(other == state ? 1 : 0))];

    private Fraction[] Row(Constraint constraint) =>
        [.. Enumerable.Range(0, Size).Select(state => constraint.Weights[state] - constraint.Bound)];

    private Fraction[] RandomRow()
    {
        int[] counts = [.. Enumerable.Range(0, Size).Select(_ => random.Next(3) == 0 ? 0 : random.Next(12)), random.Next(3)];
        counts[^1] += counts.Sum() == 0 ? 1 : 0;
        return [.. counts.Select(count => new Fraction(count, counts.Sum()))];
    }
}
