using System.CommandLine;

namespace ScenarioPrism.Pipeline;

internal static class GenerateCommand
{
    public static Command Create(StudyFlags flags)
    {
        var sequence = new Option<string>("--sequence")
        {
            HelpName = "SEQUENCE",
            Description = "Write this whole sequence as one MDP, in which each | is picked on seeing the state",
        };
        Command command = flags.Command(
            "generate",
            "Write the study as model.pm and queries.props for PRISM.\nExample: scenario-prism generate study.yaml --out model",
            flags.Out, sequence);
        command.SetAction(parsed =>
        {
            string folder = parsed.GetValue(flags.Out)
                ?? throw new InputException(default, "there is no folder to write to", "add --out DIR");
            flags.Print(parsed, flags.Load(parsed).Generate(folder, parsed.GetValue(sequence)));
        });
        return command;
    }
}
