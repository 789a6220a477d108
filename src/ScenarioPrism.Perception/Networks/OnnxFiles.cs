using System.Text;

namespace ScenarioPrism.Perception;

/// <summary>
/// Finds every file that an ONNX network would have loaded, before ONNX Runtime sees it. The network may come from a
/// stranger, so it is refused if it holds compiled code or names a file outside its own folder.
/// </summary>
internal sealed class OnnxFiles
{
    private const int Deepest = 100;
    private const int LongestText = 4096;

    private readonly BinaryReader reader;
    private readonly string path;
    private readonly SourcePosition at;
    private readonly SortedSet<string> locations = new(StringComparer.Ordinal);

    private OnnxFiles(BinaryReader reader, string path, SourcePosition at) => (this.reader, this.path, this.at) = (reader, path, at);

    // The messages of onnx.proto that can lead to an operator or to a tensor.
    private enum Message
    {
        Model,
        Training,
        Function,
        Graph,
        Node,
        Attribute,
        SparseTensor,
        Tensor,
        ExternalData,
    }

    /// <summary>The network's own file, then the files beside it that hold its weights.</summary>
    public static List<string> Of(string path, SourcePosition namedAt)
    {
        using var reader = new BinaryReader(InputFile.Open(path, namedAt));
        var scan = new OnnxFiles(reader, path, namedAt);
        try
        {
            scan.Walk(Message.Model, reader.BaseStream.Length, 0);
        }
        catch (Exception fault) when (fault is EndOfStreamException or FormatException)
        {
            throw new InputException(namedAt, $"'{path}' is not an ONNX network, or is damaged", "export the network as ONNX again");
        }

        return [path, .. scan.locations.Select(scan.Beside)];
    }

    private static Message? Inner(Message outer, long field) => (outer, field) switch
    {
        (Message.Model, 7) or (Message.Training, 1 or 2) or (Message.Attribute, 6 or 11) => Message.Graph,
        (Message.Model, 20) => Message.Training,
        (Message.Model, 25) => Message.Function,
        (Message.Graph, 1) or (Message.Function, 7) => Message.Node,
        (Message.Node, 5) or (Message.Function, 11) => Message.Attribute,
        (Message.Graph, 15) or (Message.Attribute, 22 or 23) => Message.SparseTensor,
        (Message.Graph, 5) or (Message.Attribute, 5 or 10) or (Message.SparseTensor, 1 or 2) => Message.Tensor,
        (Message.Tensor, 13) => Message.ExternalData,
        _ => null,
    };

    private void Walk(Message message, long end, int depth)
    {
        Stream stream = reader.BaseStream;
        (string key, string value) = ("", "");
        while (stream.Position < end)
        {
            long tag = reader.Read7BitEncodedInt64();
            (long field, bool isNested) = (tag >> 3, (tag & 7) == 2);
            long number = (tag & 7) is 0 or 2 ? reader.Read7BitEncodedInt64() : 0;
            long length = (tag & 7) switch { 0 => 0, 1 => 8, 2 => number, 5 => 4, _ => -1 };
            if (tag is < 8 or > uint.MaxValue || length < 0 || length > end - stream.Position || depth > Deepest)
            {
                throw new FormatException();
            }

            long next = stream.Position + length;
            if (isNested && Inner(message, field) is { } inner)
            {
                Walk(inner, next, depth + 1);
            }
            else if (isNested && (message, field) is (Message.Node, 4) or (Message.ExternalData, 1 or 2))
            {
                string text = length <= LongestText ? Encoding.UTF8.GetString(reader.ReadBytes((int)length)) : throw new FormatException();
                (key, value) = field == 2 ? (key, text) : (text, value);
            }

            stream.Position = next;
        }

        if (message == Message.Node && key == "EPContext")
        {
            throw new InputException(at, $"'{path}' holds precompiled code, which is never loaded", "use the network as it was exported");
        }

        if (message == Message.ExternalData && key == "location")
        {
            locations.Add(value);
        }
    }

    // A link could lead anywhere, and Windows drops the dots and spaces that end a name.
    private string Beside(string location)
    {
        string file = Path.GetDirectoryName(path) ?? "";
        foreach (string part in location.Split('/'))
        {
            file = Path.Combine(file, part);
            if ((part != "." && part.Trim('.', ' ').Length == 0) || part.AsSpan().ContainsAny(":*\\\0")
                || new FileInfo(file).LinkTarget is not null)
            {
                throw new InputException(
                    at,
                    $"'{path}' asks for {Records.Show(location)}, which is a link or is outside its folder",
                    "keep its weights in plain files beside it");
            }
        }

        return file;
    }
}
