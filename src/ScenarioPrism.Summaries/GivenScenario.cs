namespace ScenarioPrism.Summaries;

/// <summary>A scenario whose summary is already at hand.</summary>
internal sealed class GivenScenario(Summary summary, ExactSummary? exact = null, bool isRounded = false) : Scenario
{
    public GivenScenario(ExactSummary exact, bool isRounded = false)
        : this(exact.ToNearest(), exact, isRounded)
    {
    }

    public override int Size => summary.Size;

    public override bool IsRounded => isRounded;

    /// <summary>The first row that falls short of 1, as its reader found.</summary>
    public SourcePosition? ShortRow { get; init; }

    public override SourcePosition? FallsShort => ShortRow;

    public override double Accuracy => Roundoff.Of(Size + 3) + (isRounded ? 0 : summary.GreatestMiss(ShortRow is not null));

    public override Lazy<StepModel> Steps => field ??= new(() => StepModel.Of(summary, Roundoff.Unit, ShortRow is not null));

    public override Summary Summarize() => summary;

    /// <summary>A summary given in doubles is exactly those doubles when it must be.</summary>
    public override ExactSummary? SummarizeExactly(bool required) => exact ?? (required ? ExactSummary.Of(summary) : null);
}
