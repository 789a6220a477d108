using System.Net;
using System.Text.RegularExpressions;

namespace ScenarioPrism.Tests.Report;

/// <summary>Studies for the report's tests, and ways to read what it wrote.</summary>
internal static partial class Reports
{
    public const string Hostile =
        """=1+1 </svg></title><script>alert(1)</script><img src=x> "q" 'r' $(touch y) \input{z} 5% x^{2}_{a} & {{ 1 }}""";

    /// <summary>
    /// The paper's worked example: b = (0.2, 0.1), so the worst error from <c>spread</c> is 0.7 × 0.2 + 0.3 × 0.1 = 0.17.
    /// </summary>
    public static string TwoState(string analyses, string more = "") => $$"""
        version: 1
        name: two-state
        state: {s: 1..2}
        scenarios:
          c: {A: [[0.6, 0.2], [0.2, 0.7]], b: [0.2, 0.1]{{more}}}
        preconditions:
          spread: [P(s = 1) <= 0.7, P(s = 2) <= 0.7]
          empty: P(s = 1) >= 2
        analyses: [{{analyses}}]
        """;

    /// <summary>Each step fails with probability <c>risk</c>.</summary>
    public static string Coin(string state, string risk, string analyses) => $$$"""
        version: 1
        name: coin
        constants: {p: 0.1, steps: 1, flag: false}
        state: {{{{state}}}}
        dynamics:
          - branches: [{probability: "{{{risk}}}", fail: true}, {probability: "1 - ({{{risk}}})", set: {x: x}}]
        conditions: {any: {}}
        scenarios: {c: {condition: any, horizon: steps}}
        analyses: [{{{analyses}}}]
        """;

    /// <summary>Runs a study that is given as text, into the folder <c>out</c>.</summary>
    public static Outcome Run(this Scratch scratch, string study, params string[] more) =>
        Tool.Run(["run", scratch.Write("study.yaml", study), "--out", scratch.PathOf("out"), .. more]);

    /// <summary>A study in which every text that a user chooses is <see cref="Hostile"/>, as far as file systems allow.</summary>
    public static string HostileStudy(this Scratch scratch)
    {
        string quoted = $"'{Hostile.Replace("'", "''", StringComparison.Ordinal)}'";
        scratch.Write("=a $(b) & 'c' %{d}.csv", "x,x_est,count\n0,0,9\n0,1,1\n1,1,8\n1,0,2\n");
        return scratch.Write("=$(e) 'f' &amp;.yaml", $$$"""
            # {{{Hostile}}}
            version: 1
            name: {{{quoted}}}
            constants: {steps: 2}
            state: {x: 0..1}
            estimate: {x_est: 0..1}
            control: {u: 0..1}
            controller: [{set: {u: x_est}}]
            dynamics: [{when: u != x, fail: true}, {set: {x: x}}]
            conditions: {day_1: {perception: "=a $(b) & 'c' %{d}.csv"}}
            scenarios: {day_1: {condition: day_1, horizon: steps}}
            preconditions: { {{{quoted}}}: P(x = 1) <= 0.5 }
            analyses:
              - forward: {sequences: [day_1^2], preconditions: [{{{quoted}}}]}
              - backward: {sequences: [day_1], epsilons: [0.2]}
            sweep: {steps: [1, 2, 3]}
            """);
    }

    public static string Html(this Scratch scratch) => File.ReadAllText(scratch.PathOf("out/report.html"));

    /// <summary>What a reader sees in one section of the page, with single spaces.</summary>
    public static string Section(this Scratch scratch, string id)
    {
        string section = scratch.Html().Split($"<section id=\"{id}\">")[1].Split("</section>")[0];
        return Spaces().Replace(WebUtility.HtmlDecode(Tags().Replace(Inline().Replace(section, ""), " ")), " ");
    }

    [GeneratedRegex("</?(code|strong|a|em)\\b[^>]*>")]
    private static partial Regex Inline();

    [GeneratedRegex("<[^>]*>")]
    private static partial Regex Tags();

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces();
}
