namespace ScenarioPrism.Language.Tests;

public class ModelReaderTests
{
    private const string Module = "module m x : [0..3]; endmodule ";

    private const string Everything = """
        // Items come in any order.
        formula low = x < top;
        probabilistic
        const top = size - 1;
        const int size = 4;
        prob p = 0.25;
        const bool lit = true;
        const double unused;
        global turn : [1..2];
        label "done" = x = top & y = top;
        module a
          x : [0..top] init 1;
          on : bool init lit;
          n : int;
          [go] low -> p : (x' = min(x + 1, top)) & (on' = !on) + 1 - p : true;
          [] turn = 1 -> (turn' = 2);
          [] false -> true;
        endmodule
        module b = a [x=y, on=off, n=k, top=size, go=run, min=max] endmodule
        rewards "steps" [go] true : 1; low : 2; endrewards
        rewards endrewards
        """;

    [Fact]
    public void Variables_are_the_globals_and_then_each_modules_with_prisms_defaults()
    {
        PrismModel model = Read(Everything).Model;
        Assert.Equal(["turn", "x", "on", "n", "y", "off", "k"], model.Variables.Select(variable => variable.Name));
        Assert.Equal([2, 3, 1, int.MaxValue, 4, 1, int.MaxValue], model.Variables.Select(variable => variable.High));
        Assert.Equal([1, 1, 1, 0, 1, 1, 0], model.Initial);
    }

    [Fact]
    public void Renaming_reaches_actions_functions_and_the_inside_of_formulas()
    {
        PrismModel.Command copy = Read(Everything).Model.Modules[1].Commands[0];
        int[] state = [1, 9, 0, 0, 3, 0, 0];
        Assert.Equal("run", copy.Action);
        Assert.True(new Compiler().Bool(copy.Guard)(state));
        Assert.Equal(4, copy.Updates[0].Assignments[0].Slot);
        Assert.Equal(4, new Compiler().Int(copy.Updates[0].Assignments[0].Value)(new int[7]));
    }

    [Fact]
    public void Init_that_fixes_every_variable_is_the_start() => Assert.Equal(
        [2, 0, 1],
        Read("dtmc formula f = 2 = x & !b; module m x : [0..3]; b : bool; c : bool; endmodule init f & c endinit").Model.Initial);

    [Fact]
    public void A_long_run_of_constants_is_not_nesting()
    {
        string constants = string.Concat(Enumerable.Range(1, 2_000).Select(i => $"const c{i} = c{i - 1} + 1;\n"));
        Assert.Equal([2_000], Read($"dtmc const c0 = 0; {constants} module m x : int init c2000; endmodule").Model.Initial);
    }

