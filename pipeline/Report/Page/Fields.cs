using System.Collections;
using Scriban.Runtime;

namespace ScenarioPrism.Pipeline.Reporting;

/// <summary>What a template is told, by name. Every string is escaped on its way there, so no template can forget to.</summary>
internal sealed class Fields : Dictionary<string, object?>
{
    public ScriptObject ToScript(Func<string, string> escape)
    {
        ScriptObject members = [];
        foreach ((string name, object? value) in this)
        {
            members[name] = Convert(value, escape);
        }

        return members;
    }

    private static object? Convert(object? value, Func<string, string> escape) => value switch
    {
        string text => escape(text),
        Verbatim verbatim => verbatim.Text,
        Fields fields => fields.ToScript(escape),
        Phrase phrase => Convert(phrase.Parts, escape),
        IEnumerable items => new ScriptArray(items.Cast<object?>().Select(item => Convert(item, escape))),
        _ => value,
    };
}

/// <summary>Text that is already in the template's language, such as a drawing.</summary>
internal sealed record Verbatim(string Text);
