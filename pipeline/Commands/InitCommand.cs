using System.CommandLine;

namespace ScenarioPrism.Pipeline;

internal static class InitCommand
{
    public static Command Create(StudyFlags flags)
    {
        var folder = new Argument<string>("DIR") { Description = "The folder to write to; no file in it is overwritten" };
        var model = new Option<string>("--model") { HelpName = "FILE", Description = "Write a study around this PRISM model instead" };
        var command = new Command("init", "Write a commented starter study with synthetic data.\nExample: scenario-prism init corridor")
        {
            folder,
            model,
            flags.Json,
        };
        command.SetAction(parsed => flags.Print(parsed, Starter.Write(parsed.GetValue(folder)!, parsed.GetValue(model))));
        return command;
    }
}
