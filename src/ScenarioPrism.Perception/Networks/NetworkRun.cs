using ScenarioPrism.Studies;

namespace ScenarioPrism.Perception;

/// <summary>Runs a network over the rows of a log, a few batches at a time, and counts its estimates.</summary>
internal sealed class NetworkRun
{
    // Fixed, so that neither the counts nor the first fault depend on the number of jobs.
    private const int MostBatchesAtOnce = 32;
    private const int MostInBatch = 512;
    private const int NumbersInBatch = 1 << 18;
    private const int NumbersAtOnce = 1 << 22;

    private readonly LogRows rows;
    private readonly Network network;
    private readonly Sensors sensors;
    private readonly Decoder[] decoders;
    private readonly string[] outputs;
    private readonly int[] estimates;
    private readonly int slotCount;
    private readonly int batchSize;

    private NetworkRun(LogRows rows, Network network, Sensors sensors, Decoder[] decoders, Study study)
    {
        (this.rows, this.network, this.sensors, this.decoders, slotCount) = (rows, network, sensors, decoders, study.Slots.Count);
        outputs = [.. decoders.Select(decoder => decoder.Output).Distinct()];
        estimates = [.. decoders.SelectMany(decoder => decoder.Slots).Order()];
        batchSize = network.FixedBatch ?? Math.Clamp(NumbersInBatch / sensors.Size, 1, MostInBatch);
    }

    public static CountTable Count(TableSpec.Log log, NetworkSpec spec, Study study, WorkContext work)
    {
        using var rows = LogRows.Open(log, study, work, ..study.State.Count);

        // Estimates that the log happens to hold are not sensor columns.
        rows.ColumnsOf(study.State.Count, study.Estimates.Count);
        using var network = new Network(spec, work);
        Decoder[] decoders = Decoder.For(spec, network.OutputNames, study);
        using var sensors = Sensors.Open(spec, rows, network, work);
        var run = new NetworkRun(rows, network, sensors, decoders, study);
        work.Limits.Check(Limit.TableCells, run.batchSize, spec.At, $"the batch size of '{spec.Path}'");
        MissingColumns.Check(rows, study, run.estimates, work.Warn);
        var tally = new Tally(study.Slots, rows.Given, run.estimates, log.At, work.Limits);
        run.CountInto(tally, $"running {Path.GetFileName(spec.Path)}", work);
        sensors.Finish();
        rows.Finish(tally.Samples, work.Warn);
        return tally.ToTable(log.Path);
    }

    private void CountInto(Tally tally, string task, WorkContext work)
    {
        var batches = new Batch[Math.Clamp(NumbersAtOnce / batchSize / sensors.Size, 1, MostBatchesAtOnce)];
        for (bool more = true; more;)
        {
            int filled = 0;
            while (more && filled < batches.Length)
            {
                more = Fill(batches[filled++] ??= new Batch(batchSize, sensors.Size, rows.Given.Length + estimates.Length));
            }

            work.For(filled, i => Estimate(batches[i]));
            foreach (Batch batch in batches.AsSpan(0, filled))
            {
                for (int i = 0; i < batch.Rows.Count; i++)
                {
                    tally.Add(batch.ValuesOf(i), batch.Rows[i].Count);
                }
            }

            (long done, long all) = rows.Records.Progress;
            work.Progress(task, more ? Math.Min(done, all - 1) : all, all);
        }
    }

    private bool Fill(Batch batch)
    {
        batch.Rows.Clear();
        while (batch.Rows.Count < batchSize && rows.Next(batch.ValuesOf(batch.Rows.Count)))
        {
            sensors.Read(batch.SampleOf(batch.Rows.Count));
            batch.Rows.Add((rows.Records.Line, rows.Count));
        }

        return batch.Rows.Count == batchSize;
    }

    private void Estimate(Batch batch)
    {
        if (batch.Rows.Count == 0)
        {
            return;
        }

        // A network with a fixed batch size gets a real sample again in each spare place, and those answers are not counted.
        int size = network.FixedBatch ?? batch.Rows.Count;
        for (int spare = batch.Rows.Count; spare < size; spare++)
        {
            batch.SampleOf(0).CopyTo(batch.SampleOf(spare));
        }

        NetworkOutput[] results = network.Run(batch.Samples.AsSpan(0, size * sensors.Size), [size, .. sensors.Shape], outputs);
        NetworkOutput[] resultOf = Array.ConvertAll(decoders, decoder => results[Array.IndexOf(outputs, decoder.Output)]);
        int[] slots = new int[slotCount];
        for (int sample = 0; sample < batch.Rows.Count; sample++)
        {
            for (int i = 0; i < decoders.Length; i++)
            {
                decoders[i].Decode(resultOf[i], sample, slots, new SourcePosition(rows.Records.Path, batch.Rows[sample].Line));
            }

            for (int i = 0; i < estimates.Length; i++)
            {
                batch.ValuesOf(sample)[rows.Given.Length + i] = slots[estimates[i]];
            }
        }
    }

    private sealed class Batch(int size, int sampleSize, int valueCount)
    {
        private readonly int[] values = new int[size * valueCount];

        public double[] Samples { get; } = new double[size * sampleSize];

        public List<(int Line, long Count)> Rows { get; } = [];

        public Span<double> SampleOf(int sample) => Samples.AsSpan(sample * sampleSize, sampleSize);

        /// <summary>The true state, then the estimates.</summary>
        public Span<int> ValuesOf(int sample) => values.AsSpan(sample * valueCount, valueCount);
    }
}
