using ImperfectEpq.Algebra;

namespace ImperfectEpq.Language;

/// <summary>The language's own functions and constants. A model's declaration of the same name comes first.</summary>
internal static class Builtins
{
    public delegate Stated Meaning(StatedNodes make, IReadOnlyList<Stated> arguments);

    public sealed record Builtin(string Form, int LeastArguments, int MostArguments, Meaning? Apply = null);

    public static IReadOnlyDictionary<string, Meaning> Constants { get; } =
        new Dictionary<string, Meaning>
        {
            ["pi"] = (make, _) => make.Of(Form.Pi),
            ["e"] = (make, _) => make.Call(Function.Exp, make.Number(1)),
            ["undefined"] = (make, _) => make.Undefined,
        };

    /// <summary>Those with no <see cref="Builtin.Apply"/> bind a variable, and <see cref="CalculusResolver"/> has them.</summary>
    public static IReadOnlyDictionary<string, Builtin> Functions { get; } =
        WithPrimitives(
            new()
            {
                ["log"] = new("log(x), the natural logarithm", 1, 1, (make, x) => make.Call(Function.Ln, x[0])),
                ["sqrt"] = new("sqrt(x)", 1, 1, (make, x) => make.Raise(x[0], Rational.Half)),
                ["abs"] = new("abs(x)", 1, 1, (make, x) => make.Size(x[0])),
                ["min"] = new("min(x, y, ...)", 2, int.MaxValue, Extreme(Sign.NonPositive)),
                ["max"] = new("max(x, y, ...)", 2, int.MaxValue, Extreme(Sign.NonNegative)),
                ["normpdf"] = new("normpdf(z)", 1, 1, NormalDensity),
                ["E"] = new("E[f]", 1, 1),
                ["diff"] = new("diff(f, x), diff(f, x, 2) or diff(f, x, y)", 2, int.MaxValue),
                ["integral"] = new("integral(f, t, lo, hi)", 4, 4),
                ["sum"] = new("sum(f, i, lo, hi)", 4, 4),
                ["root"] = new("root(f, u, lo, hi)", 4, 4),
                ["limit"] = new("limit(f, x, point)", 3, 3),
                ["series"] = new("series(f, x, point, n), with a whole number n", 4, 4),
                ["subs"] = new("subs(f, x = value, ...)", 2, int.MaxValue),
            }
        );

    public static Diagnostic WrongArguments(string name, Location location) =>
        ModelErrors.Arguments.At(location, name, Functions[name].Form);

    private static Dictionary<string, Builtin> WithPrimitives(Dictionary<string, Builtin> others)
    {
        foreach (var rules in FunctionRules.All)
        {
            if (rules.Name is { } name)
                others[name] = new($"{name}(x)", 1, 1, (make, x) => make.Call(rules.Function, x[0]));
        }

        return others;
    }

    private static Meaning Extreme(Sign wins) => (make, x) => x.Aggregate((a, b) => make.Of(Form.If, make.Compare(a, wins, b), a, b));

    private static Stated NormalDensity(StatedNodes make, IReadOnlyList<Stated> z) =>
        make.Of(
            Form.Product,
            make.Call(Function.Exp, make.Of(Form.Product, make.Number(-Rational.Half), make.Raise(z[0], 2))),
            make.Raise(make.Of(Form.Product, make.Number(2), make.Of(Form.Pi)), -Rational.Half)
        );
}
