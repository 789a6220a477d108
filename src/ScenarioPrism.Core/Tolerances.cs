namespace ScenarioPrism;

/// <summary>How far users' probabilities may miss 1. Within these they are used as they are, never rescaled.</summary>
internal static class Tolerances
{
    /// <summary>For the branches of a rule or command and the weights of a blend, as in PRISM.</summary>
    public const double Branches = 1e-12;

    /// <summary>For a row of A with its b.</summary>
    public const double Row = 1e-9;
}
