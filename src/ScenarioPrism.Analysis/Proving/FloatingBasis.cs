using System.Runtime.InteropServices;
using Fractions;
using ScenarioPrism.Summaries;

namespace ScenarioPrism.Analysis;

/// <summary>Vectors computed in doubles, which never needs A and so works at any size.</summary>
internal sealed class FloatingBasis(Composer composer, WorkContext work) : Basis
{
    private Tuple<string, Frontier<StateValues>>? lastSearch;

    public override Arithmetic Arithmetic => Arithmetic.Floating;

    public override FloatingBasis InDoubles => this;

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
            Frontier<FloatVector> found = Search(withErrors: true, work.Limits[Limit.Steps])
                .Through(sequence, new FloatVector(new double[composer.Size]));
            lastSearch = search = new(sequence.ToString(), found.Widened());
        }

        return search.Item2;
    }

    public override Frontier<StateValues> After(Sequence sequence, Constraint inequality, Fraction lean)
    {
        double[] levels = [.. inequality.Weights.Levels.Select(level => (level - inequality.Bound).ToNearest())];
        double[] row = Array.ConvertAll(inequality.Weights.LevelOfState, level => levels[level]);
        double share = lean.ToNearest();
        foreach (ErrorTerm term in inequality.Errors)
        {
            double factor = term.Factor.ToNearest();
            row = [.. row.Zip(composer.Errors(term.Sequence), (weight, error) => weight + (factor * error))];
        }

        var values = new FloatVector(Array.ConvertAll(row, weight => weight + (share * Math.Abs(weight))));
        return Search(withErrors: false, work.Limits[Limit.Steps]).Through(sequence, values).Widened();
    }

    public OrderSearch<FloatVector> Search(bool withErrors, double budget) =>
        new((part, values) => new(composer.Pull(part, values.Values, withErrors)), composer.Cost, budget, work);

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
