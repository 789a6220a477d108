using Fractions;
using ScenarioPrism.Analysis;
using ScenarioPrism.Language;
using ScenarioPrism.Studies;
using ScenarioPrism.Summaries;

namespace ScenarioPrism;

/// <summary>Turns a study's constraints into exact coefficients over the boundary states.</summary>
internal sealed class PreconditionBinder(StateSpace states, WorkContext work)
{
    private readonly Dictionary<ConstraintSpec, Constraint> constraints = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<PreconditionSpec, Precondition> preconditions = new(ReferenceEqualityComparer.Instance);

    public Precondition Bind(PreconditionSpec spec)
    {
        if (!preconditions.TryGetValue(spec, out Precondition? bound))
        {
            work.Limits.Check(
                Limit.Transitions,
                (double)states.Count * spec.Constraints.Count,
                default,
                $"the precondition '{spec.Text}', with a coefficient for each state,");
            preconditions[spec] = bound = new Precondition(spec.Text, [.. spec.Constraints.Select(Bind)]);
        }

        return bound;
    }

    private Constraint Bind(ConstraintSpec spec)
    {
        if (!constraints.TryGetValue(spec, out Constraint? bound))
        {
            ErrorTerm[] errors = [.. spec.Errors.Select(term => new ErrorTerm(term.Factor, term.Sequence))];
            constraints[spec] = bound = new Constraint(spec.Text, Weigh(spec), errors, spec.IsEquality, spec.Bound);
        }

        return bound;
    }

    // Term by term, states that had one level part into as many as the term has values among them.
    private StateWeights Weigh(ConstraintSpec spec)
    {
        int[] levelOfState = new int[states.Count];
        List<Fraction> levels = [Fraction.Zero];
        int[] slots = new int[states.Variables.Count];
        try
        {
            foreach ((Fraction factor, Expr term) in spec.Means)
            {
                var values = new TermValues(term, slots, work.Limits);
                (List<Fraction> before, levels) = (levels, []);
                Dictionary<long, int> parted = [];
                (long lastKey, int lastLevel) = (-1, 0);
                for (int state = 0; state < levelOfState.Length; state++)
                {
                    states.Coding.Decode(states.CodeOf(state), slots);
                    int value = values.Key();
                    long key = ((long)levelOfState[state] << 32) | (uint)value;
                    if (key != lastKey && !parted.TryGetValue(key, out lastLevel))
                    {
                        parted[key] = lastLevel = levels.Count;
                        levels.Add(before[levelOfState[state]] + (factor * values.ValueOf(value)));
                    }

                    (lastKey, levelOfState[state]) = (key, lastLevel);
                }

                work.Cancellation.ThrowIfCancellationRequested();
            }
        }
        catch (EvaluationException fault)
        {
            throw new InputException([fault.In($"in state {new State(states.Variables, slots)}")]);
        }

        return new StateWeights(levelOfState, levels);
    }

    /// <summary>A term's value in the current slots, as a small key: an int or bool is its own key, and a fraction is numbered.</summary>
    private sealed class TermValues(Expr term, int[] slots, Limits limits)
    {
        private readonly Func<int[], int>? code = term.Type == DataType.Double ? null : Compiler.Exact(limits).Stored(term);
        private readonly Evaluator evaluator = Evaluator.Exact(limits);
        private readonly OrderedDictionary<Fraction, bool>? fractions = term.Type == DataType.Double ? [] : null;

        public int Key() => code is null ? Number() : code(slots);

        public Fraction ValueOf(int key) => fractions is null ? new Fraction(key) : fractions.GetAt(key).Key;

        private int Number()
        {
            Fraction value = evaluator.Evaluate(term, slots).Exact
                ?? throw new EvaluationException(
                    term.At, "this has no exact value", "use no logarithm, root or division by zero in E(...)");
            fractions!.TryAdd(value, true, out int index);
            return index;
        }
    }
}
