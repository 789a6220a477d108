namespace ScenarioPrism;

/// <summary>Gathers the faults of independent parts of an input, so that a user sees them all at once.</summary>
internal sealed class Faults
{
    private const int Most = 50;
    private readonly List<Diagnostic> found = [];

    /// <summary>Runs one part, and notes its faults instead of throwing them. A limit ends the gathering.</summary>
    public void Try(Action part)
    {
        try
        {
            part();
        }
        catch (InputException fault)
        {
            found.AddRange(fault.Diagnostics.Where(diagnostic => !found.Contains(diagnostic)));
            if (fault is LimitException)
            {
                throw new LimitException([.. found]);
            }

            if (found.Count >= Most)
            {
                ThrowIfAny();
            }
        }
    }

    /// <summary>The result of one part, or null if it has a fault.</summary>
    public T? OrNull<T>(Func<T?> read)
        where T : class
    {
        T? result = null;
        Try(() => result = read());
        return result;
    }

    /// <summary>The results of the items that have no fault.</summary>
    public List<TResult> Each<TItem, TResult>(IEnumerable<TItem> items, Func<TItem, TResult> read)
    {
        List<TResult> results = [];
        foreach (TItem item in items)
        {
            Try(() => results.Add(read(item)));
        }

        return results;
    }

    /// <summary>The results of all items, or one exception with the faults of all.</summary>
    public static List<TResult> All<TItem, TResult>(IEnumerable<TItem> items, Func<TItem, TResult> read)
    {
        var faults = new Faults();
        List<TResult> results = faults.Each(items, read);
        faults.ThrowIfAny();
        return results;
    }

    public void ThrowIfAny()
    {
        if (found.Count > 0)
        {
            throw new InputException([.. found]);
        }
    }
}
