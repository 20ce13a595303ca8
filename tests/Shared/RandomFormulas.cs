using System.Globalization;

namespace ImperfectEpq.Tests;

/// <summary>
/// Writes short random formulas from the whole language, with no care for where they have a value. Each is the objective f of a model
/// with the parameters a > 0, r >= 0, k and n, and the decision x.
/// </summary>
internal sealed partial class RandomFormulas
{
    // Doubles hold these exactly, and they often coincide, so that zeros, ties, equal rates and whole exponents are the rule.
    private static readonly double[][] Values =
    [
        [1, 1, 2, 0.5, 1.25, 3],
        [0, 0, 1, 0.5, 2, 0.375],
        [0, 1, -1, 2, -2, 0.5, -0.5, -0.75],
        [0, 1, -1, 2, -2, 3, 0.5, 1.5, -0.5],
        [0, 1, 1, -1, 2, 0.5, -0.5, 1.25, 3, -1.75],
    ];

    private readonly Random _random;
    private readonly List<string> _lines = [];
    private int _count;

    private RandomFormulas(int seed) => _random = new(seed);

    public static IReadOnlyList<string> Names { get; } = ["a", "r", "k", "n", "x"];

    /// <summary>The text of a model named <c>Formula</c> and its seed.</summary>
    public static string Text(int seed)
    {
        var writer = new RandomFormulas(seed);
        var formula =
            seed >= FirstChanceSeed ? writer.OfChance()
            : seed >= FirstFunctionSeed ? writer.OfFunctions()
            : writer.Whole();
        string[] head =
        [
            FormattableString.Invariant($"model Formula{seed}"),
            "param a = 1, r = 0.5, k = 2, n = 2",
            "assume a > 0, r >= 0",
            "decide x",
        ];
        return string.Join("\n", [.. head, .. writer._lines, $"minimize f = {formula}", ""]);
    }

    public static double[] Point(Random random) => [.. Values.Select(own => own[random.Next(own.Length)])];

    private string Whole() =>
        Pick(
            () => Plain(2),
            () => Plain(3),
            Calculus,
            Calculus,
            Calculus,
            () => $"{Calculus()} {Pick("+", "*", "/")} {Plain(1)}",
            () => Apply(Calculus(), Plain(0)),
            () => Varied(Calculus())
        );

    private string Calculus() =>
        Pick(Integral, Integral, Mean, Mean, Sum, Root, Ode, Function, () => Varied(Plain(2)), () => Varied(Body("x")), Limit);

    private string Integral()
    {
        var t = Fresh("t");
        return Pick(Any, Any, Any, Any, () => $"integral({t}^{Exponent()}*{Plain(0)}, {t}, 0, {End()})");

        string Any() => $"integral({Body(t)}, {t}, {End()}, {Pick(End, End, End, () => "inf")})";
    }

    // A closed form needs a whole count, which only an outer sum's index gives.
    private string Sum()
    {
        var (i, j) = (Fresh("i"), Fresh("j"));
        return Pick(
            Single,
            Single,
            Single,
            () => $"sum(sum({Pick(() => j, () => Factor(j))}, {j}, 2, {i}), {i}, {Pick("-1", "0")}, {Last()})"
        );

        string Single() => $"sum({Body(i)}, {i}, {Pick("0", "1", "1", "k")}, {Last()})";

        string Last() => Pick("3", "n", "x", "2*a", "n + 2");
    }

    private string Mean()
    {
        var p = Fresh("p");
        var law = Pick(
            "Uniform(0, 1)",
            "Uniform(0, r)",
            "Uniform(k, k + a)",
            "Uniform(-1, a)",
            "Triangular(0, r, r + 1)",
            "Triangular(k, k, k + r)",
            "Beta(a, 2)",
            "Normal(k, r)",
            "Normal(0, a)",
            "LogNormal(0, r/2)",
            "Exponential(a)",
            "Moments(k, k^2 + r)"
        );
        _lines.Add($"random {p} ~ {law}");
        var mean = $"E[{(law.StartsWith("Moments", StringComparison.Ordinal) ? $"({p} - {Plain(0)})^2*{Plain(1)}" : Body(p))}]";

        // The law may not exist for values that the assumptions exclude.
        return Pick(mean, mean, mean, $"subs({mean}, {Pick("r", "a")} = {Pick("k", "x")})");
    }

    private string Root()
    {
        var u = Fresh("u");
        var side = Pick(
            () => Factor(u),
            () => $"{Plain(0)}*{u}",
            () => $"{Plain(0)}*{u}^2 + {Plain(0)}*{u}",
            () => $"({u} - {Plain(0)})*{Factor(u)}",
            () => $"({Factor(u)} - 1)*{Plain(0)}"
        );
        var (right, from, to) = (Plain(0), Pick("0", "-2", "k"), Pick("4", "a", "x"));
        if (_random.Next(2) == 0)
            return $"root({side} - {right}, {u}, {from}, {to})";
        _lines.Add($"solve {u} in {Pick("[", "(")}{from}, {to}{Pick("]", ")")}: {side} = {right}");
        return u;
    }

