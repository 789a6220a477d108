using System.CommandLine;

namespace ScenarioPrism.Pipeline;

internal static class RunCommand
{
    public static Command Create(StudyFlags flags)
    {
        Command command = flags.Command(
            "run",
            "Compute the summaries, then every analysis of a study.\nExample: scenario-prism run study.yaml --out results",
            flags.Out,
            flags.Smt);
        command.SetAction(parsed =>
        {
            Workbench study = flags.Load(parsed);
            return flags.Deliver(parsed, study, study.Run());
        });
        return command;
    }
}
