namespace ScenarioPrism;

/// <summary>A value for each of some variables.</summary>
public sealed class State
{
    internal State(IReadOnlyList<Variable> variables, IReadOnlyList<int> values) => (Variables, Values) = (variables, values);

    /// <summary>The variables, in the study's order.</summary>
    public IReadOnlyList<Variable> Variables { get; }

    /// <summary>One value for each variable; a Boolean is 0 or 1.</summary>
    public IReadOnlyList<int> Values { get; }

    /// <summary>The values alone, as a matrix labels its rows and columns: <c>0,1</c>.</summary>
    internal string Label => string.Join(',', Variables.Select((variable, i) => variable.Display(Values[i])));

    /// <summary>The state in the study's own names: <c>(cte=0, he=1)</c>, or with class names <c>(cte=middle, he=1)</c>.</summary>
    public override string ToString() =>
        $"({string.Join(", ", Variables.Select((variable, i) => $"{variable.Name}={variable.Display(Values[i])}"))})";
}
