using Fractions;
using OxyPlot;
using ScenarioPrism.Analysis;

namespace ScenarioPrism.Pipeline.Reporting;

/// <summary>Each <c>assert</c>, <c>chain</c> and <c>accelerate</c>, with what supports or breaks it.</summary>
internal sealed class ProofSection(ReportFolder folder)
{
    private const int MostConstraints = 20;
    private const int LongestConstraint = 400;
    private const int CurveSteps = 100;

    public List<Fields> Of(IReadOnlyList<AnalysisResult> results) => [.. results.Select(One).OfType<Fields>()];

    private static Fields Common(AnalysisResult result, Phrase title, IReadOnlyList<StateProbability>? witness) => new()
    {
        ["title"] = title,
        ["verdict"] = result.Verdict.Word(),
        ["arithmetic"] = result.RestsOnRounded ? "rounded" : result.Arithmetic.Word(),
        ["reason"] = result.Reason,
        ["witness"] = Words.Distribution(witness),
        ["has_certificate"] = result.Certificate is not null,
        ["order"] = Words.Order((result as AssertResult)?.Order),
        ["adaptive"] = result.IsAdaptive,
        ["adversary"] = Words.Moves(result.Adversary),
        ["theorem"] = result is AccelerateResult { Verdict: Verdict.Holds } proved ? proved.Theorem : null,
        ["invariant"] = null,
        ["figure"] = null,
        ["table"] = null,
        ["grid"] = null,
    };

    private static Drawing Curves(AccelerateResult result, Fraction epsilon, Fraction scale)
    {
        CountBound[] known = [.. result.Bounds.OrderBy(bound => bound.K)];
        (double first, double last) = (known[0].K, known[^1].K);

        // Evenly spaced on either kind of axis; more would not show.
        IEnumerable<int> counts = Enumerable.Range(0, CurveSteps + 1).Select(step => (double)step / CurveSteps)
            .Select(share => last > 200 * first && first > 0 ? first * Math.Pow(last / first, share) : first + (share * (last - first)))
            .Select(k => (int)Math.Round(k));
        string bound = result.Verdict == Verdict.Holds ? "proved bound" : "bound, not proved";
        return CurvePlot.Draw(
            string.Join(" | ", result.Choices),
            "k, the number of rounds",
            [
                new(bound, 1, [.. counts.Distinct().Select(k => ((double)k, (double?)Rounding.Bound(epsilon, scale, k)))], LineStyle.Dash),
                new("true worst case", 0, [.. known.Select(each => ((double)each.K, each.Worst))], LineStyle.None),
            ]);
    }

    private Fields? One(AnalysisResult result) => result switch
    {
        AssertResult assert => Common(assert, $"Claim: {Answers.Statement(assert)}", assert.Witness),
        ChainResult chain => Chain(chain),
        AccelerateResult accelerate => Accelerate(accelerate),
        _ => null,
    };

    private Fields Chain(ChainResult result)
    {
        Fields fields =
            Common(result, $"Claim: a chain that fails with probability at most {Numbers.Bound(result.Epsilon)}", result.Witness);
        string[] header = ["from", "sequence", "ends in", "ε", "verdict"];
        fields["table"] = folder.Table(Topic.Chain, $"The links", header, result.Links.Select(link => (Cell[])
        [
            Cell.Code(link.Precondition), Cell.Code(link.Sequence), Cell.Code(link.Postcondition), Cell.Number(Numbers.Bound(link.Epsilon)),
            new Cell("") { Verdict = link.Verdict.Word() },
        ]));
        return fields;
    }

    private Fields Accelerate(AccelerateResult result)
    {
        string choices = string.Join(" | ", result.Choices);
        Fields fields =
            Common(result, $"Any number of rounds of {choices:code}, by the method {result.Chosen.Word():code}", result.Witness);
        fields["invariant"] = result.Invariant.Count == 0 ? null : new Fields
        {
            ["count"] = result.Invariant.Count,
            ["lines"] = result.Invariant.Take(MostConstraints)
                .Select(line => line.Length > LongestConstraint ? $"{line[..LongestConstraint]}…" : line),
        };
        if (result is { Epsilon: Fraction epsilon, Scale: Fraction scale, Bounds.Count: > 1 })
        {
            fields["figure"] = folder.Figure(
                Topic.Accelerate,
                Curves(result, epsilon, scale),
                $"The bound for {choices:code} against the true worst case at each k that was asked about.");
        }

        fields["table"] = folder.Table(
            Topic.Accelerate,
            $"The error after k rounds of {choices:code}",
            ["k", result.Verdict == Verdict.Holds ? "proved bound" : "bound, not proved", "true worst case"],
            result.Bounds.Select(bound => (Cell[])
            [
                Cell.Number(bound.K), Cell.Number(Numbers.Bound(bound.Bound)),
                Cell.Number(bound.Worst is double worst ? Numbers.Short(worst) : "unknown"),
            ]),
            most: 24);
        fields["grid"] = folder.Table(
            Topic.Accelerate,
            $"The search for an invariant",
            ["verdict", "at ε"],
            (result.Grid ?? []).GroupBy(point => point.Verdict).Select(group => (Cell[])
                [new Cell("") { Verdict = group.Key.Word() }, new(Stretches(result.Grid!, group.Key))]));
        return fields;
    }

    private static string Stretches(IReadOnlyList<GridVerdict> grid, Verdict verdict)
    {
        // Along a stretch, a point's place in the grid and its place among those of its verdict rise together.
        string[] stretches = [.. grid.Index().Where(point => point.Item.Verdict == verdict).Index()
            .GroupBy(point => point.Item.Index - point.Index, point => Numbers.Short(point.Item.Item.Epsilon))
            .Select(stretch => stretch.Count() == 1 ? stretch.First() : $"{stretch.First()} to {stretch.Last()}")];
        return Words.Some(stretches, stretch => stretch);
    }
}
