using System.Runtime.InteropServices;

namespace ScenarioPrism.Native.Models;

/// <summary>
/// A sparse Markov decision process, built a state at a time. Each state has choices, and each choice has entries: a target with a
/// probability between two ends. A choice is either fixed, with equal ends, or leaves the adversary room to move probability.
/// </summary>
internal sealed class Mdp<T>
    where T : struct, IWeight<T>
{
    private readonly List<int> firstChoice = [0];
    private readonly List<int> firstEntry = [0];
    private readonly List<int> targets = [];
    private readonly List<IntervalWeight<T>> weights = [];
    private readonly List<bool> hasRoom = [];

    public int States => firstChoice.Count - 1;

    public int Choices => hasRoom.Count;

    public int Entries => targets.Count;

    /// <summary>The first choice of each state, and then the number of choices.</summary>
    public ReadOnlySpan<int> FirstChoice => CollectionsMarshal.AsSpan(firstChoice);

    /// <summary>The first entry of each choice, and then the number of entries.</summary>
    public ReadOnlySpan<int> FirstEntry => CollectionsMarshal.AsSpan(firstEntry);

    public ReadOnlySpan<int> AllTargets => CollectionsMarshal.AsSpan(targets);

    public ReadOnlySpan<IntervalWeight<T>> AllWeights => CollectionsMarshal.AsSpan(weights);

    /// <summary>
    /// The process of an explored model, with the same numbers for its states. A state in which a run stops, or which has no enabled
    /// command, has no choice. What a choice lacks of 1 leads to the negative target <paramref name="error"/>.
    /// </summary>
    public static Mdp<T> Of(ModelChain<IntervalWeight<T>> chain, int error)
    {
        var mdp = new Mdp<T>();
        for (int state = 0; state < chain.Rows.Count; state++)
        {
            ReadOnlySpan<int> row = chain.Rows.Targets(state);
            for (int first = row is [< 0] ? 1 : 0, length; first < row.Length; first += length + 1)
            {
                length = row[first..].IndexOf(CommandStepper<T>.NextChoice) is int found and >= 0 ? found : row.Length - first;
                mdp.AddChecked(row.Slice(first, length), chain.Rows.Weights(state).Slice(first, length), error);
            }

            mdp.EndState();
        }

        return mdp;
    }

    public ReadOnlySpan<int> Targets(int choice) => AllTargets[firstEntry[choice]..firstEntry[choice + 1]];

    public ReadOnlySpan<IntervalWeight<T>> Weights(int choice) => AllWeights[firstEntry[choice]..firstEntry[choice + 1]];

    /// <summary>Whether the lower ends sum to less than 1 and the upper ends to more. If so, any entry can get some probability.</summary>
    public bool HasRoom(int choice) => hasRoom[choice];

    public int StateOf(int choice)
    {
        (int low, int high) = (0, States - 1);
        while (low < high)
        {
            int middle = (low + high + 1) / 2;
            (low, high) = firstChoice[middle] <= choice ? (middle, high) : (low, middle - 1);
        }

        return low;
    }

    public void Add(int target, IntervalWeight<T> weight)
    {
        targets.Add(target);
        weights.Add(weight);
    }

    public void EndChoice(bool withRoom)
    {
        firstEntry.Add(targets.Count);
        hasRoom.Add(withRoom);
    }

    public void EndState() => firstChoice.Add(Choices);

    private void AddChecked(ReadOnlySpan<int> to, ReadOnlySpan<IntervalWeight<T>> with, int error)
    {
        IntervalWeight<T> sum = with[0];
        foreach (IntervalWeight<T> weight in with[1..])
        {
            sum += weight;
        }

        (T lack, T room) = IntervalWeight<T>.Shortfall(sum, with.Length);
        bool withRoom = lack.Sign < 0 && room.Sign > 0;
        for (int i = 0; i < to.Length; i++)
        {
            T end = lack.Sign < 0 ? with[i].Low : with[i].High;
            if (withRoom || end.Sign > 0)
            {
                Add(to[i], withRoom ? with[i] : new(end, end));
            }
        }

        if (lack.Sign > 0)
        {
            Add(error, new(lack, lack));
        }

        EndChoice(withRoom);
    }
}
