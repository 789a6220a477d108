namespace ScenarioPrism.Tests.Sampling;

/// <summary>A study small enough to work by hand: the control is the estimate, and by default the estimate 1 fails.</summary>
internal static class Gate
{
    private const string Stays = "[{when: u = 1, fail: true}, {set: {x: 0}}]";

    public static Workbench Load(
        Scratch scratch, string counts, string dynamics = Stays, string condition = "perception: c.csv", string more = "",
        Limits? limits = null)
    {
        scratch.Write("c.csv", $"x,x_est,count\n{counts}\n");
        string study = $$$"""
            version: 1
            name: gate
            state: {x: 0..1}
            estimate: {x_est: 0..2}
            control: {u: 0..2}
            controller: [{set: {u: x_est}}]
            dynamics: {{{dynamics}}}
            start: x = 0
            handoff: [{set: {x: 0}}]
            conditions:
              c: { {{{condition}}} }
              ruled: {perception: [{branches: [{probability: 1 - 1e-12, set: {x_est: 0}}, {probability: 1e-12, set: {x_est: 1}}]}]}
              blended: {blend: {c: 0.25, ruled: 0.75}}
            scenarios:
              blended: {condition: blended, horizon: 1}
              one: {condition: c, horizon: 1}
              two: {condition: c, horizon: 2}
              ruled: {condition: ruled, horizon: 1}
              given: {A: [[0.5]], b: [0.5]}
            {{{more}}}
            """;
        return Workbench.Load(scratch.Write("study.yaml", study), new WorkbenchOptions { Limits = limits ?? Limits.Default });
    }
}
