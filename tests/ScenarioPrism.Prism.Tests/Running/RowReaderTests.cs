namespace ScenarioPrism.Prism.Tests;

public sealed class RowReaderTests
{
    private static readonly PrismRun Single = new("", "", "");
    private static readonly PrismRun Batch = Single with { Starts = new(["scenario", "x"], ["0,0", "0,1", "1,0", "1,1"]) };

    [Fact]
    public void Answers_are_matched_by_name_and_not_by_order()
    {
        string swapped = Recording("start-0-0")
            .Replace("\"to_0\"", "\"other\"").Replace("\"to_1\"", "\"to_0\"").Replace("\"other\"", "\"to_1\"");
        Assert.Equal(["0.9", "0.0", "0.1"], Read(swapped, Single)[0]);
    }

    [Fact]
    public void Queries_of_other_names_are_ignored() =>
        Assert.Equal(["0.0", "0.9", "0.1"], Read(Recording("start-0-0") + "Model checking: P=? [ F x=1 ]\nResult: 0.5\n", Single)[0]);

    [Fact]
    public void A_query_with_no_result_does_not_take_the_next_one() =>
        Assert.Contains("0 results for the query \"to_0\"",
            Assert.Throws<RunFailure>(() => Read(Recording("failed-query"), Single)).Message);

    [Theory]
    [InlineData("start-0-0", "Result: 0.9 ", "Result: NaN ", "no probability")]
    [InlineData("start-0-0", "Result: 0.9 ", "Result: Infinity ", "no probability")]
    [InlineData("start-0-0", "Result: 0.9 ", "Result: [0.9,0.9] ", "no probability")]
    [InlineData("start-0-0", "Result: 0.0 ", "Result: -1.0E-12 ", "no probability")]
    [InlineData("start-0-0", "Result: 0.9 ", "Result: 0.900000002 ", "sum to 1.000000002")]
    [InlineData("start-0-0", "Result: 0.9 ", "Result: 0.9\nResult: 0.9 ", "2 results")]
    [InlineData("start-0-0", "\"to_1\"", "\"to_0\"", "twice")]
    [InlineData("batch", "2:(0,1,0,1,0,-1)=0.0\n", "", "no result for the query \"to_1\" from (scenario=0, x=1)")]
    [InlineData("batch", "2:(0,1,0,1,", "2:(0,1,0,0,", "twice from (scenario=0, x=0)")]
    [InlineData("batch", "2:(0,1,0,1,", "2:(0,1,0,7,", "no start state")]
    [InlineData("batch", "2:(0,1,0,1,0,-1)", "2:(0)", "no start state")]
    [InlineData("batch", "pc x seen", "pc y seen", "no variable 'x'")]
    [InlineData("batch-exact", "=9/10 ", "=9/0 ", "no probability")]
    public void A_damaged_answer_is_refused(string recording, string old, string replacement, string cause)
    {
        string text = Recording(recording).Replace(old, replacement);
        Assert.Contains(cause, Assert.Throws<RunFailure>(() => Read(text, RunOf(recording), recording == "batch-exact")).Message);
    }

    [Theory]
    [InlineData("start-1-1")]
    [InlineData("batch")]
    [InlineData("batch-exact")]
    public void Mutated_output_gives_the_same_numbers_or_a_refusal(string recording)
    {
        const string Alphabet = "0123456789.,:()=\"\n -/Eex";
        (string text, bool exact, var random) = (Recording(recording), recording == "batch-exact", new Random(1));
        double[] Numbers(string output) => [.. Read(output, RunOf(recording), exact).SelectMany(row => row)
            .Select(entry => exact ? RowReader.Exact(entry)!.Value.ToNearest() : RowReader.Floating(entry))];
        (double[] expected, int refused) = (Numbers(text), 0);
        for (int i = 0; i < 3_000; i++)
        {
            int at = random.Next(text.Length - 8);
            try
            {
                string mutated = text.Remove(at, random.Next(8)).Insert(at, Alphabet[random.Next(Alphabet.Length)].ToString());
                Assert.Equal(expected, Numbers(mutated), (x, y) => Math.Abs(x - y) <= 2e-9);
            }
            catch (RunFailure)
            {
                refused++;
            }
        }

        Assert.InRange(refused, 50, 2_950);
    }

    private static PrismRun RunOf(string recording) => recording.StartsWith("batch", StringComparison.Ordinal) ? Batch : Single;

    private static string Recording(string name) => File.ReadAllText(Path.Combine(StandIn.Recorded, name + ".txt"));

    private static string[][] Read(string output, PrismRun run, bool exact = false) =>
        RowReader.Read(PrismOutput.Answers(output.Split('\n')), run, stateCount: 2, exact);
}