    // The fault is at the @.
    [Theory]
    [InlineData("@pomdp " + Module, "'pomdp' is not supported")]
    [InlineData("@ctmc " + Module, "'ctmc' is not supported")]
    [InlineData("@" + Module, "names no type")]
    [InlineData("@dtmc", "no module")]
    [InlineData("dtmc @dtmc", "given twice")]
    [InlineData("dtmc " + Module + "@system m endsystem", "system ... endsystem")]
    [InlineData("dtmc " + Module + "init @x < 2 endinit", "leaves 'x' open")]
    [InlineData("dtmc " + Module + "init @x = 1 & x = 2 endinit", "no state meets")]
    [InlineData("dtmc " + Module + "init @x = 4 endinit", "no state meets")]
    [InlineData("dtmc module m x : [0..3] init @1; endmodule init x = 1 endinit", "its own init")]
    [InlineData("dtmc @/* no */", "comments")]
    [InlineData("dtmc module m x : @clock; endmodule", "clock")]
    [InlineData("dtmc module m x : [0..3]; [] true -> [0.1 @0.5] : true; endmodule", "expected ','")]
    [InlineData("dtmc module m x : [0..3] @[] true -> true; endmodule", "expected ';'")]
    [InlineData("dtmc module m [] true -> true; @x : bool; endmodule", "a command or 'endmodule'")]
    [InlineData("dtmc module m @rate : bool; endmodule", "no keyword")]
    [InlineData("dtmc module m x : [@3..0]; endmodule", "is empty")]
    [InlineData("dtmc module m x : [0..3] init @4; endmodule", "outside its range")]
    [InlineData("dtmc module m x : [0..3]; y : [0..@x]; endmodule", "must be constant")]
    [InlineData("dtmc module m x : [0..3]; [] @x -> true; endmodule", "true or false")]
    [InlineData("dtmc module m x : [0..3]; [] true -> (x' = @4 / 2); endmodule", "a double")]
    [InlineData("dtmc module m x : [0..3]; [] true -> (x' = 1) & (@x' = 2); endmodule", "set twice")]
    [InlineData("dtmc module m x : [0..3]; [] true -> (@z' = 1); endmodule", "not a variable")]
    [InlineData("dtmc label \"l\" = true; module m [] @\"l\" -> true; endmodule", "cannot be used here")]
    [InlineData("dtmc " + Module + "module n [] true -> (@x' = 1); endmodule", "belongs to another")]
    [InlineData("dtmc global g : bool; module m [a] true -> (@g' = true); endmodule", "sets the global")]
    [InlineData("dtmc const x = 1; module m @x : bool; endmodule", "also declared")]
    [InlineData("dtmc const @n; module m x : [0..n]; endmodule", "has no value")]
    [InlineData("dtmc const a = c; const c = @a; " + Module, "in terms of itself")]
    [InlineData("dtmc formula f = @g; " + Module, "'g' is not defined")]
    [InlineData("dtmc " + Module + "module @m endmodule", "two modules")]
    [InlineData("dtmc " + Module + "module @n = m [a=b] endmodule", "does not rename the variable 'x'")]
    [InlineData("dtmc " + Module + "module n = @o [x=y] endmodule", "no written-out module")]
    [InlineData("dtmc " + Module + "module n = m [x=y, @x=z] endmodule", "renamed twice")]
    [InlineData("dtmc formula f = 1; " + Module + "module n = m [x=y, @f=g] endmodule", "formula 'f'")]
    [InlineData("dtmc " + Module + "label @\"deadlock\" = true;", "already a label")]
    public void A_fault_is_refused_by_name_at_its_place(string text, string cause)
    {
        Diagnostic fault = Assert.Throws<InputException>(() => Read(text.Replace("@", ""))).Diagnostics[0];
        Assert.Contains(cause, fault.Cause);
        Assert.Equal(new SourcePosition("m.pm", 1, text.IndexOf('@') + 1), fault.At);
    }

    [Fact]
    public void Renaming_cannot_copy_without_bound()
    {
        string copies = string.Concat(Enumerable.Range(0, 100).Select(i => $"module c{i} = m [x=x{i}] endmodule\n"));
        string text = $"dtmc module m x : bool; [] {string.Join('|', Enumerable.Repeat("x", 100))} -> true; endmodule {copies}";
        InputException fault = Assert.ThrowsAny<InputException>(() => Read(text, Limits.Default.With("expansion", 5_000)));
        Assert.Contains("'expansion'", Assert.Single(fault.Diagnostics).Cause);
    }

    [Fact]
    public void A_mutated_model_is_read_or_refused_with_a_place()
    {
        var random = new Random(3);
        string[] words = Everything.Replace("\n", " \n ").Split(' ');
        int refused = 0;
        for (int round = 0; round < 3_000; round++)
        {
            string[] mutated = [.. words];
            for (int change = random.Next(1, 3); change > 0; change--)
            {
                mutated[random.Next(words.Length)] = random.Next(4) == 0 ? $"{(char)random.Next(128)}" : words[random.Next(words.Length)];
            }

            if (Record.Exception(() => Read(string.Join(' ', mutated))) is Exception fault)
            {
                Assert.All(Assert.IsAssignableFrom<InputException>(fault).Diagnostics, diagnostic => Assert.True(diagnostic.At.Line > 0));
                refused++;
            }
        }

        Assert.InRange(refused, 1, 2_999);
    }

    private static QueryScope Read(string text, Limits? limits = null) => new(
        ModelParser.Parse(SourceText.OfFile("m.pm", text), Limits.Default), new Dictionary<string, (SourcePosition, Value)>(),
        limits ?? Limits.Default, exact: false);
}
