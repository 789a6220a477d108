using System.Globalization;
using ScenarioPrism.Prism;
using Scriban.Runtime;

namespace ScenarioPrism.Pipeline;

/// <summary>The batch script of a job array, whose task i runs the i-th of some shards.</summary>
internal static class SlurmScript
{
    private const string TemplateFile = "slurm.sh.sbn";

    public static string Render(SlurmRequest request, IEnumerable<Shard> shards, WorkContext work)
    {
        (string name, string text) = Templates.Load(typeof(SlurmScript).Assembly, TemplateFile, request.TemplateFolder, work.Limits);
        var data = new ScriptObject
        {
            ["folder"] = Quote(Environment.CurrentDirectory),
            ["command"] = string.Join(' ', Executable().Concat(request.Arguments).Select(Quote)),
            ["shards"] = new ScriptArray(shards.Select(shard => shard.ToString())),
        };

        // sbatch refuses the line ends that a checkout on Windows gives the template.
        return Templates.Render(name, text.ReplaceLineEndings("\n"), data, work);
    }

    /// <summary>One word to bash, on one line: sbatch takes a line that starts like a directive for one, even between quotes.</summary>
    public static string Quote(string text) => "'" + string.Concat(text.Select(c => c switch
    {
        '\'' => @"'\''",
        < ' ' or '\x7f' => string.Create(CultureInfo.InvariantCulture, $@"'$'\x{(int)c:x2}''"),
        _ => c.ToString(),
    })) + "'";

    // An installed tool is an apphost too.
    private static string[] Executable() => Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet"
        ? [Environment.ProcessPath!, typeof(SlurmScript).Assembly.Location]
        : [Environment.ProcessPath!];
}
