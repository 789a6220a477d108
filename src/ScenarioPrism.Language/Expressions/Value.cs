using Fractions;

namespace ScenarioPrism.Language;

internal enum DataType
{
    Bool,
    Int,
    Double,
}

/// <summary>The value of an expression. Every int and bool (0 or 1) is exactly its <see cref="Number"/>.</summary>
internal readonly record struct Value
{
    private readonly Fraction? exact;

    private Value(DataType type, double number, Fraction? exact) => (Type, Number, this.exact) = (type, number, exact);

    public DataType Type { get; }

    public double Number { get; }

    /// <summary>The value as a fraction; null for a double that was computed in floating point, such as a logarithm.</summary>
    public Fraction? Exact => Type == DataType.Double ? exact : new Fraction((int)Number);

    public bool IsTrue => Number != 0;

    public int Whole => (int)Number;

    public static Value Of(bool truth) => new(DataType.Bool, truth ? 1 : 0, null);

    public static Value Of(int whole) => new(DataType.Int, whole, null);

    public static Value Of(double number) => new(DataType.Double, number, null);

    public static Value Of(Fraction number) => new(DataType.Double, number.ToNearest(), number);

    /// <summary>The same value with the given type, which is its own or, for an int, double.</summary>
    public Value As(DataType type) => type == Type ? this : new(type, Number, Exact);

    /// <summary>The value as a study would write it.</summary>
    public override string ToString() => Type switch
    {
        DataType.Bool => IsTrue ? "true" : "false",
        _ => Exact?.ToExactText() ?? Number.ToText(),
    };
}
