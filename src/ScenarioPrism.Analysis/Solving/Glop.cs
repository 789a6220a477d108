using Google.OrTools.LinearSolver;
using LinearSolver = Google.OrTools.LinearSolver.Solver;

namespace ScenarioPrism.Analysis;

/// <summary>What floating point takes to be the optimum. It proves nothing until it is checked.</summary>
/// <param name="Support">The columns with mass, heaviest first.</param>
/// <param name="Multipliers">The dual value of each row.</param>
internal sealed record LpSolution(int[] Support, double[] Multipliers);

/// <summary>OR-Tools' simplex on the distributions x with x·row ≤ 0 for every row. Each solve starts from the last one's basis.</summary>
internal sealed class Glop : IDisposable
{
    private readonly LinearSolver solver;
    private readonly Google.OrTools.LinearSolver.Variable[] masses;
    private readonly List<(Google.OrTools.LinearSolver.Constraint Row, double Size)> rows = [];

    public Glop(int columns, WorkContext work)
    {
        solver = Create();

        // Presolve would cost more than it saves on programs this small, and would lose the basis between solves.
        solver.SetSolverSpecificParametersAsString("use_preprocessing: false max_number_of_iterations: 20000");
        if (work.Timeout is TimeSpan timeout)
        {
            solver.SetTimeLimit((long)Math.Ceiling(timeout.TotalMilliseconds));
        }

        masses = solver.MakeNumVarArray(columns, 0, double.PositiveInfinity);
        Google.OrTools.LinearSolver.Constraint total = solver.MakeConstraint(1, 1);
        Array.ForEach(masses, mass => total.SetCoefficient(mass, 1));
    }

    /// <summary>
    /// Past so many rows, building the model costs more time and memory than its answer saves. A column weighs as 20 entries.
    /// </summary>
    public static double MostRows(int columns) => (2e6 / columns) - 20;

    public void Add(double[] row)
    {
        Google.OrTools.LinearSolver.Constraint added = solver.MakeConstraint(double.NegativeInfinity, 0);
        rows.Add((added, SetScaled(row, added.SetCoefficient)));
    }

    /// <summary>Takes a row out of the program, or puts it back.</summary>
    public void SetActive(int row, bool isActive) => rows[row].Row.SetUb(isActive ? 0 : double.PositiveInfinity);

    /// <summary>Null if the solver finds no distribution, or gives up.</summary>
    public LpSolution? Maximize(double[] objective)
    {
        Objective goal = solver.Objective();
        double size = SetScaled(objective, goal.SetCoefficient);
        goal.SetMaximization();
        if (solver.Solve() != LinearSolver.ResultStatus.OPTIMAL)
        {
            return null;
        }

        double[] point = Array.ConvertAll(masses, mass => mass.SolutionValue());
        return new(
            [.. Enumerable.Range(0, point.Length).Where(column => point[column] > 0).OrderByDescending(column => point[column])],
            [.. rows.Select(row => Math.Max(0, row.Row.DualValue()) * size / row.Size)]);
    }

    public void Dispose() => solver.Dispose();

    private static LinearSolver Create()
    {
        try
        {
            return new LinearSolver("", LinearSolver.OptimizationProblemType.GLOP_LINEAR_PROGRAMMING);
        }
        catch (Exception fault) when (fault is TypeInitializationException or DllNotFoundException)
        {
            throw new OutsideException(
                "OR-Tools' native library cannot be loaded", NativeLibraries.Remedy("install the package for this platform"), fault);
        }
    }

    // The solver's tolerances are absolute, so errors near 1e-15 would all look like zero unless the largest were made 1.
    private double SetScaled(double[] values, Action<Google.OrTools.LinearSolver.Variable, double> set)
    {
        double size = values.Max(Math.Abs) is double largest and > 0 ? largest : 1;
        for (int column = 0; column < values.Length; column++)
        {
            double scaled = values[column] / size;
            set(masses[column], Math.Abs(scaled) > 1e-25 ? scaled : 0);
        }

        return size;
    }
}
