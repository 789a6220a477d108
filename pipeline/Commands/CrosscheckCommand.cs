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
            double allowed = StudyFlags.Number(parsed, tolerance, x => x >= 0, "a number that is not negative") ?? Tolerances.Row;
            Session session = flags.Load(parsed);
            var check = CrossCheck.Of(session, withPrism: session.Options.Engine == Engine.Prism || flags.FindPrism(parsed) is not null);
            Verdict verdict = check.MaxDifference <= allowed ? Verdict.Holds : Verdict.Fails;
            if (parsed.GetValue(flags.Json))
            {
                host.PrintJson(json =>
                {
                    json.WriteStrings("routes", check.Routes);
                    json.WriteNumber("max_difference", check.MaxDifference);
                    json.WriteNumber("tolerance", allowed);
                    json.WriteString("verdict", verdict.Word());
                    json.WriteString("entry", check.Entry);
                });
            }
            else
            {
                host.Print($"{string.Join(", ", check.Routes)}: {Palette.Of(verdict, verdict == Verdict.Holds ? "agree" : "differ")}; "
                    + $"the largest difference is {Numbers.Short(check.MaxDifference)}\n");
            }

            if (verdict == Verdict.Fails)
            {
                host.Tell($"over the tolerance of {Numbers.Short(allowed)} in {check.Entry}");
            }

            return verdict == Verdict.Holds ? ExitCode.Done : ExitCode.ClaimDoesNotHold;
        });
        return command;
    }
}
