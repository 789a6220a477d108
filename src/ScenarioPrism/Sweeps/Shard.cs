using System.Globalization;

namespace ScenarioPrism;

/// <summary>Every <paramref name="Count"/>-th piece of some work, from the <paramref name="Number"/>-th, which counts from 1.</summary>
public sealed record Shard(int Number, int Count)
{
    /// <summary>All of the work.</summary>
    public static Shard Whole { get; } = new(1, 1);

    /// <summary>Reads <c>I/N</c>; null if the text is no shard.</summary>
    public static Shard? Parse(string text)
    {
        static int Read(string part) => int.TryParse(part, NumberStyles.None, CultureInfo.InvariantCulture, out int number) ? number : 0;
        return text.Split('/').Select(Read).ToArray() is [int number and >= 1, int count] && number <= count
            ? new Shard(number, count)
            : null;
    }

    /// <summary>The one of <paramref name="count"/> shards that has a piece, which counts from 0.</summary>
    public static Shard Of(int piece, int count) => new((piece % count) + 1, count);

    /// <summary>Whether it has a piece, which counts from 0.</summary>
    public bool Has(int piece) => piece % Count == Number - 1;

    /// <summary>As <c>I/N</c>.</summary>
    public override string ToString() => $"{Number.ToText()}/{Count.ToText()}";
}
