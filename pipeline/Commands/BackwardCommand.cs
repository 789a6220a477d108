using System.CommandLine;

namespace ScenarioPrism.Pipeline;

internal static class BackwardCommand
{
    public static Command Create(StudyFlags flags)
    {
        var sequences = new Argument<string[]>("SEQUENCE") { Arity = ArgumentArity.OneOrMore, Description = "Such as 'bright;dark'" };
        var epsilons = new Option<string[]>("--epsilon", "--epsilons")
        {
            HelpName = "LEVELS",
            Description = "List the states within these levels, such as 0.05,0.01",
        };
        Command command = flags.Command(
            "backward",
            "The error probability of a sequence from each start state.\nExample: scenario-prism backward study.yaml dark --epsilon 0.305",
            epsilons, flags.Adaptive, flags.Out);
        command.Add(sequences);
        command.SetAction(parsed =>
        {
            Workbench study = flags.Load(parsed);
            var keys = new AnalysisKeys
            {
                { "sequences", parsed.GetValue(sequences), sequences.Name },
                { "adaptive", parsed.GetValue(flags.Adaptive) ? "true" : null },
                { "epsilons", StudyFlags.Listed(parsed.GetValue(epsilons)), epsilons.Name },
            };
            return flags.Deliver(parsed, study, study.Ask("backward", keys));
        });
        return command;
    }
}
