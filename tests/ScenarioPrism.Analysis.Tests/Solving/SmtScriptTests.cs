using System.Diagnostics;
using static ScenarioPrism.Analysis.Tests.Make;

namespace ScenarioPrism.Analysis.Tests;

public class SmtScriptTests
{
    [SkippableTheory]
    [InlineData("z3")]
    [InlineData("cvc5")]
    public void Other_solvers_accept_every_obligation_and_give_its_status(string solver)
    {
        string program = Needs.Program(solver);
        using var scratch = new Scratch();
        Analyzer analyzer = Over(TwoState);
        AnalysisResult[] results =
        [
            analyzer.Assert(Claim(Spread, One("a"), Spread, "0.169999999999999")),
            analyzer.Chain([Claim(Spread, One("a"), Spread, "0.17"), Claim(Spread, One("a"), Precondition.True, "0.17")]),
            analyzer.Accelerate(Choose(AccelerationMethod.Rate, "a", 1) with { Pre = Spread }),
            analyzer.Accelerate(Choose(AccelerationMethod.Grid, "a", 1) with { Epsilons = Numbers("0 0.12 0.15") }),
            Over(Given("1 0")).Forward(One("a"), atMost: "0"),
        ];

        Assert.All(results, result => Assert.NotEmpty(result.Obligations));
        foreach ((string name, string script) in results.SelectMany(result => result.Obligations))
        {
            using Process run = Process.Start(
                new ProcessStartInfo(program, [scratch.Write($"{name}.smt2", script)]) { RedirectStandardOutput = true })!;
            Assert.Contains($"(set-info :status {run.StandardOutput.ReadToEnd().Trim()})", script, StringComparison.Ordinal);
        }
    }
}
