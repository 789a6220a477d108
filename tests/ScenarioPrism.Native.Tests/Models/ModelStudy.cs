using ScenarioPrism.Language;
using ScenarioPrism.Studies;
using ScenarioPrism.Summaries;

namespace ScenarioPrism.Native.Tests.Models;

/// <summary>A study of a model that is held in memory.</summary>
internal sealed record ModelStudy(string Model, string Exit, string Error = "false")
{
    public string State { get; init; } = "{}";

    public string Scenarios { get; init; } = "{run: {init: {}}}";

    public string Constants { get; init; } = "{}";

    public WorkContext Work { get; init; } = WorkContext.Default;

    public Scenario Run => All["run"];

    public IReadOnlyDictionary<string, Scenario> All
    {
        get
        {
            string text = $"version: 1\nmodel: m.pm\nexit: '{Exit}'\nerror: '{Error}'\n"
                + $"state: {State}\nscenarios: {Scenarios}\nconstants: {Constants}";
            Study study = StudyDocument.Parse(Analyses.Kinds, "study.yaml", text, Work.Limits).Bind();
            return ModelEngine.ScenariosOf(study, BoundaryStates.Of(study, Work), Work, SourceText.OfFile("m.pm", $"dtmc {Model}"));
        }
    }

    public double Failure => Run.Summarize().Errors[0];

    public string ExactFailure => Run.SummarizeExactly(required: true) is ExactSummary exact
        ? new Fractions.Fraction(exact.B[0], exact.Denominator).ToRatioText()
        : "none";

    public Diagnostic Fault => Assert.ThrowsAny<InputException>(() => Run.Summarize()).Diagnostics[0];
}
