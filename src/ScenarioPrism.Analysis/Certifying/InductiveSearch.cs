using ScenarioPrism.Certificates;

namespace ScenarioPrism.Analysis;

/// <summary>
/// Finds the inductive vectors that a certificate needs for loops, by value iteration from above. Every iterate is inductive, so one
/// that is cut short is only less tight. The models have no end components, so the iterates converge to the true values.
/// </summary>
internal sealed class InductiveSearch(WorkContext work)
{
    // The share of the limit 'steps' for all the vectors of one certificate.
    private const double Share = 0.02;

    // Steps round outward twice as far as the checker's, so that its own rounding cannot undo them.
    private const double Caution = 2;

    private readonly Budget budget = new(work, default, "", work.Limits[Limit.Steps] * Share);

    public bool RanOut => budget.Left < 0;

    /// <summary>Gives a model a vector for these values of its end states and of an error.</summary>
    public void Supply(SparseModel model, double[] later, int error)
    {
        Stage stage = model.Stages[0];
        int[] moving = [.. Enumerable.Range(0, stage.RowOf.Length).Where(node => stage.Rows[stage.RowOf[node]].Length > 0)];
        double[] values = new double[stage.RowOf.Length];
        foreach ((int node, double value) in model.Ends.Zip(later))
        {
            values[node] = value;
        }

        // It starts from the most that each node can reach, since no iterate would ever come down to an exact 0.
        double Reachable(int node) =>
            stage.Rows[stage.RowOf[node]].Max(choice => choice.Max(to => to.Offset == Outcome.Error ? error : values[node + to.Offset]));
        Sweep(stage, moving, values, node => Math.Max(values[node], Reachable(node)));
        if (RanOut)
        {
            double top = later.Append(error).Append(0).Max();
            Array.ForEach(moving, node => values[node] = top);
        }

        double floor = SparseModel.FloorOf(values);
        Sweep(stage, moving, values, node => Math.Min(
            values[node], model.Bound(stage, node, values, error, floor, Caution) is var bound
                && bound < 0 ? Math.BitIncrement(bound) : bound));
        model.Inductive.Add(new(error, values));
    }

    private void Sweep(Stage stage, int[] moving, double[] values, Func<int, double> step)
    {
        for (bool hasMoved = true; hasMoved && !RanOut;)
        {
            budget.Note(Budget.CallCost + stage.Cost);
            hasMoved = false;
            foreach (int node in moving)
            {
                double next = step(node);
                (hasMoved, values[node]) = (hasMoved || next != values[node], next);
            }
        }
    }
}
