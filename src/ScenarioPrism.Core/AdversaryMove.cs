namespace ScenarioPrism;

/// <summary>One thing that the adversary does to reach a worst case.</summary>
/// <param name="Place">Where in the sequence, in words, such as <c>step 1 of 'dusk'</c>.</param>
/// <param name="State">The state that it sees.</param>
/// <param name="Choice">What it picks there: a scenario, a condition, or a command of a model.</param>
public sealed record AdversaryMove(string Place, State State, string Choice);
