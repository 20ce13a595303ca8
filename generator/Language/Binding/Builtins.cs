using ImperfectEpq.Algebra;

namespace ImperfectEpq.Language;

/// <summary>The language's own functions and constants. A model's declaration of the same name comes first.</summary>
internal static class Builtins
{
    public sealed record Function(string Form, int LeastArguments, int MostArguments, Func<IReadOnlyList<Expr>, Expr>? Apply = null);

    public static IReadOnlyDictionary<string, Expr> Constants { get; } =
        new Dictionary<string, Expr>
        {
            ["pi"] = Constant.Pi,
            ["e"] = Call.Exp(1),
            ["undefined"] = Constant.Undefined,
        };

    /// <summary>Those with no <see cref="Function.Apply"/> bind a variable, and <see cref="CalculusBinder"/> has them.</summary>
    public static IReadOnlyDictionary<string, Function> Functions { get; } =
        new Dictionary<string, Function>
        {
            ["exp"] = new("exp(x)", 1, 1, x => Call.Exp(x[0])),
            ["ln"] = new("ln(x)", 1, 1, x => Call.Ln(x[0])),
            ["log"] = new("log(x), the natural logarithm", 1, 1, x => Call.Ln(x[0])),
            ["sqrt"] = new("sqrt(x)", 1, 1, x => x[0].Sqrt()),
            ["abs"] = new("abs(x)", 1, 1, x => Choice.Abs(x[0])),
            ["min"] = new("min(x, y, ...)", 2, int.MaxValue, x => x.Aggregate(Choice.Min)),
            ["max"] = new("max(x, y, ...)", 2, int.MaxValue, x => x.Aggregate(Choice.Max)),
            ["normcdf"] = new("normcdf(z)", 1, 1, x => Call.NormalCdf(x[0])),
            ["normpdf"] = new("normpdf(z)", 1, 1, x => Call.NormalDensity(x[0])),
            ["E"] = new("E[f]", 1, 1),
            ["diff"] = new("diff(f, x), diff(f, x, 2) or diff(f, x, y)", 2, int.MaxValue),
            ["integral"] = new("integral(f, t, lo, hi)", 4, 4),
            ["sum"] = new("sum(f, i, lo, hi)", 4, 4),
            ["root"] = new("root(f, u, lo, hi)", 4, 4),
            ["limit"] = new("limit(f, x, point)", 3, 3),
            ["series"] = new("series(f, x, point, n), with a whole number n", 4, 4),
            ["subs"] = new("subs(f, x = value, ...)", 2, int.MaxValue),
        };
}
