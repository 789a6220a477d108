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

            var sweep = new Sweep(parsed.GetValue(flags.Study)!, StudyFlags.Pairs(parsed, vary), flags.Options(parsed));
            var folder = new SweepFolder(path, sweep);
            return slurm is null
                ? RunHere(sweep, folder, shard ?? Shard.Whole, host, gathers, asJson)
                : Submit(sweep, folder, slurm, host, asJson);
        });
        return command;
    }

    private static int RunHere(Sweep sweep, SweepFolder folder, Shard shard, Host host, bool gathers, bool asJson)
    {
        List<int> missing = folder.Missing(shard);
        sweep.Compute(missing, folder.Store);
        if (gathers)
        {
            var output = new SweepOutput(sweep, folder);
            output.Show(host, asJson, missing.Count, submission: null);
            return output.CodeOf(shard);
        }

        host.Tell($"computed {Numbers.Count(missing.Count, "point")} of shard {shard}");
        (int Number, PointResult Result)[] finished = [.. folder.Finished(shard)];
        SweepWarnings.Of(sweep, folder.Folder, finished).ForEach(host.Warn);
        return finished.Select(point => point.Result.Code).DefaultIfEmpty().Max();
    }

    private static int Submit(Sweep sweep, SweepFolder folder, SlurmRequest request, Host host, bool asJson)
    {
        int count = request.ShardsFor(sweep.Count);
        var queue = new SlurmQueue(Path.Combine(folder.Folder, "slurm"), request, host, sweep.Work);
        Submission submission = queue.Run(queued => folder.Missing(Shard.Whole)
            .Where(point => !queued.Any(shard => shard.Has(point))).Select(point => Shard.Of(point, count)));
        var output = new SweepOutput(sweep, folder);
        output.Show(host, asJson, computed: 0, submission);
        if (!request.Detach && output.Unfinished > 0)
        {
            host.Tell(queue.EndedWithout(Numbers.Count(output.Unfinished, "point")).Message);
            return Math.Max(ExitCode.OutsideFailure, output.CodeOf(Shard.Whole));
        }

        return output.CodeOf(Shard.Whole);
    }
}
