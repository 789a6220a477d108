using System.CommandLine;

namespace ScenarioPrism.Pipeline;

internal static class DoctorCommand
{
    public static Command Create(Host host, StudyFlags flags)
    {
        var command = new Command("doctor", "Show which outside programs were found, and whether the bundled libraries load.")
        {
            flags.Prism, flags.Json,
        };
        command.SetAction(parsed => flags.Print(
            parsed, Installation.Examine(flags.FindPrism(parsed), Programs.Find("sbatch", host), flags.DefaultCache(), host.Cancellation)));
        return command;
    }
}
