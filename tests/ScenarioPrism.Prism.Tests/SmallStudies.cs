namespace ScenarioPrism.Prism.Tests;

/// <summary>Studies whose answers are known by hand, for the built-in reader and for real PRISM alike.</summary>
internal static class SmallStudies
{
    /// <summary>Each is true in a study when x is 3 and zero is 0. Each is false, or an error, if it is printed carelessly.</summary>
    public static readonly string[] Traps =
    [
        "x / 10 >= 0.1 + 0.2", "x * 0.1 <= 0.3", "x / 10 = sum", "floor(0.3 / 0.1) = x", "ceil(x * third) = 1", "0.1 + 0.2 = 0.3",
        "-(zero * 0.5) = 0", "zero / -2 = zero / 2", "!(zero / -2 != 0.0)", "-x < -1", "x - -1 = 4", "- -x = 3", "-2^2 = x + 1",
        "2^x^2 = 512", "x - (2 - 1) = 2", "12 / (x * 2) = 2", "x / third = 9", "pow(2.0, -x) = 0.125", "pow(two, -x) = 0.125",
        "least < x", "least + x = -2147483645", "x * 1e9 > 2e9", "x * 1e30 > 1e-30", "round(-2.5 + zero) = -2", "mod(-x, 4) = 1",
        "floor(log(1000, 10) + 0.5) = x", "(x > 0 ? (zero = 0 ? 1 : 2) : 3) = 1", "(x > 0 ? 1 : 2) + 1 = 2", "(!(x = 3)) = false",
        "!((x = 0 => x = 1) => x = 2)", "x = 0 => x = 1 => x = 2", "!((x = 3 | x = 4) & x = 5)", "(x = 3) = (zero = 0)",
        "zero = 0 | mod(x, zero) = 1", "(x > 2 <=> zero < 1) = true", "condition = only & !(condition != only)",
    ];

    /// <summary>Faults that the native engine explains. Each lies behind the rare estimate, too rare for a row's sum to show.</summary>
    public static TheoryData<string, string, string> Faults => new()
    {
        { "[{when: seen = 0, set: {move: 0}}]", "[{set: {x: x}}]", "1" },
        { "[{set: {move: seen}}]", "[{when: move = 0, set: {x: x}}]", "1" },
        { "[{set: {move: 2 * seen}}]", "[{set: {x: x}}]", "1" },
        { "[{set: {move: 0}}]", "[{set: {x: x}}]", "2" },
        { "[{set: {move: seen}}]", "[{set: {x: \"move = 1 ? 5 : x\"}}]", "1" },
        { "[{set: {move: seen}}]", "[{branches: [{probability: 1 - move / 2, set: {x: x}}]}]", "1" },
    };

    /// <summary>From the one state, the step ends with <c>wrong</c> as the number of the first trap that is false, or 0.</summary>
    public static Loaded WithTraps(Scratch scratch) => Write(scratch, $$$"""
        constants: {sum: 0.1 + 0.2, third: 1 / 3, two: 2.0, least: -2147483647 - 1}
        state: {x: 3..3, zero: 0..0, wrong: 0..{{{Traps.Length}}}}
        estimate: {seen: bool}
        control: {move: bool}
        controller: [{set: {move: seen}}]
        dynamics: [{{{string.Concat(Traps.Select((trap, i) => $"{{when: \"!({trap})\", set: {{wrong: {i + 1}}}}}, "))}}}{set: {wrong: 0}}]
        conditions: {only: {perception: [{set: {seen: true}}]}}
        scenarios: {one: {condition: only, horizon: 1}}
        """);

    /// <summary>One state, and an estimate that is 0 but with the probability <paramref name="rare"/>.</summary>
    public static Loaded WithRareEstimate(Scratch scratch, string rare, string controller, string dynamics, string rareEstimate = "1") =>
        Write(scratch, $$$"""
        state: {x: 0..0}
        estimate: {seen: 0..1}
        control: {move: 0..1}
        controller: {{{controller}}}
        dynamics: {{{dynamics}}}
        conditions:
          only:
            perception:
              - branches:
                  - {probability: {{{rare}}}, set: {seen: {{{rareEstimate}}} }}
                  - {probability: 1 - {{{rare}}}, set: {seen: 0}}
        scenarios: {one: {condition: only, horizon: 10}}
        """);

    /// <summary>Ten steps that each fail with probability 1e-16, which is 1e-15 in all to fifteen digits.</summary>
    public static Loaded WithTinyError(Scratch scratch) =>
        WithRareEstimate(scratch, "1e-16", "[{set: {move: seen}}]", "[{when: move = 1, fail: true}, {set: {x: x}}]");

    public static Loaded Write(Scratch scratch, string body, string name = "small") =>
        Loaded.From(scratch.Write("study.yaml", $"version: 1\nname: {name}\n{body}\n"));
}
