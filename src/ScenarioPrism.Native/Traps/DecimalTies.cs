using ScenarioPrism.Language;
using ScenarioPrism.Studies;
using ScenarioPrism.Summaries;

namespace ScenarioPrism.Native.Models;

/// <summary>
/// In doubles x * 0.1 &lt;= 0.3 is false at x = 3. So a model that has such a test is solved again, with its decisions made in rationals.
/// </summary>
internal static class DecimalTies
{
    // A constant probability this small, and not written so, may be all that rounding left of a 0.
    private const double Residue = 1e-9;

    /// <summary>The first test, value or probability that doubles might get wrong; null if there is none.</summary>
    public static Expr? FirstSuspect(StudyModel model) => model.Model.Commands
        .SelectMany(command => command.Updates
            .SelectMany(update =>
                update.Assignments.Select(set => set.Value).Append(update.Probability).Append(update.Upper ?? update.Probability))
            .Prepend(command.Guard))
        .Concat([model.Exit, model.Error])
        .FirstOrDefault(expr => HasInexactDecision(expr) || (expr.Type == DataType.Double && MayCancel(expr)));

    /// <summary>The warning, if a scenario differs with PRISM's decisions and with exact ones.</summary>
    /// <param name="suspect">Where the warning points.</param>
    /// <param name="inDoubles">The scenario with PRISM's decisions.</param>
    /// <param name="decidedExactly">The other; null if the model is then at fault.</param>
    public static StudyWarning[] Compare(Expr suspect, Scenario inDoubles, Scenario? decidedExactly)
    {
        int size = inDoubles.Size;
        double[] marks = [.. Enumerable.Range(0, size).Select(state => 1 + (state * Math.PI % 1))];
        bool Agrees(double[] values, double error) => Agree(decidedExactly.Backup(values, error), inDoubles.Backup(values, error));
        return decidedExactly is not null && Agrees(marks, 0) && Agrees(new double[size], 1) ? [] :
        [
            new StudyWarning(
                WarningCode.DecimalTie,
                suspect.At,
                "rounding decides something here or further on: the model behaves differently with its decimals as doubles, "
                + "as in PRISM, and as the fractions that they spell",
                "multiply its tests out to whole numbers, as x <= 3 for x * 0.1 <= 0.3, or use --exact for the fractions"),
        ];
    }

    /// <summary>Whether numbers that are not negative are the same but for rounding.</summary>
    public static bool Agree(ReadOnlySpan<double> a, ReadOnlySpan<double> b) =>
        a.ToArray().Zip(b.ToArray()).All(pair => Math.Abs(pair.First - pair.Second) <= Tolerances.Row * Math.Max(pair.First, pair.Second));

    private static bool MayCancel(Expr probability) => probability is not Expr.Literal
        && probability.Constant is not { Number: > Residue }
        && probability.Nodes().Any(node => node is Expr.Operation { Type: DataType.Double, Operators: { Count: > 1 } operators }
            && operators.Contains(Operator.Subtract));

    // One division of two ints is rounded correctly, so its floor is exact.
    private static bool HasInexactDecision(Expr expr) => expr.DecidesOnDoubles && expr.Nodes().Any(node =>
        node.Type != DataType.Double && node.Children.Any(child => child.Type == DataType.Double)
        && node is not Expr.Call { Children: [Expr.Operation { Children: [{ Type: DataType.Int }, { Type: DataType.Int }] }] });
}
