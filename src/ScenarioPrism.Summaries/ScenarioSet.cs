namespace ScenarioPrism.Summaries;

/// <summary>Scenarios over the same boundary states, by name.</summary>
internal sealed record ScenarioSet(StateSpace States, IReadOnlyDictionary<string, Scenario> Scenarios)
{
    public Scenario this[string name] => Scenarios[name];
}
