using System.CommandLine;

namespace ScenarioPrism.Pipeline;

internal static class CrosscheckCommand
{
    public static Command Create(Host host, StudyFlags flags)
    {
        var tolerance = new Option<string>("--tolerance")
        {
            HelpName = "X",
            Description = "The largest difference that passes. Default: 1e-9",
        };
        Command command = flags.Command(
            "crosscheck",
            "Compute the summaries by every route at hand, and compare them.\nExample: scenario-prism crosscheck study.yaml --batch",
            tolerance);
        command.SetAction(parsed =>
        {
            double allowed = StudyFlags.Number(parsed, tolerance, x => x >= 0, "a number that is not negative") ?? 1e-9;
            CrossCheckResult check = flags.Load(parsed).CrossCheck(withPrism: flags.FindPrism(parsed) is not null, allowed);
            flags.Print(parsed, check);
            if (check.Disagreement is string where)
            {
                host.Tell(where);
            }

            return check.Disagreement is null ? ExitCode.Done : ExitCode.ClaimDoesNotHold;
        });
        return command;
    }
}
