namespace ScenarioPrism.Summaries;

/// <summary>One outcome of one choice of a node. Its probability lies between two ends, which are equal unless it is an interval.</summary>
/// <param name="Choice">Which of the node's choices it belongs to, from 0.</param>
/// <param name="Offset">The target, counted from the node that it leaves, so that rows on a grid are alike; or <see cref="Error"/>.</param>
/// <param name="Low">The lower end.</param>
/// <param name="High">The upper end, which is above 0.</param>
internal readonly record struct StepEntry(int Choice, int Offset, double Low, double High)
{
    public const int Error = int.MinValue;
}

/// <summary>
/// Any scenario as one sparse model of steps: an adversary picks a choice of each node, and probabilities inside its intervals.
/// A certificate holds this, and what can be reached is read from it. The engines keep forms of their own that are faster to solve.
/// </summary>
/// <param name="Starts">The node at which a run from each boundary state starts.</param>
/// <param name="Ends">The node that stands for each boundary state after the last stage.</param>
/// <param name="Stages">First to last, each taken so many times or, if that is null, until a node has no choice.</param>
internal sealed record StepModel(int[] Starts, int[] Ends, IReadOnlyList<(StepTable Table, int? Times)> Stages)
{
    public int Nodes => Stages[0].Table.Count;

    /// <summary>A bound on the relative distance of each probability from the study's.</summary>
    public double Accuracy => Stages.Max(stage => stage.Table.Accuracy);

    /// <summary>A summary as one step. <paramref name="accuracy"/> is that of its entries.</summary>
    public static StepModel Of(Summary summary, double accuracy, bool fallsShort)
    {
        var table = new StepTable(accuracy, fallsShort);
        for (int from = 0; from < summary.Size; from++)
        {
            for (int to = 0; to < summary.Size; to++)
            {
                table.Add(to, summary.Row(from)[to]);
            }

            table.EndChoice(summary.Errors[from]);
            table.EndNode();
        }

        int[] states = [.. Enumerable.Range(0, summary.Size)];
        return new(states, states, [(table, 1)]);
    }

    /// <summary>Chains over the same nodes, of which an adversary picks one for each step and one for the handoff.</summary>
    public static StepModel Of(IReadOnlyList<TimedChain> chains, int[] boundary, double accuracy, bool fallsShort)
    {
        StepTable TableOf(IEnumerable<SparseChain> options)
        {
            var table = new StepTable(accuracy, fallsShort);
            (RowBlock[] Blocks, int At)[] cursors = [.. options.Select(chain => (chain.Blocks.ToArray(), 0))];
            for (int node = 0; node < chains[0].Step.Size; node++)
            {
                foreach (ref (RowBlock[] Blocks, int At) cursor in cursors.AsSpan())
                {
                    cursor.At += node == cursor.Blocks[cursor.At].End ? 1 : 0;
                    foreach (Move move in cursor.Blocks[cursor.At].MovesOf(node))
                    {
                        table.Add(node + move.Offset, move.Probability);
                    }

                    table.EndChoice(cursor.Blocks[cursor.At].PatternOf(node).Error);
                }

                table.EndNode();
            }

            return table;
        }

        (StepTable, int?) steps = (TableOf(chains.Select(chain => chain.Step)), chains[0].Horizon);
        return new(boundary, boundary, chains[0].Handoff is null ? [steps] : [steps, (TableOf(chains.Select(chain => chain.Handoff!)), 1)]);
    }
}
