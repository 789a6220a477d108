using System.Runtime.InteropServices;
using ScenarioPrism.Language;

namespace ScenarioPrism.Native.Models;

/// <summary>
/// One step of a model, with PRISM's meaning: each enabled command without an action is a choice, and so is each
/// combination of commands that synchronise. In a DTMC the choices are equally likely, and in an MDP they are kept apart.
/// </summary>
internal sealed class CommandStepper<T>
    where T : struct, IWeight<T>
{
    /// <summary>The target of an entry that stands between two choices of an MDP.</summary>
    public const int NextChoice = int.MinValue;

    private const int Alone = -1;

    private readonly PrismModel model;
    private readonly StateTable table;
    private readonly Budget budget;
    private readonly Compiler compiler;
    private readonly GuardIndex index;

    // Ordered by action and then by module, so that sorting the enabled ones brings each party's commands together.
    private readonly List<Entry> commands;
    private readonly List<int> enabled = [];
    private readonly List<(int From, int To)> parties = [];

    // The commands that tell this state's choices apart.
    private readonly List<int> firing = [];
    private ulong[] targets = [];
    private T[] weights = [];

    // The choice that each outcome belongs to, from 0.
    private int[] choiceOf = [];
    private int[] order = [];
    private int count;

    public CommandStepper(PrismModel model, StateTable table, Budget budget)
    {
        (this.model, this.table, this.budget) = (model, table, budget);
        compiler = model.NewCompiler(budget.Limits);
        commands = [.. model.Commands.Where(command => command.Action is null).Select(command => new Entry(command, Alone, 0, 0))];
        commands.AddRange(model.Actions.SelectMany((modules, action) =>
            modules.SelectMany((own, party) => own.Select(command => new Entry(command, action, party, modules.Length)))));
        index = new GuardIndex(commands.Select(entry => entry.Command.Guard), compiler);
    }

    /// <summary>The first state that had several choices which differ, and a command of each of two of them.</summary>
    public (int State, SourcePosition First, SourcePosition Second)? Overlap { get; private set; }

    /// <summary>The first command that has fired with probabilities that fall short of 1.</summary>
    public SourcePosition? FallsShort => commands.Find(entry => entry.Compiled is { FallsShort: true })?.Command.At;

    /// <summary>By how much a command's probabilities have summed to more than 1 at most.</summary>
    public double GreatestExcess => commands.Select(entry => entry.Compiled?.GreatestExcess ?? 0).DefaultIfEmpty().Max();

    /// <summary>Adds a state's transitions to the last row of <paramref name="rows"/>; none in a deadlock.</summary>
    public void Step(int state, int[] values, WeightedRows<T> rows)
    {
        enabled.Clear();
        index.Collect(values, enabled);
        enabled.Sort();
        (count, int choices, int next) = (0, 0, 0);
        firing.Clear();
        for (; next < enabled.Count && commands[enabled[next]].Action == Alone; next++, choices++)
        {
            firing.Add(enabled[next]);
            Branch(enabled[next], values, table[state], null, choices);
        }

        while (next < enabled.Count)
        {
            if (FindParties(ref next))
            {
                (int from, int to) = parties.Find(party => party.To - party.From > 1) is { To: > 0 } several ? several : parties[0];
                firing.AddRange(CollectionsMarshal.AsSpan(enabled)[from..to]);
                choices += Synchronise(state, values, choices);
            }
        }

        if (model.IsMdp)
        {
            AddChoices(rows);
            return;
        }

        if (choices > 1 && Overlap is null && !AreAlike(choices))
        {
            Overlap = (state, commands[firing[0]].Command.At, commands[firing[1]].Command.At);
        }

        for (int i = 0; i < count; i++)
        {
            rows.Add(table.Add(Target(i)), choices == 1 ? weights[i] : Paid(weights[i] / T.Of(choices)));
        }
    }

    /// <summary>The commands of one of a state's choices, one for each module that takes part.</summary>
    public List<PrismModel.Command> CommandsOf(int[] values, int choice)
    {
        enabled.Clear();
        index.Collect(values, enabled);
        enabled.Sort();
        int next = enabled.Count(number => commands[number].Action == Alone);
        if (choice < next)
        {
            return [commands[enabled[choice]].Command];
        }

        int Combinations() => parties.Aggregate(1, (product, party) => product * (party.To - party.From));
        for (choice -= next; !FindParties(ref next) || (choice -= Combinations()) >= 0;)
        {
        }

        choice += Combinations();
        List<PrismModel.Command> picked = [];
        for (int i = parties.Count - 1; i >= 0; choice /= parties[i].To - parties[i--].From)
        {
            picked.Insert(0, commands[enabled[parties[i].From + (choice % (parties[i].To - parties[i].From))]].Command);
        }

        return picked;
    }

    private void AddChoices(WeightedRows<T> rows)
    {
        for (int i = 0; i < count; i++)
        {
            order[i] = i;
        }

        choiceOf.AsSpan(0, count).Sort(order.AsSpan(0, count));
        for (int i = 0; i < count; i++)
        {
            if (i > 0 && choiceOf[i] != choiceOf[i - 1])
            {
                rows.Add(NextChoice, T.One);
            }

            rows.Add(table.Add(Target(order[i])), weights[order[i]]);
        }
    }

    private Span<ulong> Target(int i) => targets.AsSpan(i * table.Width, table.Width);

    // Whether the outcomes are one list, repeated for each choice.
    private bool AreAlike(int choices) => count % choices == 0 && Enumerable.Range(0, count)
        .All(i => weights[i].Equals(weights[i % (count / choices)]) && Target(i).SequenceEqual(Target(i % (count / choices))));

    private T Paid(T weight)
    {
        budget.SpendOn(1, weight.Bits);
        return weight;
    }

    // Moves past the enabled commands of one action, and tells whether each of its modules has one.
    private bool FindParties(ref int next)
    {
        Entry first = commands[enabled[next]];
        parties.Clear();
        for (int party = -1; next < enabled.Count && commands[enabled[next]] is var entry && entry.Action == first.Action; next++)
        {
            if (entry.Party != party)
            {
                parties.Add((next, next));
                party = entry.Party;
            }

            parties[^1] = (parties[^1].From, next + 1);
        }

        return parties.Count == first.Parties;
    }

    // Each module in turn multiplies the outcomes so far. Returns the number of combinations, which is at most that of outcomes.
    private int Synchronise(int state, int[] values, int firstChoice)
    {
        (int start, int combinations) = (count, 1);
        Append(table[state], T.One, firstChoice);
        foreach ((int from, int to) in parties)
        {
            int end = count;
            for (int partial = start; partial < end; partial++)
            {
                for (int i = from; i < to; i++)
                {
                    int choice = firstChoice + ((choiceOf[partial] - firstChoice) * (to - from)) + i - from;
                    Branch(enabled[i], values, Target(partial), weights[partial], choice);
                }
            }

            Array.Copy(targets, end * table.Width, targets, start * table.Width, (count - end) * table.Width);
            Array.Copy(weights, end, weights, start, count - end);
            Array.Copy(choiceOf, end, choiceOf, start, count - end);
            count -= end - start;
            combinations *= to - from;
        }

        return combinations;
    }

    private void Branch(int number, int[] values, ReadOnlySpan<ulong> from, T? soFar, int choice)
    {
        Entry entry = commands[number];
        CompiledCommand<T> command =
            entry.Compiled ??= new CompiledCommand<T>(entry.Command, model.Variables, table, compiler, budget.Limits);
        T[] probabilities = command.Weigh(values, budget);
        for (int update = 0; update < command.Count; update++)
        {
            if (probabilities[update].Sign != 0)
            {
                Append(from, soFar is T factor ? Paid(factor * probabilities[update]) : probabilities[update], choice);
                command.Apply(update, values, Target(count - 1));
            }
        }
    }

    private void Append(ReadOnlySpan<ulong> packed, T weight, int choice)
    {
        if (count == weights.Length)
        {
            table.CheckRoom(count);
            Array.Resize(ref weights, count + (count / 2) + 1);
            Array.Resize(ref targets, weights.Length * table.Width);
            Array.Resize(ref choiceOf, weights.Length);
            Array.Resize(ref order, weights.Length);
        }

        packed.CopyTo(Target(count));
        choiceOf[count] = choice;
        weights[count++] = weight;
    }

    /// <summary>A command, its action, and which of the action's <paramref name="Parties"/> modules it is in.</summary>
    private sealed record Entry(PrismModel.Command Command, int Action, int Party, int Parties)
    {
        public CompiledCommand<T>? Compiled { get; set; }
    }
}
