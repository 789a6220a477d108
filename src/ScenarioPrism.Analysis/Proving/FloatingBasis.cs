using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using Fractions;
using ScenarioPrism.Summaries;

namespace ScenarioPrism.Analysis;

/// <summary>Vectors computed in doubles, which never needs A and so works at any size.</summary>
internal sealed class FloatingBasis(Composer composer, WorkContext work) : Basis
{
    private readonly ConcurrentDictionary<string, double[]> canFail = new();
    private Tuple<string, Frontier<StateValues>>? lastSearch;

    public override Arithmetic Arithmetic => Arithmetic.Floating;

    public override FloatingBasis InDoubles => this;

    public override FloatingBasis Source => this;

    public Composer Composer => composer;

    public override Frontier<StateValues> Errors(Sequence sequence)
    {
        if (!sequence.HasChoice)
        {
            return new([new(new FloatVector(composer.Errors(sequence)), Order.Empty.After(sequence))]);
        }

        // Questions come sequence by sequence, so the last search is the one worth keeping.
        Tuple<string, Frontier<StateValues>>? search = lastSearch;
        if (search?.Item1 != sequence.ToString())
        {
            Frontier<FloatVector> found = Search(sequence, withErrors: true)
                .Through(sequence, new FloatVector(new double[composer.Size]));
            lastSearch = search = new(sequence.ToString(), found.Widened());
        }

        return search.Item2;
    }

    public override Frontier<StateValues> After(Sequence sequence, Constraint inequality, Fraction lean)
    {
        double share = lean.ToNearest();
        var values = new FloatVector(Array.ConvertAll(RowOf(inequality), weight => Roundoff.Moved(weight, share)));
        return Search(sequence, withErrors: false).Through(sequence, values).Widened();
    }

    /// <summary>The row of an inequality, rounded up.</summary>
    public double[] RowOf(Constraint inequality)
    {
        double[] levels = [.. inequality.Weights.Levels.Select(level => (level - inequality.Bound).ToAbove())];
        double[] row = Array.ConvertAll(inequality.Weights.LevelOfState, level => levels[level]);
        foreach (ErrorTerm term in inequality.Errors)
        {
            double factor = term.Factor.ToNearest();
            row = [.. row.Zip(
                composer.Errors(term.Sequence), (weight, error) =>
                    Roundoff.Moved(weight + Roundoff.Moved(factor * error, Roundoff.Of(4)), Roundoff.Of(2)))];
        }

        return row;
    }

    /// <summary>For each state, 0 if no run from it can fail, and else more.</summary>
    public double[] CanFail(Sequence sequence) => canFail.GetOrAdd(
        sequence.ToString(),
        _ => composer.Ceiling(sequence, new double[composer.Size], withErrors: true) ?? [.. Enumerable.Repeat(1.0, composer.Size)]);

    /// <summary>Whether a constraint could turn on an error that is too small for doubles, as <c>Error(a) &lt;= 0</c> can.</summary>
    public bool IsHiddenByUnderflow(Precondition set) => set.Constraints.Any(constraint => constraint.Errors.Any(term =>
        constraint.Weights.Levels.Any(level =>
            (level - constraint.Bound).Abs().ToNearest() <= Roundoff.Tiny * term.Factor.Abs().ToNearest())
        && composer.Errors(term.Sequence).Zip(CanFail(term.Sequence)).Any(state => state is ( < Roundoff.Tiny, > 0))));

    /// <summary>A search that may spend a share of the limit on steps.</summary>
    public OrderSearch<FloatVector> Search(Sequence sequence, bool withErrors, double share = 1) => new(
        (part, values) => new(composer.Backup(part, values.Values, withErrors)),
        composer.Cost,
        new Budget(work, sequence.At, $"the search for the worst order at '{sequence}'", work.Limits[Limit.Steps] * share),
        work);

    // Splits every column by a key, and returns the number of columns.
    private static int Split(int[] columnOf, Func<int, long> key)
    {
        var columns = new Dictionary<(int, long), int>();
        (int lastColumn, long lastKey, int lastResult) = (-1, 0, 0);
        for (int state = 0; state < columnOf.Length; state++)
        {
            // Neighbours mostly go the same way, which spares the lookup.
            long own = key(state);
            if (columnOf[state] != lastColumn || own != lastKey)
            {
                (lastColumn, lastKey) = (columnOf[state], own);
                ref int column = ref CollectionsMarshal.GetValueRefOrAddDefault(columns, (lastColumn, own), out bool known);
                lastResult = column = known ? column : columns.Count - 1;
            }

            columnOf[state] = lastResult;
        }

        return columns.Count;
    }

    protected override Region Build(Precondition precondition)
    {
        int[] columnOf = new int[composer.Size];
        int columns = Math.Min(1, composer.Size);
        foreach (Constraint constraint in precondition.Constraints)
        {
            columns = Split(columnOf, state => constraint.Weights.LevelOfState[state]);
        }

        foreach (double[] errors in precondition.Sequences.Select(composer.Errors))
        {
            columns = Split(columnOf, state => BitConverter.DoubleToInt64Bits(errors[state]));
        }

        int[] examples = new int[columns];
        for (int state = 0; state < columnOf.Length; state++)
        {
            examples[columnOf[state]] = state;
        }

        ExactVector ErrorsOf(Sequence sequence) => new FloatVector(composer.Errors(sequence)).At(examples);
        return new(columnOf, columns, [.. precondition.Inequalities.Select(inequality => RowOf(inequality, examples, ErrorsOf))]);
    }
}
