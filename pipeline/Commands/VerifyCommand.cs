using System.CommandLine;
using ScenarioPrism.Certificates;

namespace ScenarioPrism.Pipeline;

internal static class VerifyCommand
{
    public static Command Create(Host host, StudyFlags flags)
    {
        var files = new Argument<string[]>("CERTIFICATE")
        {
            Arity = ArgumentArity.OneOrMore,
            Description = "Certificate files, or folders of them",
        };
        var study = new Option<string>("--study")
        {
            HelpName = "STUDY",
            Description = "Also recompute the summaries from this study, and compare",
        };
        var command = new Command(
            "verify", "Check proofs, with no solver.\nExample: scenario-prism verify results/certificates --study study.yaml")
        {
            files,
        };
        flags.AddTo(command, study);
        command.SetAction(parsed =>
        {
            WorkbenchOptions options = flags.Options(parsed);
            Session? session = parsed.GetValue(study) is string path ? Session.Load(path, options) : null;
            var faults = new Faults();
            List<(string File, CheckResult Result)> checks =
                faults.Each(parsed.GetValue(files)!.SelectMany(Expand), file => (file, Check(file, session, options.Limits)));
            if (parsed.GetValue(flags.Json))
            {
                host.PrintJson(json => json.WriteObjects("certificates", checks, check =>
                {
                    json.WriteString("file", check.File);
                    json.WriteString("verdict", VerdictOf(check.Result).Word());
                    json.WriteString("claim", check.Result.Claim);
                    json.WriteStrings("rests_on", check.Result.RestsOn);
                    json.WriteString("failing_step", check.Result.FailingStep);
                    json.WriteBoolean("compared_with_study", session is not null);
                }));
            }
            else
            {
                host.Print(string.Concat(checks.Select(check => Describe(check.File, check.Result, session))));
            }

            faults.ThrowIfAny();
            return checks.All(check => check.Result.IsProved) ? ExitCode.Done : ExitCode.ClaimDoesNotHold;
        });
        return command;
    }

    private static Verdict VerdictOf(CheckResult result) => result.IsProved ? Verdict.Holds : Verdict.Fails;

    private static string[] Expand(string path) => !Directory.Exists(path) ? [path]
        : Directory.GetFiles(path, "*.json") is [_, ..] found ? [.. found.Order(StringComparer.Ordinal)]
        : throw new InputException(
            new SourcePosition(path), "this folder holds no certificate", "name the 'certificates' folder that 'run --out' writes");

    private static CheckResult Check(string file, Session? session, Limits limits)
    {
        try
        {
            var certificate = CertificateReader.Read(InputFile.ReadText(file, new SourcePosition(file), limits), Analysis.Certifier.AllowanceOf(limits));
            CheckResult result = CertificateChecker.Check(certificate);
            return result.IsProved ? result with { FailingStep = session?.Differs(certificate) } : result;
        }
        catch (CertificateFormatException fault)
        {
            throw new InputException(new SourcePosition(file), fault.Message, "get a whole copy, or write it again with 'run --out'");
        }
    }

    private static string Describe(string file, CheckResult result, Session? session) =>
        $"{file}: {Palette.Of(VerdictOf(result), result.IsProved ? "proved" : "not proved")}\n"
        + $"  {result.Claim.Replace("\n", "\n  ", StringComparison.Ordinal)}\n"
        + string.Concat(result.RestsOn.Select(sentence => $"  {sentence}\n"))
        + (!result.IsProved ? $"  The step that fails: {result.FailingStep}\n"
            : session is null ? "  The summaries are taken from the certificate; --study compares them with a study's.\n"
            : $"  The summaries are those of {session.Study.File}.\n");
}
