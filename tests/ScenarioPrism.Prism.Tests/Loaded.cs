using ScenarioPrism.Language;
using ScenarioPrism.Native;
using ScenarioPrism.Perception;
using ScenarioPrism.Studies;
using ScenarioPrism.Summaries;

namespace ScenarioPrism.Prism.Tests;

/// <summary>A study, and its scenarios by each route.</summary>
internal sealed record Loaded(Study Study, StateSpace States, Func<Condition, ConditionPerception> Perception)
{
    public static Loaded From(string path)
    {
        Study study = StudyDocument.Load(Analyses.Kinds, path, Limits.Default).Bind();
        var library = new PerceptionLibrary(WorkContext.Default);
        return new(study, BoundaryStates.Of(study, WorkContext.Default), condition => library.Of(study, condition));
    }

    public static void AssertNear(double[] a, double[] b, Summary actual, double tolerance = 1e-14)
    {
        Assert.Equal(a, actual.Entries.ToArray(), (x, y) => Math.Abs(x - y) <= tolerance);
        Assert.Equal(b, actual.Errors.ToArray(), (x, y) => Math.Abs(x - y) <= tolerance);
    }

    public IReadOnlyDictionary<string, Scenario> Native() => NativeEngine.ScenariosOf(Study, States, Perception, WorkContext.Default);

    public IReadOnlyDictionary<string, Scenario> Prism(PrismOptions options, WorkContext? work = null) =>
        PrismEngine.ScenariosOf(Study, States, Perception, options, work ?? WorkContext.Default);

    public GeneratedModel Generate(string? templateFolder = null, WorkContext? work = null) =>
        PrismGenerator.Generate(Study, States, Perception, templateFolder, work ?? WorkContext.Default);

    /// <summary>The generated text, solved by the built-in reader.</summary>
    public IReadOnlyDictionary<string, Scenario> ReadBack()
    {
        GeneratedModel generated = Generate();
        var text = SourceText.OfFile("model.pm", generated.Model);
        return ModelEngine.ScenariosOf(generated.Study, generated.States, WorkContext.Default, text);
    }

    public void AssertAgreesWithNative(IReadOnlyDictionary<string, Scenario> other)
    {
        IReadOnlyDictionary<string, Scenario> native = Native();
        Assert.NotEmpty(native);
        Assert.Equal(native.Keys.Order(), other.Keys.Order());
        foreach ((string name, Scenario scenario) in native)
        {
            Summary expected = scenario.Summarize();
            AssertNear(expected.Entries.ToArray(), expected.Errors.ToArray(), other[name].Summarize(), 1e-10);
        }
    }
}
