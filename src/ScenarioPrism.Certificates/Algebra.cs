using System.Diagnostics;
using System.Numerics;
using Fractions;

namespace ScenarioPrism.Certificates;

/// <summary>A step of the proof does not hold, or cannot be checked.</summary>
internal sealed class StepException(string message) : Exception(message)
{
    /// <summary>Whether it is only the work that ran out.</summary>
    public bool IsTooLong { get; init; }
}

/// <summary>
/// The arithmetic of the checker, on vectors with an entry for each state. It counts its work, so that no certificate can make it
/// run or grow without end.
/// </summary>
/// <param name="budget">In products of machine words.</param>
internal abstract class Algebra<TVector>(double budget)
{
    protected const double CallCost = 50;

    private double spent;

    public abstract TVector Constant(Fraction value);

    public abstract TVector Of(Fraction[] values);

    /// <summary>left + factor·right.</summary>
    public abstract TVector Add(TVector left, Fraction factor, TVector right);

    /// <summary>True only if left ≤ right in every state.</summary>
    public abstract bool IsAtMost(TVector left, TVector right);

    /// <summary>True only if x·row ≤ 0.</summary>
    public abstract bool Meets(Fraction[] x, TVector row);

    /// <summary>The error from each state, for a sequence with one order.</summary>
    public abstract TVector ErrorsOf(Word sequence);

    /// <summary>
    /// Throws unless each scenario is made of distributions. If <paramref name="mayRoundOver"/>, no rule needs their sums.
    /// </summary>
    public abstract void CheckScenarios(bool mayRoundOver);

    /// <summary>
    /// Bounds from above on the values before a sequence, one for each order that could be the worst. Every scenario is monotone, so a
    /// vector that is below another in every state stays below it whatever comes before, and is dropped.
    /// </summary>
    public List<TVector> Backup(Word word, List<TVector> later, int errorValue)
    {
        Spend(CallCost);
        return word switch
        {
            { Length: 0 } => later,
            Word.Scenario scenario => [.. later.Select(values => Backup(scenario.Name, values, errorValue))],
            Word.Row row => Enumerable.Reverse(row.Parts).Aggregate(later, (vectors, part) => Backup(part, vectors, errorValue)),
            Word.Repeat repeat =>
                Enumerable.Range(0, repeat.Count).Aggregate(later, (vectors, _) => Backup(repeat.Body, vectors, errorValue)),
            Word.Choice { SeesState: true } choice =>
                [choice.Options.SelectMany(option => Backup(option, later, errorValue)).Aggregate(Max)],
            Word.Choice choice => Undominated(choice.Options.SelectMany(option => Backup(option, later, errorValue))),
            _ => throw new UnreachableException(),
        };
    }

    public BigInteger Times(BigInteger left, BigInteger right)
    {
        Spend(CallCost + (Words(left) * Words(right)));
        return left * right;
    }

    /// <summary>left + factor·right, not in lowest terms, since the gcd of two long numbers is slow.</summary>
    public Fraction Plus(Fraction left, Fraction factor, Fraction right)
    {
        (BigInteger above, BigInteger below) = (Times(factor.Numerator, right.Numerator), Times(factor.Denominator, right.Denominator));
        return below == left.Denominator
            ? new(left.Numerator + above, below, normalize: false)
            : new(Times(left.Numerator, below) + Times(above, left.Denominator), Times(left.Denominator, below), normalize: false);
    }

    protected static double Words(BigInteger value) => (value.GetBitLength() + 31) / 32;

    protected abstract TVector Backup(string scenario, TVector values, int errorValue);

    protected abstract TVector Max(TVector left, TVector right);

    /// <summary>A vector that can stand for both, if the first is not above the second; else null.</summary>
    protected virtual TVector? Absorbed(TVector vector, TVector other) => IsAtMost(vector, other) ? other : default;

    protected void Spend(double cost)
    {
        spent += cost;
        if (spent > budget)
        {
            throw new StepException("checking it takes more arithmetic than the checker allows") { IsTooLong = true };
        }
    }

    private List<TVector> Undominated(IEnumerable<TVector> vectors)
    {
        var kept = new List<TVector>();
        foreach (TVector vector in vectors)
        {
            (int place, TVector? both) =
                kept.Select(other => Absorbed(vector, other)).Index().FirstOrDefault(pair => pair.Item is not null);
            if (both is not null)
            {
                kept[place] = both;
                continue;
            }

            kept.RemoveAll(other => IsAtMost(other, vector));
            kept.Add(vector);
        }

        return kept;
    }
}
