using System.CommandLine;
using System.Globalization;
using System.Text;

namespace ScenarioPrism.Pipeline;

internal static class InitCommand
{
    public static Command Create(Host host, StudyFlags flags)
    {
        var folder = new Argument<string>("DIR") { Description = "The folder to write to; no file in it is overwritten" };
        var model = new Option<string>("--model") { HelpName = "FILE", Description = "Write a study around this PRISM model instead" };
        var command = new Command("init", "Write a commented starter study with synthetic data.\nExample: scenario-prism init corridor")
        {
            folder,
            model,
            flags.Json,
        };
        command.SetAction(parsed =>
        {
            string PathOf(string name) => Path.Combine(parsed.GetValue(folder)!, name);
            (string Path, string Text)[] files = parsed.GetValue(model) is string path ?
            [
                (PathOf("study.yaml"), ModelStarter.StudyAround(path, parsed.GetValue(folder)!)),
                (PathOf(SchemaCommand.FileName), SchemaCommand.Schema),
            ] :
            [
                (PathOf("study.yaml"), SchemaCommand.Embedded("starter.yaml")),
                (PathOf("log.csv"), SyntheticLog()),
                (PathOf(SchemaCommand.FileName), SchemaCommand.Schema),
            ];
            if (files.Select(file => file.Path).FirstOrDefault(Path.Exists) is string taken)
            {
                throw new InputException(new SourcePosition(taken), "this file exists, so nothing was written", "name a new folder");
            }

            Array.ForEach(files, file => AtomicFile.WriteText(file.Path, file.Text));
            if (parsed.GetValue(flags.Json))
            {
                host.PrintJson(json => json.WriteStrings("files", files.Select(file => file.Path)));
            }
            else
            {
                string first = parsed.GetValue(model) is null ? "" : $"fill in each {ModelStarter.Gap}, then ";
                host.Print($"wrote {string.Join(", ", files.Select(file => file.Path))}\nnext: {first}{Cli.Name} run {files[0].Path}\n");
            }
        });
        return command;
    }

    // Positions across the corridor, seen with bell-shaped noise that is wider at night.
    private static string SyntheticLog()
    {
        var random = new Random(1);
        var log = new StringBuilder("light,true_m,predicted_m\n");
        foreach ((string light, double spread) in new[] { ("day", 0.2), ("night", 0.6) })
        {
            for (int i = 0; i < 1000; i++)
            {
                double truth = (2 * random.NextDouble()) - 1;
                double noise = spread * (random.NextDouble() + random.NextDouble() + random.NextDouble() - 1.5);
                log.Append(CultureInfo.InvariantCulture, $"{light},{truth:0.000},{truth + noise:0.000}\n");
            }
        }

        return log.ToString();
    }
}
