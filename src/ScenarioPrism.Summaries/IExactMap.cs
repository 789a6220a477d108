namespace ScenarioPrism.Summaries;

/// <summary>A scenario's map on values, in rationals.</summary>
internal interface IExactMap
{
    /// <summary>About how many bits one <see cref="Backup"/> adds to a denominator.</summary>
    double Bits { get; }

    /// <summary>About how many products of long numbers one <see cref="Backup"/> takes for each boundary state.</summary>
    double Products { get; }

    /// <summary>The most that each start state is worth. An error is worth 1 if errors count, and else 0.</summary>
    ExactVector Backup(ExactVector values, bool withErrors);
}
