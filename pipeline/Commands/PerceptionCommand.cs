using System.CommandLine;

namespace ScenarioPrism.Pipeline;

internal static class PerceptionCommand
{
    public static Command Create(StudyFlags flags)
    {
        var only = new Option<string[]>("--condition") { HelpName = "NAME", Description = "Only this condition; repeatable" };
        var thin = new Option<string>("--thin") { HelpName = "N", Description = "List the states with fewer samples. Default: 100" };
        Command command = flags.Command(
            "perception",
            "Show each condition's matrix, its accuracy, and the states with few samples or none.\n"
            + "Example: scenario-prism perception study.yaml --condition dark",
            only, thin);
        command.SetAction(parsed =>
        {
            double? thinBelow = StudyFlags.Number(parsed, thin, n => n is >= 0 and <= 1e9 && double.IsInteger(n), "a number of samples");
            string[] names = [.. StudyFlags.Listed(parsed.GetValue(only))];
            flags.Print(parsed, flags.Load(parsed).ShowPerception(names, (int?)thinBelow ?? PerceptionReport.DefaultThinBelow));
        });
        return command;
    }
}
