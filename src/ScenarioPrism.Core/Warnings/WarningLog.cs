namespace ScenarioPrism;

/// <summary>Keeps each warning once, and passes it on the first time. Several threads may use it at once.</summary>
/// <param name="accepted">The codes to mark as accepted.</param>
/// <param name="passOn">Gets each new warning, accepted or not.</param>
internal sealed class WarningLog(IReadOnlyCollection<string> accepted, Action<StudyWarning> passOn)
{
    private readonly HashSet<StudyWarning> found = [];

    /// <summary>All so far, in an order that does not depend on which thread found which.</summary>
    public IReadOnlyList<StudyWarning> All
    {
        get
        {
            lock (found)
            {
                return found.Count == 0 ? [] : [.. found.OrderBy(warning => warning.ToString(), StringComparer.Ordinal)];
            }
        }
    }

    public void Add(StudyWarning warning)
    {
        warning = accepted.Contains(warning.Code) ? warning with { IsAccepted = true } : warning;
        lock (found)
        {
            if (found.Add(warning))
            {
                passOn(warning);
            }
        }
    }

    public void AddRange(IEnumerable<StudyWarning> warnings)
    {
        foreach (StudyWarning warning in warnings)
        {
            Add(warning);
        }
    }
}
