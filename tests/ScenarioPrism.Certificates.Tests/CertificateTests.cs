namespace ScenarioPrism.Certificates.Tests;

/// <summary>The certificates here are written by hand, from the format's page, and not by the product.</summary>
public class CertificateTests
{
    private const string Spread = """
        [{"weights": ["1", "0"], "errors": [], "bound": "7/10"}, {"weights": ["0", "1"], "errors": [], "bound": "70/100"}]
        """;

    private const string Common = $$$"""
        "format": "scenario-prism-certificate", "version": 1, "arithmetic": "exact", "variables": ["s"], "states": [[1], [2]],
        "summaries": {"c": {"denominator": "10", "A": [["6", "2"], ["2", "7"]], "b": ["2", "1"]}},
        "start": {{{Spread}}}, "point": ["1/2", "1/2"]
        """;

    // b − 0.17 = (0.03, −0.07) is a tenth of the first row, (0.3, −0.7). A takes the rows to (0.04, −0.43) and (−0.36, 0.07).
    private const string Steps = """ "sequence": "c", "error": [["1/10", "0"]], "keeps": [[["1/5", "0"]], [["0", "1/4"]]] """;

    private const string Link = $$"""{"epsilon": "17/100", "post": {{Spread}}, {{Steps}}}""";

    private const string Assertion = $$"""{"rule": "chain", "epsilon": "170/1000", {{Common}}, "links": [{{Link}}]}""";

    private const string Chain = $$"""{"rule": "chain", "epsilon": "3111/10000", {{Common}}, "links": [{{Link}}, {{Link}}]}""";

    private const string Invariant = $$"""
        {"rule": "invariant", "epsilon": "17/100", {{Common}}, "invariant": {{Spread}},
         "entry": [[["1", "0"]], [["0", "1"]]], "choices": [{{{Steps}}}]}
        """;

    // b + Au = (0.32, 0.14) is below 0.15 + 0.85u = (0.32, 0.15), and x·u is at most 0.14.
    private const string Rate = $$"""
        {"rule": "rate", "epsilon": "3/20", "scale": "43/50", {{Common}},
         "choices": ["c"], "vectors": [["1/5", "0"]], "entry": [["1/5", "0"]]}
        """;

    private const string From = "From every start distribution with P(s=1) <= 0.7 and P(s=2) <= 0.7, ";

