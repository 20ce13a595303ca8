using ImperfectEpq.Algebra;

namespace ImperfectEpq.Language;

/// <summary>The language's own functions and constants. A model's declaration of the same name comes first.</summary>
internal static class Builtins
{
    public delegate Stated Meaning(StatedNodes make, IReadOnlyList<Stated> arguments);

    /// <summary>A function. Its meaning is null for arguments that do not fit its form.</summary>
    public sealed record Builtin(
        string Form,
        int LeastArguments,
        int MostArguments,
        Func<StatedNodes, IReadOnlyList<Stated>, Stated?>? Apply = null
    );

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
                ["tan"] = new("tan(x)", 1, 1, Tangent),
                ["factorial"] = new("factorial(n)", 1, 1, (make, n) => make.Call(Function.Gamma, make.Of(Form.Sum, n[0], make.Number(1)))),
                ["choose"] = new("choose(n, k)", 2, 2, (make, x) => make.Call(Function.Choose, x[1], x[0])),
                ["gammainc"] = new("gammainc(a, x)", 2, 2, (make, x) => make.Call(Function.LowerGamma, x[1], x[0])),
                ["polygamma"] = new($"polygamma(n, x), with a number n from 0 to {Limits.Order}", 2, 2, Polygamma),
                ["lambertw"] = new("lambertw(x), or lambertw(x, -1) for the lower branch", 1, 2, LambertW),
                ["E"] = new("E[f]", 1, 1),
                ["diff"] = new("diff(f, x), diff(f, x, 2) or diff(f, x, y)", 2, int.MaxValue),
                ["integral"] = new("integral(f, t, lo, hi)", 4, 4),
                ["sum"] = new("sum(f, i, lo, hi)", 4, 4),
                ["prod"] = new("prod(f, i, lo, hi), with finite ends", 4, 4),
                ["argmin"] = new("argmin(f, x, lo, hi)", 4, 4),
                ["argmax"] = new("argmax(f, x, lo, hi)", 4, 4),
                ["Var"] = new("Var[f]", 1, 1),
                ["Prob"] = new("Prob[condition]", 1, 1),
                ["quantile"] = new("quantile(X, q)", 2, 2),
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
            if (rules.Name is { } name && !others.ContainsKey(name))
                others[name] = new($"{name}(x)", 1, 1, (make, x) => make.Call(rules.Function, x[0]));
        }

        return others;
    }

    private static Func<StatedNodes, IReadOnlyList<Stated>, Stated> Extreme(Sign wins) =>
        (make, x) => x.Aggregate((a, b) => make.Of(Form.If, make.Compare(a, wins, b), a, b));

    private static Stated Tangent(StatedNodes make, IReadOnlyList<Stated> x) =>
        make.Of(Form.Product, make.Call(Function.Sin, x[0]), make.Of(Form.Reciprocal, make.Call(Function.Cos, x[0])));

    private static Stated? Polygamma(StatedNodes make, IReadOnlyList<Stated> x) =>
        Literal(x[0]) is >= 0 and <= Limits.Order and var order ? make.Of(Form.Call, (Function.Polygamma, order), [x[1]]) : null;

    private static Stated? LambertW(StatedNodes make, IReadOnlyList<Stated> x) =>
        (x.Count == 1 ? 0 : Literal(x[1])) switch
        {
            0 => make.Call(Function.LambertW, x[0]),
            -1 => make.Call(Function.LowerLambertW, x[0]),
            _ => null,
        };

    private static int? Literal(Stated x) =>
        x.Form switch
        {
            Form.Number => x.Number.AsInt,
            Form.Negation => -Literal(x.Operands[0]),
            _ => null,
        };

    private static Stated NormalDensity(StatedNodes make, IReadOnlyList<Stated> z) =>
        make.Of(
            Form.Product,
            make.Call(Function.Exp, make.Of(Form.Product, make.Number(-Rational.Half), make.Raise(z[0], 2))),
            make.Raise(make.Of(Form.Product, make.Number(2), make.Of(Form.Pi)), -Rational.Half)
        );
}
