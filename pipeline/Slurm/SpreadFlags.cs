using System.CommandLine;
using System.CommandLine.Parsing;

namespace ScenarioPrism.Pipeline;

/// <summary>The flags that spread a command's work over processes or a cluster. <paramref name="pieces"/> says what is spread.</summary>
internal sealed class SpreadFlags(StudyFlags flags, string pieces)
{
    private const int MostShards = 100_000;

    private readonly Option<string> shard = new("--shard") { HelpName = "I/N", Description = $"Do only the I-th of N shares of {pieces}" };
    private readonly Option<bool> slurm = new("--slurm") { Description = "Submit the missing shards as a job array, wait, and gather" };
    private readonly Option<bool> detach = new("--detach") { Description = "With --slurm: do not wait; the same command gathers later" };
    private readonly Option<string> partition = new("--partition") { HelpName = "NAME", Description = "With --slurm: the partition" };
    private readonly Option<string> time =
        new("--time") { HelpName = "TIME", Description = "With --slurm: a shard's time limit, such as 2:00:00" };
    private readonly Option<string> memory =
        new("--memory", "--mem") { HelpName = "SIZE", Description = "With --slurm: a shard's memory, such as 4G" };
    private readonly Option<string> shards = new("--shards")
    {
        HelpName = "N",
        Description =
            $"With --slurm: the number of shards, each with --jobs cores. Default: {SlurmRequest.DefaultShards}, of 1 core",
    };

    public Option[] All => [shard, slurm, shards, partition, time, memory, detach];

    /// <summary>
    /// At most one of the two is given. <paramref name="forTasks"/> are switches that Slurm's tasks get besides the user's.
    /// </summary>
    public (Shard? Shard, SlurmRequest? Slurm) Read(ParseResult parsed, params Option[] forTasks)
    {
        bool submits = parsed.GetValue(slurm);
        Option[] idle = submits ? [shard] : [shards, partition, time, memory, detach];
        if (idle.FirstOrDefault(option => parsed.GetResult(option) is { Implicit: false }) is Option stray)
        {
            throw submits
                ? new InputException(
                    new SourcePosition(stray.Name), "this cannot stand beside --slurm", "give their number with --shards N")
                : new InputException(new SourcePosition(stray.Name), "this has no effect without --slurm", "add --slurm, or leave it out");
        }

        return submits ? (null, Request(parsed, forTasks))
            : parsed.GetValue(shard) is not string text ? (null, null)
            : (Shard.Parse(text) ?? throw new InputException(
                new SourcePosition(shard.Name), $"'{text}' is no shard", "write I/N, with I from 1 to N"), null);
    }

    private static IEnumerable<string> WordsOf(OptionResult given) => given.Option is Option<bool> isOn
        ? given.GetValue(isOn) ? [isOn.Name] : []
        : given.Tokens.SelectMany(token => new[] { given.Option.Name, token.Value });

    private SlurmRequest Request(ParseResult parsed, Option[] forTasks)
    {
        WorkbenchOptions options = flags.Options(parsed);
        OptionResult[] given = [.. parsed.CommandResult.Children.OfType<OptionResult>().Where(result => !result.Implicit)];
        string cores = given.Any(result => result.Option.Name == "--jobs") ? $"{options.Jobs}" : "1";

        // A node may have another environment, so what this one decided is spelt out.
        (string Flag, string? Value)[] decided =
        [
            ("--jobs", cores), ("--cache", options.CacheFolder), ("--prism", options.Engine == Engine.Prism ? options.PrismLauncher : null),
        ];
        (string Flag, string? Value)[] resources =
        [
            ("--partition", parsed.GetValue(partition)), ("--time", parsed.GetValue(time)), ("--mem", parsed.GetValue(memory)),
            ("--cpus-per-task", cores),
        ];
        string[] withheld = [flags.Json.Name, .. All.Select(option => option.Name), .. decided.Select(item => item.Flag)];
        return new SlurmRequest(
            [
                parsed.CommandResult.Command.Name,
                Path.Combine(Environment.CurrentDirectory, parsed.GetValue(flags.Study)!),
                .. given.Where(result => !withheld.Contains(result.Option.Name)).SelectMany(WordsOf),
                .. decided.Where(item => item.Value is not null).SelectMany(item => new[] { item.Flag, item.Value! }),
                .. forTasks.Select(option => option.Name),
            ],
            [.. resources.Where(item => item.Value is not null).Select(item => $"{item.Flag}={item.Value}")],
            (int?)StudyFlags.Number(
                parsed, shards, n => n is >= 1 and <= MostShards && double.IsInteger(n), $"a whole number from 1 to {MostShards}"),
            parsed.GetValue(detach),
            options);
    }
}
