using ScenarioPrism.Summaries;

namespace ScenarioPrism.Tests;

public class TimedChainTests
{
    [Theory]
    [InlineData(1, 1, 1)]
    [InlineData(2, 17, 17)]
    [InlineData(3, 90, 37)]
    public void Every_vector_width_and_job_count_gives_the_bits_of_a_plain_loop(int seed, int states, int boundary)
    {
        var random = new Random(seed);
        (double[,] step, double[,] handoff) = (RandomRows(random, states, states), RandomRows(random, states, boundary));
        var chain = new TimedChain(Pack(step), 6, Pack(handoff), boundary);
        double[,] expected = handoff;
        for (int i = 0; i < chain.Horizon; i++)
        {
            expected = Then(step, expected);
        }

        foreach ((int bits, int jobs) in new[] { (128, 1), (256, 2), (512, 3) })
        {
            Summary summary = chain.Summarize(bits, new WorkContext { Jobs = jobs });
            for (int row = 0; row < boundary; row++)
            {
                Assert.Equal(Enumerable.Range(0, boundary).Select(column => expected[row, column]), summary.Row(row).ToArray());
                Assert.Equal(expected[row, states], summary.Errors[row]);
            }
        }
    }

    [Theory]
    [InlineData(1000)]
    [InlineData(1074)]
    [InlineData(5000)]
    public void Tiny_probabilities_last_as_long_as_a_double_can_hold_them(int horizon)
    {
        Summary summary =
            new TimedChain(Pack(new[,] { { 0.5, 0.5 } }), horizon, null, 1).Summarize(ColumnKernel.WidestBits, WorkContext.Default);

        Assert.Equal((Math.ScaleB(1, -horizon), 1), (summary.Row(0)[0], summary.Errors[0]));
    }

    [Fact]
    public void Rows_that_are_shifts_of_each_other_are_stored_once()
    {
        var builder = new RowBlockBuilder(0);
        for (int row = 0; row < 1000; row++)
        {
            builder.Add([row, row + 1], [0.25, row == 500 ? 0.5 : 0.75], row == 500 ? 0.25 : 0);
        }

        RowBlock block = builder.Finish();

        Assert.Equal((2, 4), (block.Patterns.Length, block.Moves.Length));
        Assert.Equal([new Move(0.25, 0), new Move(0.5, 1)], block.MovesOf(500).ToArray());
        Assert.Throws<ArgumentOutOfRangeException>(() => new SparseChain([block]));
    }

    [Theory]
    [InlineData(128)]
    [InlineData(256)]
    [InlineData(512)]
    public void Runs_of_rows_give_the_same_bits_with_vectors_as_one_by_one(int bits)
    {
        var random = new Random(bits);
        var builder = new RowBlockBuilder(0);
        for (int row = 0, weight = 1; row < 3000; row++, weight += random.Next(40) == 0 ? 1 : 0)
        {
            builder.Add([Math.Max(row - 7, 0), row + 1 - (row / 2999)], [1.0 / (weight + 2), 0.3], 0.7 - (1.0 / (weight + 2)));
        }

        RowBlock block = builder.Finish();
        double[] values = [.. Enumerable.Range(0, 3000).Select(_ => random.NextDouble() - 0.5)];
        double[] Backup(RowBlock rows) =>
            new TimedChain(new SparseChain([rows]), 9, null, 3000).Backup(values, -0.25, bits, WorkContext.Default);

        Assert.True(block.HasLongRuns);
        Assert.Equal(Backup(block with { HasLongRuns = false }), Backup(block));
    }

    [Fact]
    public void A_turned_grid_keeps_each_value_with_its_state()
    {
        var states = new StateSpace(new StateCoding([new("a", 0, 2), new("wide", -900, 1999), new("c", 1, 4)], default));
        TurnedGrid grid = TurnedGrid.Of(states)!;
        double[] indexes = [.. Enumerable.Range(0, states.Count).Select(i => (double)i)];

        double[] turned = grid.Turn(indexes);

        Assert.Equal("(a=0, wide=-899, c=1)", grid.States[1].ToString());
        Assert.Equal(grid.States.Select(state => (double)states.Coding.Encode([.. state.Values])), turned);
        Assert.Equal(indexes, grid.TurnBack(turned));
    }

    // The last column is the error.
    private static double[,] RandomRows(Random random, int states, int targets)
    {
        double[,] rows = new double[states, states + 1];
        for (int row = 0; row < states; row++)
        {
            rows[row, states] = 0.1 * random.NextDouble();
            for (int i = 0; i < 3; i++)
            {
                rows[row, Math.Clamp(row + random.Next(-3, 6), 0, targets - 1)] += (1 - rows[row, states]) / 3;
            }
        }

        return rows;
    }

    private static double[,] Then(double[,] first, double[,] second)
    {
        int states = first.GetLength(0);
        double[,] product = new double[states, states + 1];
        for (int row = 0; row < states; row++)
        {
            product[row, states] = first[row, states];
            for (int via = 0; via < states; via++)
            {
                for (int column = 0; column <= states; column++)
                {
                    product[row, column] += first[row, via] * second[via, column];
                }
            }
        }

        return product;
    }

    // In blocks of ten rows, so that block edges are crossed.
    private static SparseChain Pack(double[,] rows) => new([.. Enumerable.Range(0, rows.GetLength(0)).Chunk(10).Select(part =>
    {
        var builder = new RowBlockBuilder(part[0]);
        foreach (int row in part)
        {
            long[] targets = [.. Enumerable.Range(0, rows.GetLength(0)).Where(column => rows[row, column] > 0)];
            builder.Add(targets, [.. targets.Select(column => rows[row, column])], rows[row, rows.GetLength(0)]);
        }

        return builder.Finish();
    })]);
}
