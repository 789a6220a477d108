using System.Globalization;

namespace ScenarioPrism.Tests.Traps;

/// <summary>Studies whose thresholds are sums of their own decimals, so that doubles fall on either side by chance.</summary>
public sealed class TieTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void In_1000_studies_that_tie_no_floating_verdict_contradicts_the_exact_one()
    {
        var floating = new WorkbenchOptions { Jobs = 1 };
        (int decided, int undecided) = (0, 0);
        for (int seed = 0; seed < 1000; seed++)
        {
            // Every run is over after one step, so the horizon changes no number. A long one makes rationals too costly to be used unasked.
            (string text, double guarded) = Study(new Random(seed), horizon: seed % 4 == 0 ? 1 : 20_000);
            IReadOnlyList<AnalysisResult> results = Workbench.Load(scratch.Write($"{seed}.yaml", text), floating).Run();
            string brief = scratch.Write($"{seed}-exact.yaml", Study(new Random(seed), horizon: 1).Text);
            IReadOnlyList<AnalysisResult> exact = Workbench.Load(brief, floating with { Exact = true }).Run();

            Assert.Equal(guarded, ((ForwardResult)results[0]).Error!.Value, 1e-12);
            foreach ((int i, (AnalysisResult result, AnalysisResult truth)) in results.Zip(exact).Index())
            {
                Assert.True(
                    result.Verdict == Verdict.Unknown || result.Verdict == truth.Verdict,
                    $"result {i} is {result.Verdict}, and exactly {truth.Verdict}:\n{text}");
                (decided, undecided) = result.Verdict == truth.Verdict ? (decided + 1, undecided) : (decided, undecided + 1);
            }
        }

        // Both kinds must occur, or the studies would not reach the doubles, or not the decisions.
        Assert.True(decided > 1000 && undecided > 1000, $"{decided} decided, {undecided} undecided");
    }

    // Each state fails with a + b, as two branches or as one.
    private static (string Text, double Guarded) Study(Random random, int horizon)
    {
        decimal Decimal() => random.Next(1, 40) / 100m;
        string Sign() => random.GetItems(["<=", ">=", "="], 1)[0];
        (decimal a, decimal b, decimal c, int k) = (Decimal(), Decimal(), Decimal(), random.Next(1, 4));
        decimal Nudged(decimal value) => value + (random.Next(-1, 2) * 1e-17m);
        (string test, decimal edge) = (random.GetItems(["<=", "<", ">=", ">", "=", "!="], 1)[0], Nudged((k * a) + c));
        int order = ((k * a) + c).CompareTo(edge);
        bool fires =
            test switch { "<=" => order <= 0, "<" => order < 0, ">=" => order >= 0, ">" => order > 0, "=" => order == 0, _ => order != 0 };
        string text = string.Create(CultureInfo.InvariantCulture, $$$"""
            version: 1
            state: {x: 1..3, over: bool}
            start: "!over"
            done: over
            handoff: [{set: {over: false}}]
            estimate: {e: 0..3}
            controller: [{when: e = 1 | e = 2, fail: true}, {set: {}}]
            dynamics: [{when: "e = 3 & x * {{{a}}} + {{{c}}} {{{test}}} {{{edge}}}", fail: true}, {set: {over: true}}]
            conditions:
              guard: {perception: [{set: {e: 3}}]}
              day:
                perception:
                  - when: x = 1
                    branches:
                      - {probability: {{{a}}}, set: {e: 1}}
                      - {probability: {{{b}}}, set: {e: 2}}
                      - {probability: {{{1 - a - b}}}, set: {e: 0}}
                  - when: x = 2
                    branches: [{probability: {{{a + b}}}, set: {e: 1}}, {probability: {{{1 - a - b}}}, set: {e: 0}}]
                  - branches: [{probability: {{{c}}}, set: {e: 1}}, {probability: {{{1 - c}}}, set: {e: 0}}]
              night: {perception: [{when: x = {{{k}}}, set: {e: 1}}, {set: {e: 0}}]}
            scenarios:
              guard: {condition: guard, horizon: 1}
              day: {condition: day, horizon: {{{horizon}}}}
              night: {condition: night, horizon: 1}
            analyses:
              - forward: {sequences: [guard], preconditions: [P(x = {{{k}}}) = 1], at_most: 0.5}
              - forward: {sequences: [day], preconditions: [P(x = 3) = 0], at_most: {{{Nudged(a + b)}}} }
              - forward: {sequences: [night], preconditions: ["Error(day) {{{Sign()}}} {{{Nudged(a + b)}}}"], at_most: 0.5}
              - assert: {pre: "Error(day) {{{Sign()}}} {{{Nudged(a + b)}}}", sequence: night, epsilon: 0.5}
              - assert: {pre: P(x = 3) = 0, sequence: day, post: "Error(day) {{{Sign()}}} {{{Nudged(a + b)}}}", epsilon: 0.9}
              - assert: {pre: ["P(x = 1) <= {{{a}}}", "P(x = 2) <= {{{b}}}"], sequence: night,
                         post: "P(x < 3) <= {{{Nudged(a + b)}}}", epsilon: 1}
              - accelerate: {choices: [day], method: given, invariant: "Error(day) <= {{{Nudged(a + b)}}}", epsilon: {{{Nudged(a + b)}}} }
            """);
        return (text, fires ? 1 : 0);
    }
}
