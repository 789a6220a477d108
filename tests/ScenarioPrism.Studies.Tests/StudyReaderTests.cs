using System.Text;
using Fractions;
using ScenarioPrism.Studies;

namespace ScenarioPrism.Tests;

public class StudyReaderTests
{
    [Fact]
    public void Decimals_are_exact_and_YAML_words_stay_names()
    {
        Study study = Read(Samples.Cart.With("  miss: 0.1", "  miss: 0.1\n  no: 0.1 + 0.2\n  null: floor(0.29 * 100)\n  on: no = 0.3"));

        Assert.Equal(
            ["steps=2", "miss=0.1", "no=0.3", "null=29", "on=true"],
            study.Constants.Select(constant => $"{constant.Name}={constant.Value}"));
    }

    [Fact]
    public void A_conditions_constant_hides_the_global_one_and_may_read_it()
    {
        StudyDocument document = Parse(Samples.Cart.With("{miss: 0.5}", "{miss: 3 * miss}"));

        Assert.Equal(["0.1", "0.3"], Misses(document.Bind()));
        Assert.Equal(["0.2", "0.6"], Misses(document.Bind(new Dictionary<string, string> { ["miss"] = "1/5" })));
        Assert.Equal(["0.1", "0.7"], Misses(document.Bind(new Dictionary<string, string> { ["night.miss"] = "0.7" })));
    }

    [Fact]
    public void An_override_that_would_change_nothing_is_refused()
    {
        var fault = Assert.Throws<InputException>(() => Parse(Samples.Cart).Bind(new Dictionary<string, string> { ["day.miss"] = "0.3" }));

        Assert.Contains("no constant 'day.miss'", fault.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("day;night^2|night", "Choice", "day;night^2|night")]
    [InlineData("(day | night) ^ steps ; day", "Row", "(day|night)^2;day")]
    [InlineData("((day;night))^1e9", "Repeat", "(day;night)^1000000000")]
    public void Powers_bind_tightest_then_rows_then_choices(string text, string outermost, string expected)
    {
        Sequence sequence = Read(Samples.Cart).Questions.ReadSequence(TextNode.Of("test", text)).Sequence;

        Assert.Equal((outermost, expected), (sequence.GetType().Name, sequence.ToString()));
    }

    [Fact]
    public void A_constraint_is_brought_to_one_side_with_exact_factors()
    {
        Study study = Read(Samples.Cart.With("P(x > 0) <= 0.2", "2 * (P(x = 1) - 0.1) - E(x) / 3 >= miss - Error(day;night)"));

        ConstraintSpec constraint = Assert.Single(((Analysis.ForwardSpec)study.Analyses[0]).Preconditions[0].Constraints);
        Assert.Equal([new Fraction(-2), new Fraction(1, 3)], constraint.Means.Select(term => term.Factor));
        Assert.Equal((Fraction.MinusOne, "day;night"), (constraint.Errors[0].Factor, constraint.Errors[0].Sequence.ToString()));
        Assert.Equal((new Fraction(-3, 10), false), (constraint.Bound, constraint.IsEquality));
    }

    [Fact]
    public void A_range_does_not_drift()
    {
        SweepAxis axis = Assert.Single(Read(Samples.Cart + "sweep: {miss: ['0:0.1:0.35', 1/3, '3:-1:2']}").Sweep.Axes());

        Assert.Equal(["0", "0.1", "0.2", "0.3", "1/3", "3", "2"], axis.Values);
    }

    [Theory]
    [InlineData("utf-8", true, "\r\n")]
    [InlineData("utf-16", true, "\r\n")]
    [InlineData("utf-16BE", false, "\n")]
    [InlineData("iso-8859-1", false, "\r")]
    public void A_study_reads_the_same_however_it_was_saved(string name, bool withMark, string lineEnd)
    {
        using var scratch = new Scratch();
        var encoding = Encoding.GetEncoding(name);
        byte[] text = encoding.GetBytes(Samples.Cart.With("name: cart", "name: Straße").ReplaceLineEndings(lineEnd));

        Study study =
            StudyDocument.Load(
                Analyses.Kinds, scratch.Write("study.yaml", [.. withMark ? encoding.GetPreamble() : [], .. text]), Limits.Default).Bind();

        Assert.Equal(("Straße", 2), (study.Name, study.Scenarios.Count));
    }

    private static StudyDocument Parse(string text) => StudyDocument.Parse(Analyses.Kinds, "study.yaml", text, Limits.Default);

    private static Study Read(string text) => Parse(text).Bind();

    private static IEnumerable<string> Misses(Study study) => study.Conditions.Select(condition =>
        ((PerceptionSpec.ByRules)condition.Perception).Rules.Rules[0].Branches[0].Probability.Constant!.Value.ToString());
}
