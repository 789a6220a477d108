using System.CommandLine;

namespace ScenarioPrism.Pipeline;

internal static class RunCommand
{
    public static Command Create(Host host, StudyFlags flags)
    {
        Command command = flags.Command(
            "run",
            "Compute the summaries, then every analysis of a study.\nExample: scenario-prism run study.yaml --out results",
            flags.Out,
            flags.Smt);
        command.SetAction(parsed =>
        {
            Session session = flags.Load(parsed);
            if (session.Study.Analyses.Count == 0)
            {
                session.Work.Warn(new StudyWarning(
                    WarningCode.NoAnalyses,
                    new SourcePosition(session.Study.File),
                    "the study has no 'analyses'",
                    "add some, or ask with 'forward', 'backward', 'accelerate' or 'summarize'"));
            }

            return ResultOutput.Deliver(session, session.Run(), host, flags, parsed);
        });
        return command;
    }
}
