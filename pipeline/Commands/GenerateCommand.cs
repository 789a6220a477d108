using System.CommandLine;
using ScenarioPrism.Prism;

namespace ScenarioPrism.Pipeline;

internal static class GenerateCommand
{
    public static Command Create(Host host, StudyFlags flags)
    {
        Command command = flags.Command(
            "generate",
            "Write the study as model.pm and queries.props for PRISM.\nExample: scenario-prism generate study.yaml --out model",
            flags.Out);
        command.SetAction(parsed =>
        {
            string folder = parsed.GetValue(flags.Out)
                ?? throw new InputException(default, "there is no folder to write to", "add --out DIR");
            Session session = flags.Load(parsed);
            session.Prepare(session.ScenarioNames);
            GeneratedModel generated =
                PrismGenerator.Generate(session.Study, session.States, session.PerceptionOf, session.Options.TemplateFolder, session.Work);
            (string model, string queries) = (Path.Combine(folder, "model.pm"), Path.Combine(folder, "queries.props"));
            AtomicFile.WriteText(model, generated.Model);
            AtomicFile.WriteText(queries, generated.Queries);
            if (parsed.GetValue(flags.Json))
            {
                host.PrintJson(json =>
                {
                    json.WriteString("model", model);
                    json.WriteString("queries", queries);
                });
            }
            else
            {
                host.Print($"wrote {model} and {queries}\n");
            }
        });
        return command;
    }
}