    private string Ode()
    {
        var stock = Fresh("I");
        var rate = Pick("r", "r", "k", "(r - a)", "0", "(if t < a then 0 else r)", "k/(1 + t^2)");
        _lines.Add($"ode {stock}'(t) = {Pick(() => Plain(0), () => Factor("t"))} - {rate}*{stock}(t), {stock}({End()}) = {Plain(0)}");
        return $"{stock}({End()})";
    }

    // The argument may use a name that the function binds.
    private string Function()
    {
        var name = Fresh("g");
        var v = Pick("x", "k", "a");
        var body = Pick(
            () => $"integral(y*{Factor(v)}, {v}, 0, 1)",
            () => $"diff(y*{Factor(v)}, {v})",
            () => $"subs(y + {Factor(v)}, {v} = 2)",
            () => Plain(2, "y")
        );
        _lines.Add($"{name}(y) = {body}");
        return $"{name}({Plain(1)})";
    }

    private string Limit()
    {
        var w = Fresh("w");
        var body = Pick(
            () => $"{Factor(w)}/{Factor(w)}",
            () => Body(w),
            () => $"({Factor(w)} - {Plain(0)})/({w} + {Plain(0)})",
            () => $"{w}*{Factor(w)}"
        );
        return $"limit({body}, {w}, {Pick("0", "0", "inf", "inf", "1", "k")})";
    }

    /// <summary>A formula with one of the model's names varied.</summary>
    private string Varied(string formula)
    {
        var name = Pick("x", "x", "x", "k", "r", "a");
        return Pick(
            () => $"diff({formula}, {name})",
            () => $"diff({formula}, {name})",
            () => $"diff({formula}, {name}, 2)",
            () => $"subs({formula}, {name} = {Plain(_random.Next(2))})",
            () => $"limit({formula}, {Pick("x", "k")}, {Pick("inf", "-inf")})",
            () => $"limit({formula}, a, 0)",
            () => $"series({formula}, a, 0, {Pick("0", "1", "2")})"
        );
    }

    private string Body(string t) =>
        Pick(
            () => Factor(t),
            () => Factor(t),
            () => $"{Factor(t)}*{Factor(t)}",
            () => $"({Factor(t)} + {Plain(0)}*{Factor(t)})",
            () => $"({t}*{Plain(2, t)})"
        );

    private string Factor(string t) =>
        Plain(0) is var c
            ? Pick(
                t,
                $"{t}^{Exponent()}",
                $"({t} + {c})^{Exponent()}",
                $"({c} - {t})^{Exponent()}",
                $"exp({c}*{t})",
                $"exp(-{c}*{t})",
                $"exp(-{c}*{t}^2)",
                $"{c}^{t}",
                $"ln({t} + {c})",
                $"ln({c}*{t})",
                $"(1/(1 + {c}*{t}))",
                $"max({t} - {c}, 0)",
                $"min({c}*{t}, 1)",
                $"abs({t}^2 - {c})",
                $"sqrt(({t} - {c})^2{Pick("", " + r^2")})",
                $"(exp(-{t})/{t})",
                $"normcdf({t} - {c})",
                $"(if {t} {Relation()} {c} then {Plain(0)} else {t})"
            )
            : "";

    private string Plain(int depth, string? variable = null) =>
        depth > 0 ? Apply(Plain(depth - 1, variable), Plain(_random.Next(depth), variable))
        : variable is not null && _random.Next(2) == 0 ? variable
        : Pick("a", "r", "k", "n", "x", "x", "x", "1", "2", "0.5");

    private string Apply(string u, string v) =>
        Pick(
            () => $"({u} {Pick("+", "-", "-")} {v})",
            () => $"({u} {Pick("+", "-", "-")} {v})",
            () => $"({u}*{v})",
            () => $"({v}/({u}))",
            () => $"({u}/{v})",
            () => $"(({u})^{Exponent()})",
            () => $"(({u})^{Exponent()})",
            () => $"{Pick("exp", "ln", "sqrt", "ln", "exp", "abs", "normcdf", "normpdf")}({u})",
            () => $"{Pick("exp", "ln", "sqrt", "abs")}({u})",
            () => $"{Pick("min", "max")}({u}, {v})",
            () => $"(if {Condition(u, v)} then {u} else {Pick(v, Plain(0))})"
        );

    private string Condition(string u, string v) =>
        Pick(() => Test(u), () => Test(v), () => $"{Test(v)} {Pick("and", "or", "and not")} {Test(u)}");

    private string Test(string value) => $"{value} {Relation()} {Pick("0", Plain(0))}";

    private string Relation() => Pick("<", "<=", ">", ">=", "=", "!=");

    private string Exponent() => Pick("2", "2", "3", "(-1)", "(-2)", "0.5", "1.5", "(-0.5)", "n", "n", "k", "r", "(n + 1)");

    private string End() => Pick("0", "0", "1", "x", "x", "a", "k", "r", "(-1)");

    private string Fresh(string stem) => stem + (++_count).ToString(CultureInfo.InvariantCulture);

    private string Pick(params string[] options) => options[_random.Next(options.Length)];

    private string Pick(params Func<string>[] options) => options[_random.Next(options.Length)]();
}
