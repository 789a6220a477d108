using Fractions;
using ScenarioPrism.Language;

namespace ScenarioPrism.Studies;

/// <summary>Reads a precondition: a constraint, a name, <c>true</c>, or a list of these.</summary>
internal sealed class PreconditionReader(MapNode named, StudyBinder binder, SlotLayout slots, SequenceReader sequences)
{
    private const string Example = "a constraint such as P(cte > 2) <= 0.1";

    private readonly Memo<IReadOnlyList<ConstraintSpec>> read = new("precondition", binder.Limits);

    public SequenceReader Sequences => sequences;

    /// <summary>An absent one is <c>true</c>.</summary>
    public PreconditionSpec Read(Node? node) => node is null ? new("true", []) : new(TextOf(node), Constraints(node));

    private static string TextOf(Node node) =>
        node is ListNode list ? $"[{string.Join(", ", list.Values.Select(TextOf))}]" : node.AsText(Example).Text;

    // Lists are flattened before names are followed, or the depths of the two would multiply on the stack.
    private static List<Node> Leaves(Node node) => node is ListNode list ? [.. list.Values.SelectMany(Leaves)] : [node];

    private IReadOnlyList<ConstraintSpec> Constraints(Node node)
    {
        if (node is ListNode list)
        {
            return [.. Faults.All(Leaves(list), Constraints).SelectMany(part => part)
                .Distinct<ConstraintSpec>(ReferenceEqualityComparer.Instance)];
        }

        TextNode text = node.AsText(Example);
        if (named[text.Text] is Node definition)
        {
            return read.Get(text, () => Constraints(definition));
        }

        return ExpressionParser.ParseWhole(text.Source, binder.Limits, sequences.Read) switch
        {
            Syntax.Truth { Value: true } or Syntax.Name { Text: "True" or "TRUE" } => [],
            Syntax.Name => throw new InputException(
                text.At, $"precondition '{text.Text}' is not defined",
                $"add it under 'preconditions'; or {Names.OneOf(text.Text, named.Keys.Append("true"))}"),
            Syntax.Chain { Links: [(Operator.AtMost or Operator.AtLeast or Operator.Equal, _)] } comparison =>
                [ReadConstraint(text.Text, comparison)],
            Syntax.Chain { Links: [(Operator.Less or Operator.Greater, _)] } strict => throw new InputException(
                text.At, "a strict inequality has no worst case",
                $"write '{strict.Links[0].Operator.Symbol()}=' in place of '{strict.Links[0].Operator.Symbol()}'; "
                + "in a postcondition that also lets the bound itself pass"),
            _ => throw new InputException(
                text.At, "this is not one comparison with '<=', '>=' or '='", $"write {Example}, or a list of them, which must all hold"),
        };
    }

    private ConstraintSpec ReadConstraint(string text, Syntax.Chain comparison)
    {
        (Operator relation, Syntax right) = comparison.Links[0];
        Fraction sign = relation == Operator.AtLeast ? Fraction.MinusOne : Fraction.One;
        var sum = new Sum();
        Add(sum, comparison.First, sign);
        Add(sum, right, -sign);
        return new ConstraintSpec(text, sum.Means, sum.Errors, relation == Operator.Equal, -sum.Constant);
    }

    private static bool HasTerm(Syntax syntax) => syntax switch
    {
        Syntax.ErrorOf or Syntax.Call { Function: "P" or "E" } => true,
        Syntax.Negate negate => HasTerm(negate.Operand),
        Syntax.Chain chain => HasTerm(chain.First) || chain.Links.Any(link => HasTerm(link.Operand)),
        Syntax.Call call => call.Arguments.Any(HasTerm),
        _ => false,
    };

    private void Add(Sum sum, Syntax syntax, Fraction factor)
    {
        binder.Limits.Check(Limit.RationalBits, Math.Max(factor.Bits(), sum.Constant.Bits()), syntax.At, "this factor");
        switch (syntax)
        {
            case Syntax.Name { Text: string name } when slots.Where(slots.IsState).Any(slot => slots[slot].Name == name):
                throw new InputException(syntax.At, $"a constraint is about a distribution, in which '{name}' has no single value",
                    $"write {Example}, or use E({name})");
            case var _ when !HasTerm(syntax):
                sum.Constant += factor * binder.Exact(syntax);
                break;
            case Syntax.Call { Function: "P" or "E", Arguments: [Syntax argument] } call:
                sum.Means.Add((factor,
                    binder.Bind(argument, call.Function == "P" ? DataType.Bool : DataType.Double, slots.IsState, StudyReader.StateOnly)));
                break;
            case Syntax.ErrorOf { Sequence: Sequence sequence }:
                sum.Errors.Add(sequence.HasChoice
                    ? throw new InputException(sequence.At, "Error(...) of a choice is not linear", "write one constraint for each order")
                    : (factor, sequence));
                break;
            case Syntax.Negate negate:
                Add(sum, negate.Operand, -factor);
                break;
            case Syntax.Chain { Links: [(Operator.Add or Operator.Subtract, _), ..] } terms:
                foreach ((Operator op, Syntax term) in terms.Links.Prepend((Operator.Add, terms.First)))
                {
                    Add(sum, term, op == Operator.Add ? factor : -factor);
                }

                break;
            case Syntax.Chain { Links: [(Operator.Multiply or Operator.Divide, _), ..] } product
                when product.Links.Prepend((Operator.Multiply, product.First)).ToLookup(link => HasTerm(link.Item2)) is var parts
                    && parts[true].ToList() is [(Operator.Multiply, Syntax term)]:
                Add(sum, term, factor * binder.Exact(new Syntax.Chain(new Syntax.Number(product.At, "1.0"), [.. parts[false]])));
                break;
            default:
                throw new InputException(
                    syntax.At, "this is not linear", "use sums of numbers and of multiples of P(...), E(...) and Error(...)");
        }
    }

    private sealed class Sum
    {
        public List<(Fraction, Expr)> Means { get; } = [];

        public List<(Fraction, Sequence)> Errors { get; } = [];

        public Fraction Constant { get; set; } = Fraction.Zero;
    }
}
