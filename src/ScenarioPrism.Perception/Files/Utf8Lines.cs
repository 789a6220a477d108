using System.Text;

namespace ScenarioPrism.Perception;

/// <summary>Streams the lines of a text file as UTF-8, however it was saved.</summary>
internal sealed class Utf8Lines(ByteSource source) : IDisposable
{
    private const int Longest = 1 << 24;

    private readonly Stream stream = source.Encoding is UTF8Encoding
        ? source.Open()
        : Encoding.CreateTranscodingStream(source.Open(), source.Encoding, Encoding.UTF8);

    private byte[] buffer = new byte[1 << 16];
    private int start;
    private int end;
    private bool afterReturn;

    /// <summary>The number of the line that was given last, from 1.</summary>
    public int Number { get; private set; }

    /// <summary>The next line without its end. It is valid until the next call.</summary>
    public bool TryRead(out ReadOnlySpan<byte> line)
    {
        int length;
        while (true)
        {
            if (afterReturn && start < end)
            {
                (start, afterReturn) = (start + (buffer[start] == '\n' ? 1 : 0), false);
            }

            if ((length = buffer.AsSpan(start..end).IndexOfAny((byte)'\n', (byte)'\r')) >= 0 || !Fill())
            {
                break;
            }
        }

        line = buffer.AsSpan(start, length < 0 ? end - start : length);
        afterReturn = length >= 0 && buffer[start + length] == '\r';
        start = Math.Min(end, start + line.Length + 1);
        Number++;
        return length >= 0 || !line.IsEmpty;
    }

    public void Dispose() => stream.Dispose();

    private bool Fill()
    {
        buffer.AsSpan(start..end).CopyTo(buffer);
        (start, end) = (0, end - start);
        if (end == buffer.Length)
        {
            Array.Resize(ref buffer, end < Longest ? 2 * end : throw new InputException(
                new SourcePosition(source.Path, Number + 1), "this line does not end within 16 million bytes", "give each row a line"));
        }

        int count = stream.Read(buffer.AsSpan(end));
        end += count;
        return count > 0;
    }
}
