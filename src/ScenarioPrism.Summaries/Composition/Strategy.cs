namespace ScenarioPrism.Summaries;

/// <summary>Reads off what the adversary does in a worst case, from the start of a sequence on.</summary>
internal sealed class Strategy(Composer composer)
{
    // Each place costs a pass over the rest of the sequence.
    private const int MostPlaces = 3;
    private const int MostMoves = 200;

    // Options that are this close, relatively, are as good as each other.
    private const double Tie = 1e-12;

    /// <summary>The first moves in a sequence with no choice that is picked in advance; the moves from the starts come first.</summary>
    public List<AdversaryMove> Of(Sequence sequence, IReadOnlyList<int> starts)
    {
        int[] states = [.. starts.Concat(Enumerable.Range(0, Math.Min(composer.Size, MostMoves))).Distinct()];
        return
        [
            .. Places(sequence, new(() => new double[composer.Size])).Take(MostPlaces).SelectMany((place, i) =>
                MovesAt(place.Part, place.After.Value, states, i + 1).Take(MostMoves / MostPlaces)),
        ];
    }

    // The parts in which something is picked, first to last, each with what the states after it are worth.
    private IEnumerable<(Sequence Part, Lazy<double[]> After)> Places(Sequence sequence, Lazy<double[]> after)
    {
        Lazy<double[]> Before(IEnumerable<Sequence> rest) =>
            new(() => rest.Reverse().Aggregate(after.Value, (values, part) => composer.Backup(part, values, withErrors: true)));
        return composer.IsLinear(sequence) || sequence.Length() == 0 ? [] : sequence switch
        {
            Sequence.Row row => row.Parts.SelectMany((part, i) => Places(part, Before(row.Parts.Skip(i + 1)))),
            Sequence.Repeat repeat => Enumerable.Range(1, repeat.Count)
                .SelectMany(done => Places(repeat.Body, Before([repeat with { Count = repeat.Count - done }]))),
            _ => [(sequence, after)],
        };
    }

    private IEnumerable<AdversaryMove> MovesAt(Sequence part, double[] after, int[] states, int number)
    {
        if (part is not Sequence.Choice choice)
        {
            return composer.Scenarios[((Sequence.Single)part).Name].Moves(after, states)
                .Select(move => number == 1 ? move : move with { Place = $"{move.Place}, part {number.ToText()}" });
        }

        double[][] values = [.. choice.Options.Select(option => composer.Backup(option, after, withErrors: true))];
        return Best(values, states).Select(best => new AdversaryMove(
            $"choice {number.ToText()}", composer.Scenarios.States[best.State], choice.Options[best.Option].ToString()));
    }

    /// <summary>The option with the greatest value, in each of some states where it makes a difference.</summary>
    public static IEnumerable<(int State, int Option)> Best(double[][] values, IEnumerable<int> states) =>
        from state in states
        let most = values.Max(option => option[state])
        where values.Any(option => option[state] < most * (1 - Tie))
        select (state, Array.FindIndex(values, option => option[state] == most));
}
