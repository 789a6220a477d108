using ScenarioPrism.Analysis;
using ScenarioPrism.Presentation;

namespace ScenarioPrism;

/// <summary>Which states' perception matters most to the worst error of a sequence.</summary>
public sealed record SensitivityResult : AnalysisResult
{
    /// <summary>The sequence as the study writes it.</summary>
    public required string Sequence { get; init; }

    /// <summary>The precondition as the study writes it.</summary>
    public required string Precondition { get; init; }

    /// <summary>The worst error, which the scores are about; null if the precondition is empty.</summary>
    public double? Error { get; init; }

    /// <summary>States by how much of the error their misperceptions cause, highest first.</summary>
    public required IReadOnlyList<StateScore> Retrain { get; init; }

    /// <summary>States by how much their few samples widen the confidence bound, highest first.</summary>
    public required IReadOnlyList<StateScore> Collect { get; init; }

    /// <inheritdoc/>
    public override bool IsClaim => false;

    internal override ResultView View => new SensitivityView(this);
}

/// <summary>How much one state under one condition matters.</summary>
/// <param name="Condition">The condition whose perception it is.</param>
/// <param name="State">The true state.</param>
/// <param name="Score">The share of the error probability, or of the width of its bound.</param>
public sealed record StateScore(string Condition, State State, double Score)
{
    /// <summary>The estimates to blame, with their parts of the score, highest first.</summary>
    public IReadOnlyList<EstimateScore> Estimates { get; init; } = [];

    /// <summary>The number of samples of the state; null if its perception is not counted.</summary>
    public long? Samples { get; init; }
}

/// <summary>How much one wrong estimate matters.</summary>
/// <param name="Estimate">The values of the estimate variables.</param>
/// <param name="Score">Its part of the state's score.</param>
public sealed record EstimateScore(State Estimate, double Score);
