using Scriban.Runtime;

namespace ScenarioPrism.Prism.Tests;

public sealed class TemplatesTests
{
    private static readonly WorkContext Tight = new() { Limits = Limits.Default.With("expansion", 100_000).With("file-size", 1 << 20) };

    [Fact]
    public void Large_data_is_rendered_whole_past_the_limits_that_Scriban_starts_with()
    {
        var data = new ScriptObject { ["rows"] = new ScriptArray(Enumerable.Repeat("twenty letters each.", 100_000)) };
        Assert.Equal(2_000_000, Templates.Render("t", "{{ for row in rows; row; end }}", data, new()).Length);
    }

    [Fact]
    public void Text_in_the_data_stays_text() => Assert.Equal("{{ 1 + 1 }} 0.5", Render("{{ item.text }} {{ 0.5 }}"));

    [Theory]
    [InlineData("{{ if }}")]
    [InlineData("{{ misspelt }}")]
    [InlineData("{{ item.misspelt }}")]
    [InlineData("{{ item.text.length }}")]
    [InlineData("{{ item.version.major }}")]
    [InlineData("{{ [1][3] }}")]
    [InlineData("{{ object.eval \"1\" }}")]
    [InlineData("{{ date.now }}")]
    [InlineData("{{ while true; end }}")]
    [InlineData("{{ for i in 1..2000000000; end }}")]
    [InlineData("{{ (1..2000000000) | array.join '' }}")]
    [InlineData("{{ func f(n); f n; end; f 1 }}")]
    [InlineData("{{ func f(n); if n > 0; f (n - 1); f (n - 1); end; end; f 60 }}")]
    [InlineData("{{ s = 'x'; while true; s = s + s; end }}")]
    [InlineData("{{ s = 'x' * 500000; for i in 1..10; s; end }}")]
    [InlineData("{{ s = 'x' * 500000; a = []; for i in 1..9000; a[i] = s + i; end }}")]
    [InlineData("{{ a = []; a[500000000] = 1 }}")]
    [InlineData("{{ a = [1]; while true; a = a | array.concat a; end }}")]
    [InlineData("{{ a = []; a[0] = a; a }}")]
    [InlineData("{{ a = []; a[0] = a; object.to_json a }}")]
    public void A_faulty_or_runaway_template_is_refused_with_its_line(string text)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        SourcePosition at = Assert.ThrowsAny<InputException>(() => Render("first line\n" + text)).Diagnostics[0].At;
        Assert.Equal(("own.sbn", 2), (at.File, at.Line));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 200 << 20);
    }

    [Fact]
    public void A_template_cannot_read_a_file()
    {
        using var scratch = new Scratch();
        string path = scratch.Write("private.txt", "private words").Replace('\\', '/');
        Assert.DoesNotContain("private words", Assert.Throws<InputException>(() => Render($"{{{{ include '{path}' }}}}")).Message);
    }

    [Theory]
    [InlineData("(", "1", ")")]
    [InlineData("[", "1", "]")]
    [InlineData("if true; ", "1", "; end")]
    [InlineData("1 + ", "1", "")]
    [InlineData("", "item", ".text")]
    public void Deep_nesting_is_refused_and_does_not_overflow_the_stack(string open, string middle, string close)
    {
        static string Many(string part) => string.Concat(Enumerable.Repeat(part, 100_000));
        Assert.ThrowsAny<InputException>(() => Render("{{ " + Many(open) + middle + Many(close) + " }}"));
    }

    [Fact]
    public void Cancellation_stops_a_template() => Assert.ThrowsAny<OperationCanceledException>(
        () => Templates.Render("t", "{{ while true; end }}", [], new() { Cancellation = new(true) }));

    private static string Render(string text) => Templates.Render(
        "own.sbn", text, new() { ["item"] = new ScriptObject { ["text"] = "{{ 1 + 1 }}", ["version"] = new Version(1, 2) } }, Tight);
}
