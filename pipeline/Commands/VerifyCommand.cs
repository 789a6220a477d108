using System.CommandLine;

namespace ScenarioPrism.Pipeline;

internal static class VerifyCommand
{
    public static Command Create(StudyFlags flags)
    {
        var files = new Argument<string[]>("CERTIFICATE")
        {
            Arity = ArgumentArity.OneOrMore,
            Description =
            "Certificate files, or folders of them"
        };
        var study =
            new Option<string>("--study") { HelpName = "STUDY", Description = "Also recompute the summaries from this study, and compare" };
        var command =
            new Command("verify", "Check proofs, with no solver.\nExample: scenario-prism verify results/certificates --study study.yaml")
        {
            files,
        };
        flags.AddTo(command, study);
        command.SetAction(parsed =>
        {
            WorkbenchOptions options = flags.Options(parsed);
            var verification = new Verification(
                parsed.GetValue(files)!, options.Limits, parsed.GetValue(study) is string path ? Workbench.Load(path, options) : null);
            flags.Print(parsed, verification);
            verification.ThrowIfMalformed();
            return verification.Checks.All(check => check.Result.IsProved) ? ExitCode.Done : ExitCode.ClaimDoesNotHold;
        });
        return command;
    }
}
