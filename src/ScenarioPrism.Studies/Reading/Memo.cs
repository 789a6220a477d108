namespace ScenarioPrism.Studies;

/// <summary>Named things that may refer to each other: each is read once, and a cycle is an error.</summary>
internal sealed class Memo<T>(string what, Limits limits)
    where T : class
{
    private const int LongChain = 20;
    private const int LargeStack = 16 << 20;

    private readonly Dictionary<string, (T? Value, InputException? Fault, int Height)> finished = [];
    private readonly List<string> open = [];

    // The longest chain of references under the thing being read.
    private int height;

    public T Get(TextNode name, Func<T> read)
    {
        if (!finished.TryGetValue(name.Text, out var result))
        {
            finished[name.Text] = result = Read(name, read);
        }

        height = Math.Max(height, result.Height);
        limits.Check(Limit.Nesting, result.Height, name.At, $"this chain of {what}s");
        return result.Value ?? throw result.Fault!;
    }

    // Each link takes kilobytes of stack, and a caller's thread may have only one megabyte.
    private static T OnLargeStack(Func<T> read)
    {
        var task = new Task<T>(read);
        var thread = new Thread(() => task.RunSynchronously(), LargeStack);
        thread.Start();
        thread.Join();
        return task.GetAwaiter().GetResult();
    }

    private (T?, InputException?, int) Read(TextNode name, Func<T> read)
    {
        if (open.Contains(name.Text))
        {
            string cycle = string.Join(" -> ", open.SkipWhile(other => other != name.Text).Append(name.Text));
            throw new InputException(name.At, $"{what} '{name.Text}' is defined in terms of itself: {cycle}", "break the cycle");
        }

        limits.Check(Limit.Nesting, open.Count, name.At, $"this chain of {what}s");
        open.Add(name.Text);
        (int outer, height) = (height, 0);
        try
        {
            return (open.Count == LongChain ? OnLargeStack(read) : read(), null, height + 1);
        }
        catch (InputException fault)
        {
            return (null, fault, 1);
        }
        finally
        {
            open.RemoveAt(open.Count - 1);
            height = outer;
        }
    }
}
