using Fractions;
using ScenarioPrism.Perception;
using ScenarioPrism.Studies;

namespace ScenarioPrism.Analysis;

/// <summary>A bound on the worst error that allows for the counts being samples.</summary>
internal sealed class ConfidenceBound(PerceptionSamples samples, Analyzer analyzer)
{
    private const string DropConfidence = "remove 'confidence', which takes the probabilities for exact and so can understate the error";

    /// <summary>Refuses a confidence that the samples cannot give.</summary>
    public void Check(ForwardSpec forward)
    {
        if (forward.Confidence is not null)
        {
            samples.RefuseModel(forward, "a confidence bound", DropConfidence);
            CheckCounts(forward);
        }
    }

    public ForwardResult Add(ForwardResult result, Sequence sequence, Precondition pre, Fraction confidence)
    {
        result = result with { Confidence = confidence.ToNearest() };
        if (result.Witness is null)
        {
            return result;
        }

        // With no counts there is nothing to allow for, and the search for the worst order has the tighter answer.
        double counted = result.Error ?? result.LowerBound!.Value;
        double upper = samples.TablesOf(sequence).Any()
            ? analyzer.Maximize(samples.Scenarios.Upper(sequence, confidence), pre)!.Value.Value
            : result.UpperBound ?? counted;
        return result with { Upper = Math.Clamp(upper, counted, 1) };
    }

    private void CheckCounts(ForwardSpec forward)
    {
        if (forward.Sequences.SelectMany(sequence => samples.TablesOf(sequence.Sequence))
            .FirstOrDefault(table => !PerceptionSamples.HasCounts(table)) is CountTable table)
        {
            throw new InputException(
                forward.At,
                $"{table.Name} holds probabilities, which do not say how many samples are behind them, so it can give no confidence",
                $"give the counts instead, or {DropConfidence}");
        }

        if (forward.Sequences.SelectMany(sequence => samples.TablesOf(sequence.Sequence))
            .FirstOrDefault(table => table.LooksBack) is CountTable log)
        {
            throw new InputException(
                forward.At,
                $"{log.Name} is read with 'previous', and the intervals hold only where the samples do not decide how many a state gets",
                $"{DropConfidence}. Keep 'previous': without it the samples would not be independent either");
        }

        foreach (ConstraintSpec constraint in forward.Preconditions.SelectMany(pre => pre.Constraints))
        {
            if (constraint.Sequences.FirstOrDefault(sequence => samples.TablesOf(sequence).Any()) is Sequence sequence)
            {
                throw new InputException(
                    sequence.At,
                    $"the starts that '{constraint.Text}' allows depend on sampled perception, "
                        + "so a bound over them need not hold for the true one",
                    $"write the precondition with P(...) and E(...), say from the states that 'backward' lists, or {DropConfidence}");
            }
        }
    }
}
