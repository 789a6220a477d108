using Fractions;
using ScenarioPrism.Certificates;
using ScenarioPrism.Summaries;

namespace ScenarioPrism.Analysis.Tests;

/// <summary>Short ways to write scenarios and questions.</summary>
internal static class Make
{
    /// <summary>The paper's worked example. Each row is A's, then b.</summary>
    public static Scenario TwoState => Given("0.6 0.2 0.2", "0.2 0.7 0.1");

    public static Precondition Spread => Set(AtMost("0.7", "1 0"), AtMost("0.7", "0 1"));

    public static Fraction Number(string text) =>
        Rationals.TryParseDecimal(text, out Fraction value) ? value : throw new FormatException(text);

    public static Fraction[] Numbers(string text) => [.. text.Split(' ').Select(Number)];

    public static ExactSummary Exact(IReadOnlyList<Fraction[]> rows) =>
        ExactSummary.Of([.. rows.SelectMany(row => row[..^1])], [.. rows.Select(row => row[^1])]);

    public static Scenario Given(params string[] rows) => new GivenScenario(Exact([.. rows.Select(Numbers)]));

    /// <summary>The same scenario with no exact summary at hand, from an engine that is accurate to ten digits.</summary>
    public static Scenario InDoubles(Scenario scenario) => new Computed(scenario.Summarize());

    public static ScenarioSet Scenarios(params Scenario[] scenarios) => new(
        new StateSpace(new StateCoding([new Variable("s", 1, scenarios[0].Size)], default)),
        scenarios.Index().ToDictionary(pair => $"{(char)('a' + pair.Index)}", pair => pair.Item));

    /// <summary>An analyzer whose scenarios are called a, b, c and so on.</summary>
    public static Analyzer Over(params Scenario[] scenarios) => new(Scenarios(scenarios), new(), WorkContext.Default);

    public static Sequence One(string name) => new Sequence.Single(name);

    public static Sequence Row(params Sequence[] parts) => new Sequence.Row(parts);

    public static Sequence Times(this Sequence body, int count) => new Sequence.Repeat(body, count);

    public static Sequence Any(params string[] names) => new Sequence.Choice([.. names.Select(One)]);

    public static Constraint AtMost(Fraction bound, Fraction[] weights) =>
        new($"[{string.Join(' ', weights)}] <= {bound}", new([.. Enumerable.Range(0, weights.Length)], weights), [], false, bound);

    public static Constraint AtMost(string bound, string weights) => AtMost(Number(bound), Numbers(weights));

    public static Constraint ErrorAtMost(string bound, Sequence sequence, int size) =>
        new($"Error({sequence}) <= {bound}", new(new int[size], [Fraction.Zero]), [new(Fraction.One, sequence)], false, Number(bound));

    public static Precondition Set(params Constraint[] constraints) =>
        new(string.Join(", ", constraints.Select(part => part.Text)), constraints);

    public static Triple Claim(Precondition pre, Sequence sequence, Precondition post, string epsilon) =>
        new(pre, $"{sequence}", sequence, post, Number(epsilon));

    public static ForwardResult Forward(this Analyzer analyzer, Sequence sequence, Precondition? pre = null, string? atMost = null) =>
        analyzer.Forward(new(sequence.ToString(), sequence, pre ?? Precondition.True, atMost is null ? null : Number(atMost)));

    public static AccelerateQuestion Choose(AccelerationMethod method, string names, params int[] counts) =>
        new([.. names.Split(' ').Select(name => (name, One(name)))], method, counts);

    /// <summary>Asserts that a result holds and that the checker accepts its certificate, and returns the claim.</summary>
    public static string Proved(AnalysisResult result)
    {
        Assert.True(result.Verdict == Verdict.Holds, $"{result.Verdict}: {result.Reason}");
        CheckResult check = CertificateChecker.Check(Certificate.Parse(result.Certificate!));
        Assert.Null(check.FailingStep);
        return check.Claim;
    }

    private sealed class Computed(Summary summary) : Scenario
    {
        public override int Size => summary.Size;

        public override double Accuracy => 2e-11;

        public override Lazy<StepModel> Steps { get; } = new(() => StepModel.Of(summary, 2e-11, fallsShort: false));

        public override Summary Summarize() => summary;

        public override ExactSummary? SummarizeExactly(bool required) => required ? ExactSummary.Of(summary) : null;
    }
}
