namespace ScenarioPrism.Language;

internal enum TokenKind
{
    End,
    Name,
    Number,
    Symbol,

    /// <summary>A name in double quotes; the text is without them.</summary>
    Quoted,
}

/// <summary>A word or symbol, and the offsets at which it starts and past which it ends.</summary>
internal readonly record struct Token(TokenKind Kind, string Text, int Start, int End)
{
    /// <summary>Whether it is this symbol or keyword.</summary>
    public bool Is(string text) => Kind is TokenKind.Symbol or TokenKind.Name && Text == text;

    public override string ToString() => Kind == TokenKind.End ? "the end" : $"'{Text}'";
}
