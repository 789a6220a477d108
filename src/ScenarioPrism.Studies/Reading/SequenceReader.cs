using ScenarioPrism.Language;

namespace ScenarioPrism.Studies;

/// <summary>Reads sequences: <c>^</c> binds tightest, then <c>;</c>, then <c>|</c>.</summary>
internal sealed class SequenceReader(MapNode scenarios, StudyBinder binder)
{
    public SequenceSpec Read(Node node)
    {
        TextNode text = node.AsText("a sequence, such as bright;dark");
        var tokens = new TokenStream(text.Source, binder.Limits);
        Sequence sequence = Read(tokens);
        tokens.ExpectEnd("';', '|' or '^'");
        return new SequenceSpec(text.Text, sequence);
    }

    public Sequence Read(TokenStream tokens) => ReadChoice(tokens, depth: 1);

    private static Sequence Separated(TokenStream tokens, string separator, Func<Sequence> read, Func<List<Sequence>, Sequence> join)
    {
        List<Sequence> parts = [read()];
        while (tokens.TryTake(separator))
        {
            parts.Add(read());
        }

        return parts is [Sequence only] ? only : join(parts) with { At = parts[0].At };
    }

    private Sequence ReadChoice(TokenStream tokens, int depth)
    {
        binder.Limits.Check(Limit.Nesting, depth, tokens.At, "this sequence");
        return Separated(
            tokens,
            "|",
            () => Separated(tokens, ";", () => ReadRepeat(tokens, depth), parts => new Sequence.Row(parts)),
            options => new Sequence.Choice(options));
    }

    private Sequence ReadRepeat(TokenStream tokens, int depth)
    {
        SourcePosition at = tokens.At;
        Sequence body = tokens.TryTake("(") ? ReadGroup(tokens, depth) : ReadName(tokens);
        if (!tokens.TryTake("^"))
        {
            return body;
        }

        Syntax count = tokens.Current.Kind switch
        {
            TokenKind.Number => new Syntax.Number(tokens.At, tokens.Take().Text),
            TokenKind.Name => new Syntax.Name(tokens.At, tokens.Take().Text),
            _ => throw tokens.Unexpected("a whole number or a constant"),
        };
        return tokens.Current.Is("^")
            ? throw new InputException(
                tokens.At, "a second '^' could be a power of the count or another repetition", "write the count out, or write (w^j)^k")
            : new Sequence.Repeat(body, binder.Count(count)) { At = at };
    }

    private Sequence ReadGroup(TokenStream tokens, int depth)
    {
        Sequence inner = ReadChoice(tokens, depth + 1);
        tokens.Expect(")");
        return inner;
    }

    private Sequence.Single ReadName(TokenStream tokens)
    {
        SourcePosition at = tokens.At;
        string name = tokens.Current.Kind == TokenKind.Name ? tokens.Take().Text : throw tokens.Unexpected("the name of a scenario");
        return scenarios[name] is not null
            ? new Sequence.Single(name) { At = at }
            : throw new InputException(
                at, $"scenario '{name}' is not defined", $"add it under 'scenarios'; or {Names.OneOf(name, scenarios.Keys)}");
    }
}
