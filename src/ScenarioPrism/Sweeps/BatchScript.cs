using System.Globalization;
using ScenarioPrism.Prism;
using Scriban.Runtime;

namespace ScenarioPrism;

/// <summary>The batch script of a job array, whose task i runs the i-th of some shards.</summary>
public static class BatchScript
{
    private const string TemplateFile = "slurm.sh.sbn";

    /// <summary>Renders <c>slurm.sh.sbn</c>, or the one in the options' template folder.</summary>
    /// <param name="folder">The folder to run in.</param>
    /// <param name="command">The words of each task's command, but for <c>--shard</c>.</param>
    /// <param name="shards">The shards.</param>
    /// <param name="options">The template folder, the limits and the cancellation.</param>
    public static string Render(string folder, IEnumerable<string> command, IEnumerable<Shard> shards, WorkbenchOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        WorkContext work = options.NewWork();
        (string name, string text) = Templates.Load(typeof(BatchScript).Assembly, TemplateFile, options.TemplateFolder, work.Limits);
        var data = new ScriptObject
        {
            ["folder"] = Quote(folder),
            ["command"] = string.Join(' ', command.Select(Quote)),
            ["shards"] = new ScriptArray(shards.Select(shard => shard.ToString())),
        };

        // sbatch refuses the line ends that a checkout on Windows gives the template.
        return Templates.Render(name, text.ReplaceLineEndings("\n"), data, work);
    }

    /// <summary>One word to bash, on one line: sbatch takes a line that starts like a directive for one, even between quotes.</summary>
    internal static string Quote(string text) => "'" + string.Concat(text.Select(c => c switch
    {
        '\'' => @"'\''",
        < ' ' or '\x7f' => string.Create(CultureInfo.InvariantCulture, $@"'$'\x{(int)c:x2}''"),
        _ => c.ToString(),
    })) + "'";
}
