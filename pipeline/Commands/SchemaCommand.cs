using System.CommandLine;
using ScenarioPrism.Prism;

namespace ScenarioPrism.Pipeline;

internal static class SchemaCommand
{
    public const string FileName = "study.schema.json";

    public static string Schema => Embedded(FileName);

    public static Command Create(Host host, StudyFlags flags)
    {
        var command = new Command("schema", $"Print the JSON Schema of studies, for editors.\nExample: scenario-prism schema > {FileName}")
        {
            flags.Json,
        };
        command.SetAction(_ => host.Print(Schema));
        return command;
    }

    public static string Embedded(string name) => Templates.Load(typeof(SchemaCommand).Assembly, name, folder: null, Limits.Default).Text;
}
