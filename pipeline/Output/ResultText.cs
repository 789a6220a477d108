using System.Text;

namespace ScenarioPrism.Pipeline;

/// <summary>Results for the terminal. Long lists are cut, and say so; <c>--json</c> has everything.</summary>
internal sealed class ResultText
{
    private const int MostStates = 60;
    private const int MostMoves = 4;
    private const int MostLines = 8;

    private readonly StringBuilder text = new();

    public static string Of(Session session, IReadOnlyList<AnalysisResult> results)
    {
        var page = new ResultText();
        string states = Numbers.Count(session.States.Count, "boundary state");
        page.Line($"{Palette.Bold(session.Study.Name)}: {states}, {session.Options.Engine.Word()} engine");
        for (int i = 0; i < results.Count; i++)
        {
            page.Line("");
            if (results[i] is ForwardResult first)
            {
                List<ForwardResult> table = [first];
                while (i + 1 < results.Count && results[i + 1] is ForwardResult next
                    && (next.AtMost, next.Confidence, next.IsAdaptive) == (first.AtMost, first.Confidence, first.IsAdaptive))
                {
                    table.Add((ForwardResult)results[++i]);
                }

                page.Forward(table, session.Options.Exact);
            }
            else
            {
                page.Other(results[i]);
            }
        }

        if (results.Any(result => result is { IsAdaptive: false } and not AccelerateResult && ResultRow.Of(result).Sequence.Contains('|')))
        {
            page.Line("\nThe order of each '|' is fixed in advance: conditions that react to the system's state are not covered.");
        }

        if (results.Any(result => result.RestsOnRounded))
        {
            page.Line("\nSome results rest on rounded summaries, and so are not proved.");
        }

        return page.text.ToString();
    }

    private static string Coloured(Verdict verdict) => Palette.Of(verdict, verdict.Word());

    private static string Cell(ForwardResult result, bool exact) => result.Error is not double error
        ? Coloured(result.Verdict)
            + (result is { LowerBound: double low, UpperBound: double high } ? $" ({Numbers.Short(low)} to {Numbers.Bound(high)})" : "")
        : Numbers.Short(error, exact ? result.ExactError : null)
            + (result.Upper is double upper ? $" (<= {Numbers.Bound(upper)})" : "")
            + (result.IsClaim ? $" {Coloured(result.Verdict)}" : "");

    // Runs of one scenario are written as powers.
    private static string Order(IReadOnlyList<string> order)
    {
        List<string> runs = [];
        for (int start = 0, end = 1; start < order.Count; end++)
        {
            if (end == order.Count || order[end] != order[start])
            {
                runs.Add(end - start == 1 ? order[start] : $"{order[start]}^{(end - start).ToText()}");
                start = end;
            }
        }

        return string.Join(';', runs.Take(MostStates)) + (runs.Count > MostStates ? ";..." : "");
    }

    private void Line(string line) => text.Append(line).Append('\n');

    private void More(int all, int shown, string noun)
    {
        if (all > shown)
        {
            Line($"  ... and {Numbers.Count(all - shown, $"more {noun}")}; --json lists all");
        }
    }

    private void Forward(List<ForwardResult> results, bool exact)
    {
        ForwardResult first = results[0];
        Line($"{Palette.Bold("forward")}: the worst error probability"
            + (first.IsAdaptive ? ", with each | picked on seeing the state" : "")
            + (first.Confidence is double level ? $" (and its bound at {Numbers.Level(level)} confidence)" : "")
            + (first.AtMost is { } bound ? $", claimed to be at most {Numbers.Bound(bound)}" : ""));
        List<string> columns = [.. results.Select(result => result.Precondition).Distinct()];
        string CellAt(IEnumerable<ForwardResult> row, string column) =>
            row.FirstOrDefault(result => result.Precondition == column) is { } cell ? Cell(cell, exact) : "";
        text.Append(TextTable.Of(["sequence", .. columns], results.GroupBy(result => result.Sequence).Select(row => (string[])
            [row.Key, .. columns.Select(column => CellAt(row, column))])));
        foreach (ForwardResult result in results)
        {
            bool showsWitness = results.Count == 1 || result.Verdict == Verdict.Fails;
            if (results.Count > 1 && (showsWitness || result.Reason is not null || result.Order is not null))
            {
                Line($"  {result.Sequence} from {result.Precondition}:");
            }

            Details(result, showsWitness ? result.Witness : null, result.Order, results.Count > 1 ? "    " : "  ");
        }
    }

    private void Other(AnalysisResult result)
    {
        switch (result)
        {
            case BackwardResult backward:
                Backward(backward);
                break;
            case AssertResult assert:
                Line($"{Palette.Bold("assert")} {Triple(assert)}");
                Details(assert, assert.Witness, assert.Order);
                break;
            case ChainResult chain:
                Line($"{Palette.Bold("chain")} with an error of at most {Numbers.Bound(chain.Epsilon)}: {Judged(chain)}");
                chain.Links.ToList().ForEach(link => Line($"  {Triple(link)}"));
                Details(chain, chain.Witness, null);
                break;
            case AccelerateResult accelerate:
                Accelerate(accelerate);
                break;
            case SensitivityResult sensitivity:
                Line($"{Palette.Bold("sensitivity")} of {sensitivity.Sequence} from {sensitivity.Precondition}");
                Details(sensitivity, null, null);
                Scores("retrain on", "error caused", sensitivity.Retrain);
                Scores("collect data on", "bound widened by", sensitivity.Collect);
                break;
        }
    }

