namespace ScenarioPrism;

/// <summary>A stream that can only be read, once, from its start. A subclass gives the bytes.</summary>
internal abstract class ForwardStream : Stream
{
    private long position;

    public sealed override bool CanRead => true;

    public sealed override bool CanSeek => false;

    public sealed override bool CanWrite => false;

    public sealed override long Length => throw new NotSupportedException();

    /// <summary>The number of bytes read so far.</summary>
    public sealed override long Position { get => position; set => throw new NotSupportedException(); }

    public sealed override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public sealed override int Read(Span<byte> buffer)
    {
        int count = buffer.IsEmpty ? 0 : ReadMore(buffer);
        position += count;
        return count;
    }

    public sealed override void Flush()
    {
    }

    public sealed override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public sealed override void SetLength(long value) => throw new NotSupportedException();

    public sealed override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    /// <summary>Fills the start of a buffer that is not empty, and returns how many bytes that was: 0 only at the end.</summary>
    protected abstract int ReadMore(Span<byte> buffer);
}
