using System.Text.Json;
using ScenarioPrism.Language;
using ScenarioPrism.Studies;

namespace ScenarioPrism.Pipeline;

/// <summary>Results as <c>--json</c> and <c>results.json</c> give them. Fields may be added, never changed.</summary>
internal sealed class ResultJson(Utf8JsonWriter json)
{
    public void WriteRun(Session session, IReadOnlyList<AnalysisResult> results)
    {
        json.WriteString("study", session.Study.Name);
        json.WriteString("engine", session.Options.Engine.Word());
        json.WriteStartObject("constants");
        WriteConstants("", session.Study.Constants);
        foreach (Condition condition in session.Study.Conditions)
        {
            WriteConstants($"{condition.Name}.", condition.Constants);
        }

        json.WriteEndObject();
        json.WriteObjects("results", results, Write);
    }

    private void WriteConstants(string prefix, IReadOnlyList<StudyConstant> constants)
    {
        foreach ((string name, _, Value value) in constants)
        {
            if (value.Type == DataType.Bool)
            {
                json.WriteBoolean(prefix + name, value.IsTrue);
            }
            else
            {
                json.WriteNumber(prefix + name, value.Number);
            }
        }
    }

    private void Write(AnalysisResult result)
    {
        json.WriteString("kind", result.Kind());
        json.WriteString("verdict", result.Verdict.Word());
        json.WriteIfAny("reason", result.Reason);
        json.WriteString("arithmetic", result.Arithmetic.Word());
        json.WriteIfAny("unfinished", result.Unfinished);
        if (result.RestsOnRounded)
        {
            json.WriteBoolean("rounded", true);
        }

        if (result.IsAdaptive)
        {
            json.WriteBoolean("adaptive", true);
        }

        if (result.Adversary is { } moves)
        {
            json.WriteObjects("adversary", moves, move =>
            {
                json.WriteString("place", move.Place);
                json.WriteState("state", move.State);
                json.WriteString("choice", move.Choice);
            });
        }

        switch (result)
        {
            case ForwardResult forward:
                WriteForward(forward);
                break;
            case BackwardResult backward:
                WriteBackward(backward);
                break;
            case AssertResult assert:
                json.WriteString("precondition", assert.Precondition);
                json.WriteString("sequence", assert.Sequence);
                json.WriteString("postcondition", assert.Postcondition);
                json.WriteFraction("epsilon", assert.Epsilon);
                WriteCounterexample(assert.Witness, assert.Order);
                break;
            case ChainResult chain:
                json.WriteFraction("epsilon", chain.Epsilon);
                WriteCounterexample(chain.Witness, null);
                json.WriteObjects("links", chain.Links, Write);
                break;
            case AccelerateResult accelerate:
                WriteAccelerate(accelerate);
                break;
            case SensitivityResult sensitivity:
                json.WriteString("sequence", sensitivity.Sequence);
                json.WriteString("precondition", sensitivity.Precondition);
                json.WriteNumber("error", sensitivity.Error);
                json.WriteObjects("retrain", sensitivity.Retrain, WriteScore);
                json.WriteObjects("collect", sensitivity.Collect, WriteScore);
                break;
        }
    }

    private void WriteForward(ForwardResult result)
    {
        json.WriteString("sequence", result.Sequence);
        json.WriteString("precondition", result.Precondition);
        json.WriteNumber("error", result.Error);
        json.WriteIfAny("error_exact", result.ExactError?.ToRatioText());
        json.WriteIfAny("at_most", result.AtMost?.ToNearest());
        json.WriteIfAny("error_at_least", result.LowerBound);
        json.WriteIfAny("error_at_most", result.UpperBound);
        if (result.Confidence is double confidence)
        {
            json.WriteNumber("confidence", confidence);
            json.WriteNumber("upper", result.Upper);
        }

        WriteWitness(result.Witness);
        WriteCounterexample(null, result.Order);
    }

    private void WriteBackward(BackwardResult result)
    {
        json.WriteString("sequence", result.Sequence);
        json.WriteStates("states", result.States);
        json.WriteNumbers("errors", result.Errors);
        json.WriteObjects("safe", result.Safe, level =>
        {
            json.WriteNumber("epsilon", level.Epsilon);
            json.WriteStates("states", level.States);
        });
    }

    private void WriteAccelerate(AccelerateResult result)
    {
        json.WriteStrings("choices", result.Choices);
        json.WriteString("method", result.Method.Word());
        json.WriteString("chosen", result.Chosen.Word());
        json.WriteIfAny("precondition", result.Precondition);
        json.WriteFraction("epsilon", result.Epsilon);
        json.WriteFraction("scale", result.Scale);
        json.WriteIfAny("theorem", result.Theorem);
        json.WriteStrings("invariant", result.Invariant);
        json.WriteObjects("bounds", result.Bounds, bound =>
        {
            json.WriteNumber("k", bound.K);
            json.WriteNumber("bound", bound.Bound);
            json.WriteNumber("worst", bound.Worst);
        });
        if (result.Grid is not null)
        {
            json.WriteObjects("grid", result.Grid, point =>
            {
                json.WriteNumber("epsilon", point.Epsilon);
                json.WriteString("verdict", point.Verdict.Word());
            });
        }

        WriteCounterexample(result.Witness, null);
    }

    private void WriteScore(StateScore score)
    {
        json.WriteString("condition", score.Condition);
        json.WriteState("state", score.State);
        json.WriteNumber("score", score.Score);
        json.WriteIfAny("samples", score.Samples);
        json.WriteObjects("estimates", score.Estimates, estimate =>
        {
            json.WriteState("estimate", estimate.Estimate);
            json.WriteNumber("score", estimate.Score);
        });
    }

    private void WriteCounterexample(IReadOnlyList<StateProbability>? witness, IReadOnlyList<string>? order)
    {
        if (witness is not null)
        {
            WriteWitness(witness);
        }

        if (order is not null)
        {
            json.WriteStrings("order", order);
        }
    }

    private void WriteWitness(IReadOnlyList<StateProbability>? witness) => json.WriteObjects("witness", witness, part =>
    {
        json.WriteState("state", part.State);
        json.WriteNumber("probability", part.Probability);
    });
}