    private static string Judged(AnalysisResult result) =>
        $"{Coloured(result.Verdict)} ({(result.Arithmetic == Arithmetic.Exact ? "exact" : "for the floating-point summaries")}"
        + $"{(result.IsAdaptive ? ", adaptive" : "")})";

    private static string Triple(AssertResult result) =>
        $"{{{result.Precondition}}} {result.Sequence} {{{result.Postcondition}}} {{{Numbers.Bound(result.Epsilon)}}}: {Judged(result)}";

    private void Details(
        AnalysisResult result, IReadOnlyList<StateProbability>? witness, IReadOnlyList<string>? order, string indent = "  ")
    {
        if (result.Reason is string reason)
        {
            Line(indent + reason);
        }

        if (order is not null)
        {
            Line($"{indent}worst order: {Order(order)}");
        }

        if (witness is not null)
        {
            IEnumerable<string> parts = witness.Take(MostLines).Select(part => $"{Numbers.Short(part.Probability)} on {part.State}");
            Line($"{indent}witness: {string.Join(", ", parts)}");
            More(witness.Count, MostLines, "state");
            foreach (AdversaryMove move in result.Adversary?.Take(MostMoves) ?? [])
            {
                Line($"{indent}adversary: at {move.Place}, in {move.State}, it picks {move.Choice}");
            }

            More(result.Adversary?.Count ?? 0, MostMoves, "move");
        }
    }

    private void Backward(BackwardResult result)
    {
        Line($"{Palette.Bold("backward")} {result.Sequence}: the error probability from each state");
        Details(result, null, null);
        int shown = result.Errors.Count <= MostStates ? result.Errors.Count : MostLines;
        bool onlyBounded = result.Verdict == Verdict.Unknown;
        List<HashSet<string>> safe =
            [.. result.Safe.Select(level => level.States.Take(shown).Select(state => state.ToString()).ToHashSet())];
        text.Append(TextTable.Of(
            ["state", onlyBounded ? "at most" : "error", .. result.Safe.Select(level => $"<= {Numbers.Short(level.Epsilon)}")],
            result.States.Take(shown).Select((state, i) => (string[])
            [
                state.ToString(), onlyBounded ? Numbers.Bound(result.Errors[i]) : Numbers.Short(result.Errors[i]),
                .. safe.Select(states => states.Contains(state.ToString()) ? "yes" : "-"),
            ])));
        More(result.Errors.Count, shown, "state");
        foreach (SafeStates level in result.Safe)
        {
            string share = $"{level.States.Count.ToText()} of {Numbers.Count(result.States.Count, "state")}";
            Line($"  within {Numbers.Short(level.Epsilon)}: {share}");
        }
    }

    private void Accelerate(AccelerateResult result)
    {
        Line($"{Palette.Bold("accelerate")} {string.Join(" | ", result.Choices)} by {result.Chosen.Word()}: {Judged(result)}");
        Details(result, result.Witness, null);
        if (result.Theorem is string theorem)
        {
            Line($"  {theorem}");
        }

        foreach (string constraint in result.Invariant.Take(MostLines))
        {
            Line($"  invariant: {(constraint.Length > 150 ? $"{constraint[..100]} ... {constraint[^40..]}" : constraint)}");
        }

        More(result.Invariant.Count, MostLines, "constraint");
        if (result.Grid is { } grid)
        {
            IEnumerable<int> starts = Enumerable.Range(0, grid.Count).Where(i => i == 0 || grid[i].Verdict != grid[i - 1].Verdict);
            Line("  grid: " + string.Join(", ", starts.Zip(starts.Skip(1).Append(grid.Count), (start, end) =>
                $"{Coloured(grid[start].Verdict)} at {Numbers.Short(grid[start].Epsilon)}"
                + (end - start > 1 ? $" to {Numbers.Short(grid[end - 1].Epsilon)}" : ""))));
        }

        if (result.Bounds.Count > 0)
        {
            text.Append(TextTable.Of(["k", "proved bound", "true worst case"], result.Bounds.Take(MostStates).Select(bound => (string[])
                [bound.K.ToText(), Numbers.Bound(bound.Bound), bound.Worst is double worst ? Numbers.Short(worst) : "unknown"])));
            More(result.Bounds.Count, MostStates, "count");
        }
    }

    private void Scores(string action, string meaning, IReadOnlyList<StateScore> scores)
    {
        const int Shown = 5;
        if (scores.Count > 0)
        {
            string[] header = [action, "condition", meaning, "samples", scores[0].Estimates.Count > 0 ? "mostly seen as" : ""];
            text.Append(TextTable.Of(header, scores.Take(Shown).Select(score => (string[])
            [
                score.State.ToString(), score.Condition, Numbers.Short(score.Score), Csv.Number(score.Samples),
                score.Estimates is [EstimateScore top, ..] ? top.Estimate.ToString() : "",
            ])));
            More(scores.Count, Shown, "state");
        }
    }
}
