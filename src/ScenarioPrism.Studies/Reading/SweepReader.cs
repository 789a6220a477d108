namespace ScenarioPrism.Studies;

/// <summary>A constant and the values that a sweep gives it, each as exact text that <c>--set</c> would take.</summary>
internal sealed record SweepAxis(string Name, SourcePosition At, IReadOnlyList<string> Values);

/// <summary>Reads the axes of a sweep. They are expanded only on request, since every point of a sweep binds the study anew.</summary>
internal sealed class SweepReader(Declarations study, StudyBinder binder)
{
    /// <summary>The axes under <c>sweep</c>, in order.</summary>
    public IReadOnlyList<SweepAxis> Axes()
    {
        long values = 0;
        return Faults.All(study.Document.Root.Section("sweep").Entries, entry =>
        {
            SweepAxis axis = Read(entry);
            binder.Limits.Check(Limit.Expansion, values += axis.Values.Count, axis.At, "the sweep, with its ranges,");
            return axis;
        });
    }

    /// <summary>An axis from outside the file, with its values separated by commas.</summary>
    public SweepAxis Axis(string origin, string name, string values)
    {
        TextNode key = TextNode.Of(origin, name);
        return Read(new Entry(key,
            new ListNode(key.At, [.. values.Trim().TrimStart('[').TrimEnd(']').Split(',').Select(value => TextNode.Of(origin, value))])));
    }

    public Entry Check(Entry axis)
    {
        study.CheckSettable(axis.Name, axis.Key.At);
        return axis;
    }

    private SweepAxis Read(Entry entry)
    {
        lock (binder)
        {
            List<string> values = [.. ValueList.Read(Check(entry).Value, binder).Select(item => item.Value.ToString())];
            return values.CountBy(value => value).FirstOrDefault(group => group.Value > 1).Key is string repeated
                ? throw new InputException(entry.Value.At, $"'{entry.Name}' takes the value {repeated} twice", "give each value once")
                : new SweepAxis(entry.Name, entry.Key.At, values);
        }
    }
}
