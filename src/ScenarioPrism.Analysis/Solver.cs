namespace ScenarioPrism;

/// <summary>Who decides proofs. The answer of either is checked in rationals before it counts.</summary>
public enum Solver
{
    /// <summary>OR-Tools, with an exact simplex where floating point is too close to call.</summary>
    Lp,

    /// <summary>Z3, which must be installed.</summary>
    Z3,
}
