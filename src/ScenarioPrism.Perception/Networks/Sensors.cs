using System.IO.Enumeration;
using ScenarioPrism.NumPy;
using ScenarioPrism.Studies;

namespace ScenarioPrism.Perception;

/// <summary>What a network is shown for each row of a log: some of its columns, or an entry of a NumPy array.</summary>
internal abstract class Sensors : IDisposable
{
    private Sensors(int[] shape, string source, NetworkSpec spec, Network network, Limits limits)
    {
        limits.Check(Limit.Dense, Product(shape), spec.At, $"a sample from {source}");
        Size = (int)Product(shape);
        int[]? inBatch = Size > 0 && network.Shape is [_, .. var sample] ? Fit(shape, sample) : null;
        Shape = inBatch ?? (Size > 0 ? Fit(shape, network.Shape) : null) ?? throw new InputException(
            spec.At,
            $"'{spec.Path}' takes samples of shape {Show(network.Shape.Length > 1 ? network.Shape[1..] : network.Shape)}, "
            + $"but those from {source} have {Show(shape)}",
            "say under 'inputs' what it takes, in the network's own layout");
        HasBatch = inBatch is not null;
        FixedBatch = HasBatch && network.Shape[0] > 0 ? network.Shape[0] : null;
        limits.Check(Limit.Dense, Product(shape) * (FixedBatch ?? 1), spec.At, $"a batch from {source}");
    }

    /// <summary>The numbers in one sample.</summary>
    public int Size { get; }

    /// <summary>The shape that the network gets a sample in.</summary>
    public int[] Shape { get; }

    /// <summary>Whether the network's first dimension is a batch of samples. If not, it takes one at a time.</summary>
    public bool HasBatch { get; }

    /// <summary>The batch size, if the network takes only one.</summary>
    public int? FixedBatch { get; }

    public static Sensors Open(NetworkSpec spec, LogRows rows, Network network, WorkContext work)
    {
        if (spec.InputArray is not var (path, name))
        {
            return new Columns(FindColumns(spec, rows.Header), rows, spec, network, work.Limits);
        }

        var archive = NpzArchive.Open(path, spec.At, work.Limits);
        try
        {
            NpyArray array = archive.Read(name, "write \"inputs: {file: ..., array: NAME}\"");
            if (array.Type is { Kind: 'u', Size: 1 } && network.TakesFractions)
            {
                work.Warn(new StudyWarning(
                    WarningCode.UnscaledInput,
                    new SourcePosition(rows.Records.Path),
                    "the bytes of this log's 'inputs' reach the network as they are, from 0 to 255, with no scaling",
                    "save the array scaled as the network was trained, unless the network scales it itself"));
            }

            return new Entries(archive, array, rows, spec, network);
        }
        catch
        {
            archive.Dispose();
            throw;
        }
    }

    /// <summary>The sample for the log's current row.</summary>
    public abstract void Read(Span<double> sample);

    /// <summary>Call it after the last row.</summary>
    public virtual void Finish()
    {
    }

    public abstract void Dispose();

    private static double Product(IEnumerable<int> shape) => shape.Aggregate(1.0, (product, size) => product * size);

    private static string Show(int[] shape) => $"({string.Join(", ", shape.Select(size => size < 0 ? "any" : size.ToText()))})";

    // Dimensions of 1 come and go, and a flat sample takes any shape. Nothing else is reshaped: it would scramble an image's channels.
    private static int[]? Fit(int[] has, int[] wants)
    {
        if (has.Length == wants.Length && has.Zip(wants).All(pair => pair.Second < 0 || pair.First == pair.Second))
        {
            return has;
        }

        int free = (int)(Product(has) / Math.Max(1, Product(wants.Where(size => size >= 0))));
        int[] fitted = Array.ConvertAll(wants, size => size < 0 ? free : size);
        (int[] from, int[] to) = (Array.FindAll(has, size => size != 1), Array.FindAll(fitted, size => size != 1));
        return Product(from) == Product(to) && (from.Length <= 1 || to.Length <= 1 || from.SequenceEqual(to)) ? fitted : null;
    }

    private static int[] FindColumns(NetworkSpec spec, Header header)
    {
        IEnumerable<int> Matching(string pattern) =>
            header.Unused.Where(column => FileSystemName.MatchesSimpleExpression(pattern, header.Cells[column])).ToArray() is [_, ..] found
                ? found.Select(header.Use)
                : throw header.Lacks(pattern);
        return spec.InputHeaders.Count == 0
            ? [.. header.Unused.Select(header.Use)]
            : [.. spec.InputHeaders.SelectMany(name => name.Contains('*') ? Matching(name) : [header.Required(name)])];
    }

    private sealed class Columns : Sensors
    {
        private readonly int[] columns;
        private readonly LogRows rows;
        private readonly Network network;

        public Columns(int[] columns, LogRows rows, NetworkSpec spec, Network network, Limits limits)
            : base([columns.Length], Describe(columns, rows.Header), spec, network, limits) =>
            (this.columns, this.rows, this.network) = (columns, rows, network);

        public override void Read(Span<double> sample)
        {
            Records records = rows.Records;
            for (int i = 0; i < columns.Length; i++)
            {
                ReadOnlySpan<char> text = records[columns[i]];
                if (!CellNumbers.TryParse(text, out sample[i]) || !network.Takes(sample[i]))
                {
                    throw Cells.NotA(
                        "a number that the network takes", text, Records.Show(rows.Header.Cells[columns[i]]), records.At(columns[i]));
                }

                rows.Numbers.Note(text, records.Line, columns[i], mayBeLarge: true);
            }
        }

        public override void Dispose()
        {
        }

        private static string Describe(int[] columns, Header header) => columns.Length == 0
            ? "the columns, of which none is left,"
            : $"the columns {Records.Show(header.Cells[columns[0]])} to {Records.Show(header.Cells[columns[^1]])}";
    }

    private sealed class Entries : Sensors
    {
        private readonly NpzArchive archive;
        private readonly NpyArray array;
        private readonly LogRows rows;
        private readonly Network network;
        private readonly string path;
        private long read;

        public Entries(NpzArchive archive, NpyArray array, LogRows rows, NetworkSpec spec, Network network)
            : base([.. array.Shape.Skip(1)], $"'{spec.InputArray!.Value.Path}'", spec, network, archive.Limits) =>
            (this.archive, this.array, this.rows, this.network, path) = (archive, array, rows, network, spec.InputArray.Value.Path);

        private long Length => array.Count / Size;

        public override void Read(Span<double> sample)
        {
            ReadUpTo(rows.RowsRead, sample);
            foreach (double number in sample)
            {
                if (!network.Takes(number))
                {
                    throw new InputException(
                        new SourcePosition(rows.Records.Path, rows.Records.Line),
                        $"this row's entry in '{path}' holds {number.ToText()}, which the network does not take",
                        "correct the array");
                }
            }
        }

        // Reading to the end checks the array's checksum too.
        public override void Finish() => ReadUpTo(rows.RowsRead == Length ? Length : long.MaxValue, new double[Size]);

        public override void Dispose() => archive.Dispose();

        // The rows that are not kept have entries too.
        private void ReadUpTo(long count, Span<double> sample)
        {
            if (count > Length)
            {
                throw new InputException(
                    archive.At,
                    $"'{path}' has shape {array.ShapeText}, "
                    + $"but '{rows.Records.Path}' has {(rows.RowsRead > Length ? "more" : "fewer")} rows",
                    "give the array one entry for each row of the log, in the same order");
            }

            for (; read < count; read++)
            {
                array.ReadNext(sample);
            }
        }
    }
}
