namespace ScenarioPrism.Language;

/// <summary>Splits text into PRISM's tokens on demand. Keywords are names: which are reserved is the parser's business.</summary>
internal sealed class TokenStream
{
    // Longer symbols first, so that none is taken for its own beginning.
    private static readonly string[] Symbols =
    [
        "<=>", "<=", ">=", "!=", "=>", "->", "..",
        "(", ")", "=", "&", "'", ":", "+", "-", "*", "/", "^", "<", ">", "!", "|", "?", ",", ";", "[", "]", "{", "}",
    ];

    private readonly string text;
    private readonly Limits limits;
    private readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> words =
        new HashSet<string>(StringComparer.Ordinal).GetAlternateLookup<ReadOnlySpan<char>>();

    private long tokensLeft;

    public TokenStream(SourceText source, Limits limits)
    {
        (Source, text, this.limits, tokensLeft) = (source, source.Text, limits, limits[Limit.Tokens]);
        Current = Scan(0);
    }

    public SourceText Source { get; }

    public Token Current { get; private set; }

    /// <summary>Where the current token starts.</summary>
    public SourcePosition At => Source.PositionOf(Current.Start);

    /// <summary>Whether the whole of <paramref name="word"/> is a name: a letter or <c>_</c>, then letters, digits and <c>_</c>.</summary>
    public static bool IsName(string word) => word.Length > 0 && !char.IsAsciiDigit(word[0]) && word.All(IsNamePart);

    /// <summary>The token that follows <paramref name="token"/>, for looking ahead.</summary>
    public Token After(Token token) => Scan(token.End);

    public Token Take()
    {
        Token taken = --tokensLeft >= 0 ? Current : throw limits.Exceeded(Limit.Tokens, At, "this text");
        Current = Scan(taken.End);
        return taken;
    }

    /// <summary>Takes the current token if it is this symbol or keyword.</summary>
    public bool TryTake(string symbol)
    {
        bool found = Current.Is(symbol);
        if (found)
        {
            Take();
        }

        return found;
    }

    public Token Expect(string symbol) => Current.Is(symbol) ? Take() : throw Unexpected($"'{symbol}'");

    public void ExpectEnd(string whatMayFollow)
    {
        if (Current.Kind != TokenKind.End)
        {
            throw Unexpected(whatMayFollow);
        }
    }

    /// <summary>The error for a current token that is not <paramref name="expected"/>.</summary>
    public InputException Unexpected(string expected) => new(At, $"expected {expected}, but found {Current}", Current.Text switch
    {
        "*" when Current.Start > 0 && text[Current.Start - 1] == '*' => "did you mean '^'? A power is written a ^ 2, or pow(a, 2)",
        "=" => "equality is written with a single '='",
        "&" or "and" => "'and' is written with a single '&'",
        "|" or "or" => "'or' is written with a single '|'",
        _ => $"write {expected} here",
    });

    private static bool IsNamePart(char c) => char.IsAsciiLetterOrDigit(c) || c == '_';

    private char CharAt(int offset) => offset < text.Length ? text[offset] : '\0';

    private Token Scan(int offset)
    {
        int start = SkipBlanks(offset);
        char first = CharAt(start);
        if (start == text.Length)
        {
            return new Token(TokenKind.End, "", start, start);
        }

        if (char.IsAsciiDigit(first) || (first == '.' && char.IsAsciiDigit(CharAt(start + 1))))
        {
            return Word(TokenKind.Number, start, EndOfNumber(start));
        }

        if (IsNamePart(first))
        {
            int end = start + 1;
            while (IsNamePart(CharAt(end)))
            {
                end++;
            }

            return Word(TokenKind.Name, start, end);
        }

        if (first == '"' && text.AsSpan(start + 1).IndexOfAny('"', '\n') is int length and >= 0 && text[start + 1 + length] == '"')
        {
            return new Token(TokenKind.Quoted, text.Substring(start + 1, length), start, start + length + 2);
        }

        foreach (string symbol in Symbols)
        {
            if (symbol[0] == first && text.AsSpan(start).StartsWith(symbol))
            {
                return new Token(TokenKind.Symbol, symbol, start, start + symbol.Length);
            }
        }

        string shown = char.IsControl(first) || char.IsSurrogate(first) ? $"U+{(int)first:X4}" : $"'{first}'";
        throw new InputException(Source.PositionOf(start), $"the character {shown} has no meaning here", first switch
        {
            '%' => "write mod(a, n) for a remainder, and 0.05 for 5%",
            '.' => "write a digit after the decimal point",
            '"' => "close the quotes on the same line",
            _ => "remove it; names are made of ASCII letters, digits and '_'",
        });
    }

    private Token Word(TokenKind kind, int start, int end)
    {
        ReadOnlySpan<char> span = text.AsSpan(start, end - start);
        if (!words.TryGetValue(span, out string? word))
        {
            words.Set.Add(word = span.ToString());
        }

        return new Token(kind, word, start, end);
    }

    private int SkipBlanks(int offset)
    {
        while (true)
        {
            if (char.IsWhiteSpace(CharAt(offset)))
            {
                offset++;
            }
            else if (CharAt(offset) == '/' && CharAt(offset + 1) == '/')
            {
                offset = text.IndexOf('\n', offset) is int end and >= 0 ? end : text.Length;
            }
            else
            {
                return offset;
            }
        }
    }

    private int EndOfNumber(int start)
    {
        int end = EndOfDigits(start);
        if (CharAt(end) == '.' && char.IsAsciiDigit(CharAt(end + 1)))
        {
            end = EndOfDigits(end + 1);
        }

        int exponent = CharAt(end + 1) is '+' or '-' ? end + 2 : end + 1;
        return CharAt(end) is 'e' or 'E' && char.IsAsciiDigit(CharAt(exponent)) ? EndOfDigits(exponent) : end;
    }

    private int EndOfDigits(int offset)
    {
        while (char.IsAsciiDigit(CharAt(offset)))
        {
            offset++;
        }

        return offset;
    }
}