    [Theory]
    [InlineData(Assertion, "the sequence c fails with probability at most 0.17, and otherwise ends in a distribution with P(s=1) <= 0.7")]
    [InlineData(Chain, "the sequence c;c fails with probability at most 0.3111, and")]
    [InlineData(Invariant, "for every k >= 0, any k scenarios out of {c}, in any order, fail with probability at most 1 - (1 - 0.17)^k.")]
    [InlineData(Rate, "for every k >= 0, any k scenarios out of {c}, in any order, fail with probability at most 1 - 0.86 * (1 - 0.15)^k.")]
    public void A_proof_is_accepted_and_its_claim_is_stated(string json, string claim)
    {
        CheckResult result = CertificateChecker.Check(Certificate.Parse(json));

        Assert.Null(result.FailingStep);
        Assert.StartsWith(From + claim, result.Claim, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(Assertion, "170/1000", "169999999999999999999/1000000000000000000000", "epsilon is below")]
    [InlineData(Assertion, "\"17/100", "\"16/100", "link 1: the multipliers do not bound the error")]
    [InlineData(Assertion, "\"17/100", "\"2", "link 1: epsilon is not between")]
    [InlineData(Assertion, "170/1000", "-1", "epsilon is not between")]
    [InlineData(Assertion, "70/100", "2/10", "the start may be empty")]
    [InlineData(Assertion, "[\"1/2\", \"1/2\"]", "[\"0\", \"0\"]", "not a distribution")]
    [InlineData(Assertion, "[[\"1/10\", \"0\"]]", "[[\"0\", \"-1/10\"]]", "a multiplier is negative")]
    [InlineData(Assertion, "[[\"1/10\", \"0\"]]", "[]", "do not bound the error")]
    [InlineData(Assertion, "1/4", "0", "inequality 2 holds afterwards")]
    [InlineData(Assertion, "\"6\"", "\"-6\"", "row 1 of the summary c has a negative entry")]
    [InlineData(Assertion, "\"7\"", "\"8\"", "row 2 of the summary c sums to more than 1")]
    [InlineData(Assertion, "\"errors\": []", "\"errors\": [{\"factor\": \"0\", \"sequence\": {\"choice\": [\"c\"]}}]", "with a choice")]
    [InlineData(Chain, "3111/10000", "3110/10000", "epsilon is below")]
    [InlineData(Invariant, "17/100", "16/100", "choice 1: the multipliers do not bound the error")]
    [InlineData(Invariant, "[[[\"1\", \"0\"]], ", "[[[\"0\", \"0\"]], ", "from the start into the invariant")]
    [InlineData(Rate, "3/20", "149/1000", "choice 1: b + Au")]
    [InlineData(Rate, "43/50", "87/100", "1 - scale")]
    [InlineData(Rate, "\"vectors\": [[\"1/5\", \"0\"]]", "\"vectors\": [[\"1/10\", \"-1/8\"]]", "k = 0")]
    public void A_broken_proof_is_rejected_at_the_step_that_fails(string json, string before, string after, string step)
    {
        CheckResult result = CertificateChecker.Check(Certificate.Parse(Changed(json, before, after)));

        Assert.False(result.IsProved);
        Assert.Contains(step, result.FailingStep, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(Assertion, true)]
    [InlineData(Chain, false)]
    [InlineData(Invariant, false)]
    [InlineData(Rate, false)]
    public void Only_a_single_assertion_may_have_a_row_that_rounds_to_over_1(string json, bool isProved)
    {
        string over = Changed(
            json,
            """{"denominator": "10", "A": [["6", "2"], ["2", "7"]], "b": ["2", "1"]}""",
            """
            {"denominator": "10000000000", "A": [["6000000000", "2000000000"], ["2000000000", "7000000001"]],
             "b": ["2000000000", "1000000000"]}
            """);

        Assert.Equal(isProved, CertificateChecker.Check(Certificate.Parse(over)).IsProved);
    }

    [Theory]
    [InlineData("\"version\": 1", "\"version\": 2", "version 1")]
    [InlineData("\"version\": 1", "\"version\": 1, \"note\": \"safe\"", "unknown key 'note'")]
    [InlineData("\"version\": 1", "\"version\": 1, \"epsilon\": \"0\"", "not well-formed")]
    [InlineData("\"arithmetic\": \"exact\",", "", "'arithmetic'")]
    [InlineData("170/1000", "17/0", "epsilon must be a ratio")]
    [InlineData("170/1000", "1e999999999", "epsilon must be written in whole numbers")]
    [InlineData("\"170/1000\"", "0.17", "epsilon must be a string")]
    [InlineData("\"denominator\": \"10\"", "\"denominator\": \"-10\"", "must be positive")]
    [InlineData("[[1], [2]]", "[[1], [1]]", "states must all differ")]
    [InlineData("[\"1/10\", \"0\"]", "[\"1/10\"]", "links[0].error[0] must be a list of 2")]
    [InlineData(", [[\"0\", \"1/4\"]]", "", "links[0].keeps must be a list of 2")]
    [InlineData("\"sequence\": \"c\"", "\"sequence\": \"d\"", "names no summary")]
    [InlineData("\"sequence\": \"c\"", "\"sequence\": {\"repeat\": \"c\", \"count\": 1000000000}", "longer than")]
    [InlineData("\"sequence\": \"c\"", "\"sequence\": {\"choice\": []}", "must not be empty")]
    [InlineData("[\"s\"]", "[\"s\\u001b[2J\"]", "control character")]
    [InlineData("[\"s\"]", "[\"\\ud800\"]", "not well-formed")]
    public void A_malformed_certificate_is_refused_with_the_place(string before, string after, string cause) => Assert.Contains(
        cause,
        Assert.Throws<CertificateFormatException>(() => Certificate.Parse(Changed(Assertion, before, after))).Message,
        StringComparison.Ordinal);

    [Fact]
    public void Text_that_is_cut_short_too_deep_or_too_long_is_refused()
    {
        string[] texts =
        [
            .. Enumerable.Range(0, Assertion.Length).Select(length => Assertion[..length]),
            Changed(Assertion, "\"sequence\": \"c\"", $"\"sequence\": {new string('[', 100_000)}{new string(']', 100_000)}"),
            Changed(Assertion, "170/1000", new string('9', 250_001)),
        ];

        Assert.All(texts, text => Assert.Throws<CertificateFormatException>(() => Certificate.Parse(text)));
    }

    [Fact]
    public void A_name_cannot_add_words_to_the_claim()
    {
        string json = Changed(Assertion, "\"c\"", "\"c never fails, and c\"");

        Assert.Contains(
            "sequence \"c never fails, and c\" fails", CertificateChecker.Check(Certificate.Parse(json)).Claim, StringComparison.Ordinal);
    }

    [Fact]
    public void Mutated_text_is_refused_or_checked_and_nothing_else_happens()
    {
        var random = new Random(1);
        const string Alphabet = "0123456789-/\"[]{},:c ";
        int refused = 0;
        for (int trial = 0; trial < 2_000; trial++)
        {
            char[] text = new[] { Assertion, Chain, Invariant, Rate }[trial % 4].ToCharArray();
            text[random.Next(text.Length)] = Alphabet[random.Next(Alphabet.Length)];
            Exception? fault = Record.Exception(() => CertificateChecker.Check(Certificate.Parse(new string(text))));
            Assert.True(fault is null or CertificateFormatException, fault?.ToString());
            refused += fault is null ? 0 : 1;
        }

        Assert.InRange(refused, 1, 1_999);
    }

    private static string Changed(string json, string before, string after)
    {
        Assert.Contains(before, json, StringComparison.Ordinal);
        return json.Replace(before, after, StringComparison.Ordinal);
    }
}
