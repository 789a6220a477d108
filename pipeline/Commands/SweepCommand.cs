using System.CommandLine;

namespace ScenarioPrism.Pipeline;

internal static class SweepCommand
{
    public static Command Create(Host host, StudyFlags flags)
    {
        var vary = new Option<string[]>("--vary")
        {
            HelpName = "NAME=VALUES",
            Description = "Add or replace an axis: 1,2,5 or first:step:last; repeatable",
        };
        var noGather = new Option<bool>("--no-gather") { Description = "Store the points, but write neither sweep.csv nor the report" };
        var spread = new SpreadFlags(flags, "the points");
        Command command = flags.Command(
            "sweep",
            "Run the analyses at every combination of some constants. A sweep that was stopped goes on where it was.\n"
            + "Example: scenario-prism sweep study.yaml --vary dusk=0:0.1:1 --out results",
            [flags.Out, vary, .. spread.All, noGather]);
        command.SetAction(parsed =>
        {
            string path =
                parsed.GetValue(flags.Out) ?? throw new InputException(default, "a sweep needs a folder for its points", "add --out DIR");
            (Shard? shard, SlurmRequest? slurm) = spread.Read(parsed, noGather);
            (bool gathers, bool asJson) = (!parsed.GetValue(noGather), parsed.GetValue(flags.Json));
            if (!gathers && (asJson || slurm is not null))
            {
                throw new InputException(new SourcePosition(noGather.Name), "this cannot stand beside --json or --slurm", "leave one out");
            }

            var sweep = new Sweep(parsed.GetValue(flags.Study)!, path, StudyFlags.Pairs(parsed, vary), flags.Options(parsed));
            SweepResults Gather(Submission? submission)
            {
                SweepResults results = sweep.Gather();
                flags.Print(parsed, results, submission is null ? null : submission.WriteField);
                results.Notes().ToList().ForEach(host.Tell);
                return results;
            }

            if (slurm is not null)
            {
                return Submit(sweep, new SlurmQueue(Path.Combine(path, "slurm"), slurm, host), slurm, host, Gather);
            }

            shard ??= Shard.Whole;
            int computed = sweep.Compute(shard);
            if (gathers)
            {
                return Gather(null).CodeOf(shard);
            }

            host.Tell($"computed {Wording.Count(computed, "point")} of shard {shard}");
            return sweep.Review(shard);
        });
        return command;
    }

    private static int Submit(Sweep sweep, SlurmQueue queue, SlurmRequest request, Host host, Func<Submission, SweepResults> gather)
    {
        int count = request.ShardsFor(sweep.Count);
        SweepResults results = gather(queue.Run(
            queued => sweep.Missing().Where(point => !queued.Any(shard => shard.Has(point))).Select(point => Shard.Of(point, count))));
        if (!request.Detach && results.Unfinished > 0)
        {
            host.Tell(queue.EndedWithout(Wording.Count(results.Unfinished, "point")).Message);
            return Math.Max(ExitCode.OutsideFailure, results.CodeOf(Shard.Whole));
        }

        return results.CodeOf(Shard.Whole);
    }
}
