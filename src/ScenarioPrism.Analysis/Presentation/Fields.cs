

namespace ScenarioPrism.Presentation;

/// <summary>What a template is told, by name. Every string is escaped on its way there, so no template can forget to.</summary>
internal sealed class Fields(Fields? first = null) : Dictionary<string, object?>(first ?? new Dictionary<string, object?>());

/// <summary>Text that is already in the template's language, such as a drawing.</summary>
internal sealed record Verbatim(string Text);
