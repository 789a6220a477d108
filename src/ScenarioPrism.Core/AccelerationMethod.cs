namespace ScenarioPrism;

/// <summary>How <c>accelerate</c> finds a bound that holds for every number of scenarios.</summary>
public enum AccelerationMethod
{
    /// <summary>With a precondition, the method that gives the least bound at the largest k; without, <see cref="Strengthen"/>.</summary>
    Best,

    /// <summary>Checks the user's own invariant and epsilon.</summary>
    Given,

    /// <summary>No invariant: epsilon is the largest error from any state.</summary>
    Trivial,

    /// <summary>The paper's search: the invariant "every choice fails with at most epsilon", for each epsilon of a grid.</summary>
    Grid,

    /// <summary>Adds constraints to the grid's invariant until it is inductive, and bisects on epsilon.</summary>
    Strengthen,

    /// <summary>Bounds the rate at which the probability of surviving decays.</summary>
    Rate,
}
