using Fractions;
using ScenarioPrism.Studies;

namespace ScenarioPrism.Analysis;

/// <summary>What questions about one study are answered with, by one engine.</summary>
internal sealed record Inquiry(Analyzer Analyzer, PreconditionBinder Preconditions, PerceptionSamples Samples);

/// <summary>The runs that one result is about, and the bound that it claims for their error, if any.</summary>
internal sealed record Runs(Sequence Sequence, PreconditionSpec Start, Fraction? Claim);

/// <summary>An entry of <c>analyses</c> that can answer itself.</summary>
internal abstract record Question(SourcePosition At) : AnalysisSpec(At)
{
    /// <summary>One for each result, in order; none if the results are about every length.</summary>
    public abstract IEnumerable<Runs> Runs { get; }

    /// <summary>Whether it searches for its bound, so that two engines may rightly state different ones.</summary>
    public virtual bool FindsItsBound => false;

    /// <summary>Throws if it would be refused, as far as that shows without an answer.</summary>
    public virtual void Check(Inquiry inquiry)
    {
    }

    public abstract IEnumerable<AnalysisResult> Answer(Inquiry inquiry);
}
