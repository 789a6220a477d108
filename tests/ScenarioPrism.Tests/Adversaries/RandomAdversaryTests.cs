using System.Diagnostics;
using System.Globalization;
using ScenarioPrism.Summaries;

namespace ScenarioPrism.Tests.Adversaries;

public sealed class RandomAdversaryTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Random_MDPs_and_interval_models_agree_with_plain_value_iteration(bool exact)
    {
        for (int seed = 0; seed < 300; seed++)
        {
            var model = new RandomModel(seed);
            Workbench study = Workbench.Load(model.Write(scratch), new() { Exact = exact });
            AssertNear(model.Worst(model.Worst([0, 0])), study.Backward("run;run").Errors, seed);
        }
    }

    [Fact]
    public void Random_studies_with_lists_agree_natively_through_the_generated_MDP_and_in_rationals()
    {
        for (int seed = 0; seed < 200; seed++)
        {
            string path = RandomStudy.Write(seed, scratch.Folder, withAdversary: true);
            var check = CrossCheck.Of(Session.Load(path, new WorkbenchOptions { Exact = true, Jobs = 1 }), withPrism: false);
            Assert.Equal(["native", "generated", "exact"], check.Routes);
            Assert.True(check.MaxDifference <= 1e-10, $"seed {seed}: {check.Entry}");
        }
    }

    // PRISM runs the whole sequence as one MDP from the first boundary state, and composes nothing.
    [SkippableFact]
    public void PRISM_agrees_on_50_random_studies_with_an_adversary()
    {
        string prism = Needs.Prism();
        for (int seed = 0; seed < 50; seed++)
        {
            Workbench study = Workbench.Load(RandomStudy.Write(seed, scratch.Folder, withAdversary: seed % 5 > 0)).Adaptive();
            string[] names = [.. study.Scenarios.Where(name => name != "given")];
            string sequence = $"({names[0]};{names[1]}|{names[^1]}|{names[0]}^0)^2;{names[1]}";
            study.Generate(scratch.PathOf("model"), sequence);
            var start = new ProcessStartInfo(prism, ["model.pm", "queries.props", "-explicit", "-epsilon", "1e-14", "-javastack", "256m"])
            {
                WorkingDirectory = scratch.PathOf("model"),
                RedirectStandardOutput = true,
            };
            using Process run = Process.Start(start)!;
            string output = run.StandardOutput.ReadToEnd();
            string? result = output.Split('\n').FirstOrDefault(line => line.StartsWith("Result: ", StringComparison.Ordinal));
            Assert.True(result is not null, $"seed {seed}: {output}");
            AssertNear([double.Parse(result.Split(' ')[1], CultureInfo.InvariantCulture)], [study.Backward(sequence).Errors[0]], seed);
        }
    }

    [SkippableTheory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(10)]
    public void The_engine_PRISM_gives_the_native_answers_with_an_adversary(int seed)
    {
        string path = RandomStudy.Write(seed, scratch.Folder, withAdversary: true);
        var options = new WorkbenchOptions { Engine = Engine.Prism, PrismLauncher = Needs.Prism(), Batch = true };
        AssertNear([.. ((BackwardResult)Workbench.Load(path).Run()[^1]).Errors],
            ((BackwardResult)Workbench.Load(path, options).Run()[^1]).Errors, seed);
    }

    [SkippableFact]
    public void PRISM_agrees_on_100_random_MDPs_and_interval_models()
    {
        var options = new WorkbenchOptions { Engine = Engine.Prism, PrismLauncher = Needs.Prism() };
        for (int seed = 0; seed < 100; seed++)
        {
            var model = new RandomModel(seed);
            Scenario prism = Session.Load(model.Write(scratch), options).Scenarios["run"];
            AssertNear(model.Worst([0.25, 0]), prism.Backup([0.25, 0], 1), seed);
        }
    }

    private static void AssertNear(double[] expected, IReadOnlyList<double> actual, int seed) => Assert.True(
        expected.Length == actual.Count && expected.Zip(actual).All(pair => Math.Abs(pair.First - pair.Second) <= 1e-9),
        $"seed {seed}: {string.Join(' ', expected)} against {string.Join(' ', actual)}");
}
