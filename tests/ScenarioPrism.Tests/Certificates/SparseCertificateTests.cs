using System.Globalization;
using System.Text.Json.Nodes;
using ScenarioPrism.Certificates;

namespace ScenarioPrism.Tests.Certificates;

/// <summary>Certificates of version 2, from studies to the checker and back.</summary>
public sealed class SparseCertificateTests : IDisposable
{
    // Too many states for a matrix. A walker drifts left with 0.7, and falls off at the right.
    private const string Ledge = """
        version: 1
        constants: {back: 0.7}
        state: {x: 0..999}
        dynamics: [{branches: [{probability: back, set: {x: "max(x - 1, 0)"}}, {probability: 1 - back, set: {x: x + 1}}]}]
        error: x > 999
        conditions: {calm: {}, windy: {constants: {back: 0.6}}}
        scenarios:
          calm: {condition: calm, horizon: 40}
          windy: {condition: windy, horizon: 40}
          any: {condition: [calm, windy], horizon: 40}
        preconditions: {mostly: P(x > 900) <= 0.1}

        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    // From x = 999 the walker falls with under (1 - back) / back, which is 3/7 when calm and 2/3 at worst.
    [Theory]
    [InlineData("mostly", "calm", "P(x > 950) <= 0.1", "0.0429")]
    [InlineData("mostly", "(calm|windy)^2", "true", "0.0667")]
    [InlineData("mostly", "any", "P(x > 950) <= 0.1", "0.0667")]
    [InlineData("P(x > 900) <= 0", "any;calm", "P(x > 980) <= 0", "0")]
    [InlineData("Error(calm) <= 0.01", "calm", "true", "0.01")]
    [InlineData("Error(calm;windy) <= 0.01", "calm", "Error(windy) <= 0.02", "0.011")]
    public void A_claim_on_a_thousand_states_has_a_certificate_that_is_the_studys(string pre, string sequence, string post, string epsilon)
    {
        Workbench study = Load(Ledge);
        Certificate certificate = Proved(study.Assert(pre, sequence, post, decimal.Parse(epsilon, CultureInfo.InvariantCulture)));
        Assert.Equal((2, 1000), (certificate.Version, certificate.States.Count));
        Assert.Null(study.Differs(certificate));
        Assert.Contains(
            "is not the study's", Load(Ledge.With("back: 0.7", "back: 0.69").With("back: 0.6}", "back: 0.59}")).Differs(certificate));
    }

    [Theory]
    [InlineData(AccelerationMethod.Trivial)]
    [InlineData(AccelerationMethod.Rate)]
    [InlineData(AccelerationMethod.Best)]
    public void A_bound_for_every_length_has_one_too(AccelerationMethod method)
    {
        Proved(Load(Ledge).Accelerate(["calm", "windy"], "mostly", method, [10]));
        string claim = CertificateChecker.Check(Proved(Load(Ledge).Adaptive().Accelerate(["calm", "windy"], "mostly", method, [10]))).Claim;
        Assert.Contains("{(calm||windy)}", claim);
        Assert.Contains("P(901 <= x <= 999) <= 0.1", claim);
    }

    [Fact]
    public void A_small_adaptive_claim_is_certified_exactly_even_at_its_bound()
    {
        Workbench study = Load(Ledge.Replace("999", "1").Replace("horizon: 40", "horizon: 1")).Adaptive();
        Certificate certificate = Proved(study.Assert("true", "calm|windy", "true", 0.4m));
        Assert.True(certificate is { Version: 2, IsExact: true });
        Assert.Null(study.Differs(certificate));
    }

    [Fact]
    public void A_claim_with_no_certificate_names_the_limit()
    {
        var options = new WorkbenchOptions { CertifyForward = true, Limits = Limits.Default.With("file-size", 700) };
        AssertResult result = Workbench.Load(scratch.Write("study.yaml", Ledge), options).Assert("mostly", "any", "true", 0.1m);
        Assert.Equal((Verdict.Holds, null), (result.Verdict, result.Certificate));
        Assert.Contains("the limit 'file-size'", result.Reason);
        Assert.Contains("10,000 scenarios", Load(Ledge).Assert("true", "calm^10001", "true", 1m).Reason);
    }

    [Fact]
    public void Models_with_loops_get_inductive_vectors_and_no_alteration_makes_a_false_claim_pass()
    {
        (int withLoops, int falsified) = (0, 0);
        for (int seed = 0; seed < 60; seed++)
        {
            var model = new RandomModel(seed);
            double truth = model.Worst(model.Worst([0, 0])).Max();
            if (truth is < 0.01 or > 0.99)
            {
                continue;
            }

            Workbench study = Workbench.Load(model.Write(scratch));
            AssertResult result = study.Assert("true", "run;run", "true", (decimal)(truth + 1e-6));
            Assert.Null(study.Differs(Proved(result)));
            withLoops += result.Certificate!.Contains("\"values\"", StringComparison.Ordinal) ? 1 : 0;
            falsified += AlterAll(result.Certificate, $"{(long)((truth - 1e-6) * 1e9)}/1000000000", seed);
        }

        Assert.True(withLoops >= 10 && falsified >= 1_000, $"{withLoops} with loops, {falsified} false claims");
    }

    [Fact]
    public void No_alteration_of_a_rate_or_a_chain_makes_a_false_claim_pass()
    {
        // The worst start fails within one calm scenario with over 0.0428, and 1 - scale·(1 - ε) is under that in both.
        Workbench study = Load(Ledge.Replace("999", "399").Replace("900", "300"));
        AlterAll(study.Assert("mostly", "calm", "true", 0.0429m).Certificate!, "427/10000", 1);
        JsonNode rate = JsonNode.Parse(study.Accelerate(["calm"], "mostly", AccelerationMethod.Rate).Certificate!)!;
        rate["scale"] = "96/100";
        AlterAll(rate.ToJsonString(), "1/1000", 2);
    }

    [Theory]
    [InlineData("\"accuracy\":", "\"accuracy\":-", "accuracy")]
    [InlineData("0.7]", "0.6]", "no distribution")]
    public void A_model_that_no_system_meets_proves_nothing(string before, string after, string step) => Assert.Contains(
        step, CertificateChecker.Check(
            Certificate.Parse(Load(Ledge).Assert("mostly", "calm", "true", 0.05m).Certificate!.With(before, after))).FailingStep);

    [Theory]
    [InlineData("\"nodes\":1000", "\"nodes\":2000000000", "the limit 'dense'")]
    [InlineData("[[1000,[0]]]", "[[2000000000,[0]]]", "the limit 'dense'")]
    [InlineData("[[1000,[0]]]", "[[500,[0]],[500,[0]]]", "must rise")]
    [InlineData("[-1,0.7]", "[-2,0.7]", "no node")]
    [InlineData("\"times\":40", "\"times\":null", "no choice at an end")]
    public void A_malformed_model_is_refused(string before, string after, string cause)
    {
        string text = Load(Ledge).Assert("mostly", "calm", "true", 0.05m).Certificate!.With(before, after);
        Assert.Contains(cause, Assert.Throws<CertificateFormatException>(() => Certificate.Parse(text)).Message);
    }

    private static Certificate Proved(AnalysisResult result)
    {
        Assert.True(
            result is { Verdict: Verdict.Holds, Certificate: not null }, $"{result.Verdict}: {result.Reason} {result.WhyNoCertificate}");
        var certificate = Certificate.Parse(result.Certificate);
        Assert.Null(CertificateChecker.Check(certificate).FailingStep);
        return certificate;
    }

    // Lowers the bound below the truth, and then alters the proof's own numbers as a forger would. The models and the start stay.
    private static int AlterAll(string text, string falseBound, int seed)
    {
        static IEnumerable<JsonNode> Numbers(JsonNode? node, bool isProof) => node switch
        {
            JsonObject members => members.SelectMany(
                member => Numbers(member.Value, isProof || member.Key is "error" or "entry" or "vectors" or "inductive")),
            JsonArray items => items.SelectMany(item => Numbers(item, isProof)),
            JsonValue value when isProof => [value],
            _ => [],
        };
        var random = new Random(seed);
        const int Trials = 100;
        for (int trial = 0; trial < Trials; trial++)
        {
            JsonNode root = JsonNode.Parse(text)!;
            root["epsilon"] = falseBound;
            root["links"]?[0]!["epsilon"] = falseBound;
            double share = trial % 4 == 0 ? 1 : random.NextDouble() / 4;
            double factor = 1 - Math.Pow(10, -random.Next(6));
            foreach (JsonNode number in Numbers(root, false).Where(_ => trial > 0 && random.NextDouble() < share).ToArray())
            {
                string written = number.ToJsonString();
                number.ReplaceWith<JsonNode>(written[0] == '"' ? JsonValue.Create($"{random.Next(-1, 200)}/100")
                    : written.Contains('.', StringComparison.Ordinal) || written.Contains('E', StringComparison.Ordinal)
                        ? JsonValue.Create(factor * number.GetValue<double>())
                        : number.DeepClone());
            }

            Assert.False(CertificateChecker.Check(Certificate.Parse(root.ToJsonString())).IsProved, $"seed {seed}, trial {trial}");
        }

        return Trials;
    }

    private Workbench Load(string study) => Workbench.Load(scratch.Write("study.yaml", study));
}
