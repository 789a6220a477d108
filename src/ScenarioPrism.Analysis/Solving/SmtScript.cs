using System.Globalization;
using System.Numerics;
using System.Text;
using ScenarioPrism.Summaries;

namespace ScenarioPrism.Analysis;

/// <summary>Writes an obligation in SMT-LIB: is there a distribution in the region with x·objective above zero?</summary>
internal static class SmtScript
{
    public const string Logic = "(set-logic QF_LRA)\n";

    /// <summary>A whole file, which states the answer that was found.</summary>
    public static string File(string name, Region region, ExactVector objective, Decision decision)
    {
        string status = decision switch
        {
            Decision.Proved => "unsat",
            Decision.Refuted => "sat",
            _ => "unknown",
        };
        string meaning = name.EndsWith(Prover.Nonempty, StringComparison.Ordinal)
            ? "sat means that some distribution meets the constraints"
            : "unsat means that the obligation holds, and a model is a start distribution that breaks it";
        string variables = region.Columns == region.ColumnOf.Length
            ? "the probability of a boundary state, in order"
            : "the probability of a group of states that the constraints do not tell apart";
        return $"; ScenarioPrism obligation {name}: {meaning}.\n; Each x is {variables}. Each inequality is scaled to whole numbers.\n"
            + $"(set-info :smt-lib-version 2.6)\n{Logic}(set-info :status {status})\n{Problem(region, objective)}(exit)\n";
    }

    public static string Problem(Region region, ExactVector objective)
    {
        string[] masses = [.. Enumerable.Range(0, region.Columns).Select(column => $"x{column.ToText()}")];
        var text = new StringBuilder();
        foreach (string mass in masses)
        {
            text.Append("(declare-fun ").Append(mass).Append(" () Real)\n(assert (>= ").Append(mass).Append(" 0))\n");
        }

        text.Append("(assert (= ").Append(Sum(masses)).Append(" 1))\n");
        foreach (ExactVector row in region.Rows)
        {
            text.Append("(assert (<= ").Append(Product(row, masses)).Append(" 0))\n");
        }

        return text.Append("(assert (> ").Append(Product(objective, masses)).Append(" 0))\n(check-sat)\n").ToString();
    }

    private static string Product(ExactVector row, string[] masses) =>
        Sum([.. row.Numerators.Zip(masses).Where(term => !term.First.IsZero).Select(term => $"(* {Numeral(term.First)} {term.Second})")]);

    // The standard has no negative numerals, and no sum of fewer than two terms.
    private static string Numeral(BigInteger value) =>
        value.Sign < 0 ? $"(- {Numeral(-value)})" : value.ToString(CultureInfo.InvariantCulture);

    private static string Sum(string[] terms) => terms.Length switch
    {
        0 => "0",
        1 => terms[0],
        _ => $"(+ {string.Join(' ', terms)})",
    };
}
