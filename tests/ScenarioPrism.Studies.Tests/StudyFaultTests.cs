using ScenarioPrism.Studies;

namespace ScenarioPrism.Tests;

public class StudyFaultTests
{
    private const string Forward = "forward: {sequences: [day, day;night], preconditions: [home]}";

    [Theory]
    [InlineData("version: 1", "version: 2", "1:10", "reads version 1")]
    [InlineData("name: cart", "nmae: cart", "2:1", "did you mean 'name'")]
    [InlineData("  miss: 0.1", "  steps: 3", "5:3", "given twice, first on line 4")]
    [InlineData("  miss: 0.1", "  miss: 0.1\n  x: 1", "8:3", "already declared on line 6")]
    [InlineData("steps: 2", "steps: steps + 1", "4:10", "in terms of itself")]
    [InlineData("steps: 2", "steps: 1 / 0", "4:14", "division by zero")]
    [InlineData("steps: 2", "steps: 1e308 * 10", "4:10", "not a finite number")]
    [InlineData("steps: 2", "steps: 2.5", "29:34", "2.5 is not a count")]
    [InlineData("x: 0..2", "x: 2..0", "7:6", "is empty")]
    [InlineData("x: 0..2", "x: [0..2]", "7:6", "no brackets")]
    [InlineData("when: seen", "when: !seen", "13:11", "leading '!' for a tag")]
    [InlineData("when: seen", "when: x = 0", "13:11", "list a state variable under 'measured'")]
    [InlineData("when: seen", "when: seen ? true : false", "13:", "double quotes")]
    [InlineData("{push: -1}", "{push: seen ? 1 : 0}", "14:", "double quotes")]
    [InlineData("{push: -1}", "{push: min(1, 2)}", "14:24", "double quotes")]
    [InlineData("{push: -1}", "{push: 4 / 2}", "14:17", "For a division of whole numbers write floor(a / b)")]
    [InlineData("{push: -1}", "{x: 0}", "14:11", "not a control variable")]
    [InlineData("{push: -1}", "{}", "13:5", "leaves push with no value")]
    [InlineData("x + push)", "x + psuh)", "17:26", "did you mean 'push'")]
    [InlineData("error: x > 2", "error: >-\n  x > 2\n  | x == 7", "20:8", "single '='")]
    [InlineData("error: x > 2", "error: condition = dusk", "18:20", "condition 'dusk' is not defined")]
    [InlineData("error: x > 2", "error: x > 2\nstart: condition = day", "19:8", "same for all conditions")]
    [InlineData("error: x > 2", "error: x > 2\nexit: true", "19:1", "no effect without 'model'")]
    [InlineData("error: x > 2", "error: x > 2\nformulas: {a: b, b: a}", "19:", "a -> b -> a")]
    [InlineData("error: x > 2", "error: x > 2\nbins: {x: {0: '[0, 1]', 1: '[1, 2)'}}", "19:28", "overlaps [0, 1]")]
    [InlineData("perception: *camera", "pool: [night]", "27:12", "night -> night")]
    [InlineData("perception: *camera", "blend: {day: 0.9}", "27:12", "weights sum to 0.9")]
    [InlineData("perception: *camera", "perception: *lidar", "27:17", "no finished anchor")]
    [InlineData("{condition: night,", "{condition: nigth,", "30:22", "did you mean 'night'")]
    [InlineData("<= 0.2", "< 0.2", "32:9", "write '<=' in place of '<'")]
    [InlineData("P(x > 0)", "x", "32:9", "no single value")]
    [InlineData("P(x > 0)", "P(x > 0) * P(x > 1)", "32:9", "not linear")]
    [InlineData("P(x > 0)", "Error(day|night)", "32:15", "one constraint for each order")]
    [InlineData("day;night]", "day;nihgt]", "34:36", "scenario 'nihgt' is not defined")]
    [InlineData("day;night]", "day^10^9]", "34:38", "write the count out")]
    [InlineData("day;night]", "day^1000000001]", "34:36", "not a count")]
    [InlineData("[home]", "[hmoe]", "34:60", "did you mean 'home'")]
    [InlineData("[home]", "[home], confidence: 95", "34:79", "0.95 for 95%")]
    [InlineData(Forward, "accelerate: {choices: [day], epsilon: 0.1}", "34:34", "method 'given'")]
    [InlineData(Forward, "assert: {sequence: day}", "34:13", "'epsilon' is missing")]
    [InlineData(Forward, Forward + "\nsweep: {speed: [1]}", "35:9", "no constant 'speed'")]
    [InlineData(Forward, Forward + "\n---\nversion: 1", "35:1", "second YAML document")]
    public void A_fault_has_its_place_cause_and_remedy(string part, string replacement, string place, string words)
    {
        var fault = Assert.ThrowsAny<InputException>(() => Read(Samples.Cart.With(part, replacement)));

        Assert.StartsWith($"study.yaml:{place}", fault.Message, StringComparison.Ordinal);
        Assert.Contains(words, fault.Diagnostics[0].ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void Independent_faults_are_reported_together_and_each_once()
    {
        string text = Samples.Cart.With("when: seen", "when: sen").With("x + push", "x + psh").With("[home]", "[away]");

        Assert.Equal([13, 17, 34], Assert.Throws<InputException>(() => Read(text)).Diagnostics.Select(fault => fault.At.Line));
    }

    [Fact]
    public void A_global_constant_made_from_a_hidden_one_is_refused_as_ambiguous()
    {
        string text = Samples.Cart.With("  miss: 0.1", "  miss: 0.1\n  hit: 1 - miss").With("probability: 1 - miss", "probability: hit");

        Assert.Contains("move 'hit' to 'formulas'", Assert.Throws<InputException>(() => Read(text)).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_mutated_study_is_read_or_refused_and_nothing_else()
    {
        const string Alphabet = "{}[](),:;|&*!?-.^#'\"\n \t0159exP<=>%\\";
        var random = new Random(7);
        int refused = 0;
        for (int i = 0; i < 3000; i++)
        {
            string text = Samples.Cart;
            for (int edits = random.Next(1, 4); edits > 0; edits--)
            {
                int at = random.Next(text.Length - 4);
                text = text.Remove(at, random.Next(4))
                    .Insert(at, random.Next(3) == 0 ? "" : Alphabet[random.Next(Alphabet.Length)].ToString());
            }

            Exception? fault = Record.Exception(() => Read(text));
            Assert.True(fault is null or InputException, $"{fault}\n{text}");
            refused += fault is null ? 0 : 1;
        }

        Assert.InRange(refused, 1500, 2990);
    }

    private static Study Read(string text) => StudyDocument.Parse(Analyses.Kinds, "study.yaml", text, Limits.Default).Bind();
}
