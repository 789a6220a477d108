using static System.FormattableString;

namespace ScenarioPrism.Testing;

public sealed partial class RandomStudy
{
    /// <summary>A variable, or with no use for its range, a constant or formula.</summary>
    private sealed record Symbol(string Name, int Low = 0, int High = 0, bool IsBool = false)
    {
        public int Count => High - Low + 1;

        public string Text(int value) => IsBool ? (value != 0 ? "true" : "false") : Invariant($"{value}");
    }

    private string Whole(IReadOnlyList<Symbol> scope, int depth)
    {
        if (depth == 0)
        {
            Symbol[] numbers = [.. scope.Where(symbol => !symbol.IsBool)];
            return numbers.Length > 0 && Chance(0.7) ? Pick(numbers).Name : Chance(0.3) ? shift : Invariant($"{random.Next(-2, 3)}");
        }

        string Next() => Whole(scope, random.Next(depth));
        return random.Next(11) switch
        {
            0 or 1 => $"({Next()} + {Next()})",
            2 => $"({Next()} - {Next()})",
            3 => $"({Next()} * {Next()})",
            4 => $"-({Next()})",
            5 => $"{Pick("min", "max")}({Next()}, {Next()})",
            6 => $"mod({Next()}, {Pick("2", "3")})",
            7 => $"{Pick("floor", "ceil", "round")}({Real(scope, depth - 1)})",
            8 => Chance(0.5) ? $"pow({Whole(scope, 0)}, 2)" : $"({Whole(scope, 0)})^2",
            _ => $"({Truth(scope, depth - 1)} ? {Next()} : {Next()})",
        };
    }

    // Tenths and negative zeros are where doubles and rationals part ways.
    private string Real(IReadOnlyList<Symbol> scope, int depth) => random.Next(5) switch
    {
        0 => $"{Whole(scope, depth)} / {Pick("2", "3", "-2")}",
        1 => $"{Whole(scope, depth)} * 0.1 + 0.2",
        2 => $"-({Whole(scope, depth)} * 0.5)",
        3 => $"{Whole(scope, depth)} * 5 * {noise}",
        _ => Pick("0.3", "0.1 + 0.2", "0.0", "0.7 / 0.1 - 6", "1.5"),
    };

    private string Truth(IReadOnlyList<Symbol> scope, int depth)
    {
        string Next() => Truth(scope, random.Next(depth));
        string comparison = Pick("=", "!=", "<", "<=", ">", ">=");
        Symbol[] truths = [.. scope.Where(symbol => symbol.IsBool)];
        return random.Next(depth == 0 ? 6 : 11) switch
        {
            0 or 1 when truths.Length > 0 => Pick(truths).Name,
            2 => $"(condition {Pick("=", "!=")} {Pick(conditions)})",
            3 => $"({Real(scope, 0)} {comparison} {Real(scope, 0)})",
            < 6 => $"({Whole(scope, depth)} {comparison} {Whole(scope, 0)})",
            6 => $"(!{Next()})",
            7 => $"({Next()} {Pick("=>", "<=>", "=", "!=")} {Next()})",
            8 => $"({Next()} ? {Next()} : {Next()})",
            _ => $"({Next()} {Pick("&", "|")} {Next()})",
        };
    }

    /// <summary>An expression whose value is always within the range of <paramref name="target"/>.</summary>
    private string Within(Symbol target, IReadOnlyList<Symbol> scope) =>
        target.IsBool ? Truth(scope, 1)
        : Chance(0.5) ? Invariant($"max({target.Low}, min({target.High}, {Whole(scope, 2)}))")
        : Invariant($"{target.Low} + mod({Whole(scope, 2)}, {target.Count})");

    private string Probability(IReadOnlyList<Symbol> scope) => random.Next(5) switch
    {
        0 => noise,
        1 => $"(mod({Whole(scope, 1)}, 4) / 7)",
        2 => $"({Truth(scope, 0)} ? {noise} : 0)",
        _ => Pick("0.1", "0.25", "(1 / 3)", "0.01"),
    };

    /// <summary>A rule list in YAML's flow style whose last rule always matches.</summary>
    private string Rules(IReadOnlyList<Symbol> scope, Func<IEnumerable<(Symbol Target, string Value)>> assignments)
    {
        string Set() => $"set: {{{string.Join(", ", assignments().Select(item => $"{item.Target.Name}: \"{item.Value}\""))}}}";
        string Branches()
        {
            (string first, string second) = (Probability(scope), Probability(scope));
            string[] shares = Chance(0.5) ? [first, $"1 - {first}"] : [$"{first} * {second}", $"{first} * (1 - {second})", $"1 - {first}"];
            return "branches: [" + string.Join(", ", shares.Select((share, i) =>
                $"\n          {{probability: \"{share}\", {(i == 0 && Chance(0.35) ? "fail: true" : Set())}}}")) + "]";
        }

        List<string> rules = [];
        for (int i = random.Next(3); i > 0; i--)
        {
            rules.Add(Chance(0.15)
                ? $"when: \"{Truth(scope, 1)} & {Truth(scope, 0)} & {Truth(scope, 0)}\", fail: true"
                : $"when: \"{Truth(scope, 2)}\", {(Chance(0.4) ? Branches() : Set())}");
        }

        rules.Add(Chance(0.5) ? Branches() : Set());
        return string.Concat(rules.Select(rule => $"\n      - {{{rule}}}"));
    }

    private bool Chance(double probability) => random.NextDouble() < probability;

    private T Pick<T>(params IReadOnlyList<T> choices) => choices[random.Next(choices.Count)];
}
