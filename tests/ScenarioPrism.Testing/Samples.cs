namespace ScenarioPrism.Testing;

/// <summary>Small studies whose answers can be worked by hand. Their numbers are synthetic.</summary>
public static class Samples
{
    /// <summary>
    /// A cart at x = 0, 1 or 2 is pushed back towards 0 when it is seen, and drifts on when it is missed, with
    /// probability <c>miss</c>. From 2 a miss is a crash.
    /// </summary>
    public const string Cart = """
        version: 1
        name: cart
        constants:
          steps: 2
          miss: 0.1
        state:
          x: 0..2
        estimate:
          seen: bool
        control:
          push: -1..1
        controller:
          - when: seen
            set: {push: -1}
          - set: {push: 1}
        dynamics:
          - set: {x: "max(0, x + push)"}
        error: x > 2
        conditions:
          day:
            perception: &camera
              - branches:
                  - {probability: miss, set: {seen: false}}
                  - {probability: 1 - miss, set: {seen: true}}
          night:
            constants: {miss: 0.5}
            perception: *camera
        scenarios:
          day: {condition: day, horizon: steps}
          night: {condition: night, horizon: steps}
        preconditions:
          home: P(x > 0) <= 0.2
        analyses:
          - forward: {sequences: [day, day;night], preconditions: [home]}

        """;

    /// <summary>The text with one part replaced, which must be in it.</summary>
    public static string With(this string study, string part, string replacement)
    {
        study = study.ReplaceLineEndings("\n");
        int at = study.IndexOf(part, StringComparison.Ordinal);
        Xunit.Assert.True(at >= 0, $"the study has no '{part}'");
        return study[..at] + replacement + study[(at + part.Length)..];
    }
}
