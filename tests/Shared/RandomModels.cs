using System.Globalization;

namespace ImperfectEpq.Tests;

/// <summary>
/// Writes random well-formed models. Each has the parameters a, b, k, theta and the decisions x, y, n, and is defined at every point
/// of the decisions' ranges unless one of its equations has no root there.
/// </summary>
internal sealed class RandomModels
{
    // Formulas that lose every digit as theta goes to zero, each beside an equal integral that does not.
    private static readonly (string Head, string Typed, string Integral)[] Cancelling =
    [
        ("grow(u)", "(exp(theta*u) - 1)/theta", "integral(exp(theta*w), w, 0, u)"),
        ("held(u)", "(exp(-theta*u) - 1 + theta*u)/theta^2", "integral((u - w)*exp(-theta*w), w, 0, u)"),
        ("wait(u)", "ln(1 + theta*u)/theta", "integral(1/(1 + theta*w), w, 0, u)"),
    ];

    private static readonly string[] Laws =
    [
        "Uniform(0, 1)",
        "Uniform(a/10, a/10 + 1/(1 + x))",
        "Uniform(a, a + theta)",
        "Triangular(0, y/4, y)",
        "Triangular(0, 0, b)",
        "Beta(2, 3)",
        "Beta(1 + a, 1 + x)",
        "Normal(x, b/4)",
        "Normal(1, y/5)",
        "Exponential(4 + x)",
    ];

    private readonly Random _random;
    private readonly List<string> _lines = [];
    private readonly List<string> _names = ["a", "b", "k", "x", "y", "x", "y", "n"];
    private int _count;

    private RandomModels(int seed) => _random = new(seed);

    /// <summary>The text of a model named <c>Random</c> and its seed.</summary>
    /// <param name="seed">Fixes the model.</param>
    /// <param name="withoutCancellation">Gives the same model in a form that plain floating point can evaluate as it stands.</param>
    public static string Text(int seed, bool withoutCancellation = false) =>
        string.Join(
            "\n",
            [
                FormattableString.Invariant($"model Random{seed}"),
                "param a = 1.5, b = 0.7, k = -0.4, theta = 0.1",
                "assume a, b > 0, theta >= 0",
                "decide x in [0.25, 2]",
                "decide y in (0, 2]",
                "decide n integer in [1, 4]",
                .. Cancelling.Select(formula => $"{formula.Head} = {(withoutCancellation ? formula.Integral : formula.Typed)}"),
                .. new RandomModels(seed).Statements(),
                "",
            ]
        );

    /// <summary>Admissible values of a, b, k, theta, x, y, n. The rate theta is often tiny or zero.</summary>
    public static double[] Point(Random random)
    {
        var theta = random.Next(4) switch
        {
            0 => 0,
            1 => Math.Pow(10, -random.Next(4, 13)),
            _ => Between(0.01, 0.5),
        };
        return [Between(0.3, 2), Between(0.3, 2), Between(-1.5, 1.5), theta, Between(0.3, 1.9), Between(0.3, 1.9), random.Next(1, 5)];

        double Between(double low, double high) => low + (high - low) * random.NextDouble();
    }

    /// <summary>A formula in the given names, with choices but no calculus, that is defined everywhere.</summary>
    public static string Formula(int seed, int depth, params string[] names) => new RandomModels(seed).Real(depth, names);

    private List<string> Statements()
    {
        List<string> parts =
        [
            .. Enumerable
                .Range(0, _random.Next(1, 4))
                .Select(_ =>
                    Define(Pick(() => Real(3, _names), Function, Rate, Expectation, Expectation, Integral, Integral, Ode, Root, Sum))
                ),
        ];
        _lines.Add($"{Pick("minimize", "maximize")} goal = {Real(2, _names)} + {string.Join(Pick(" + ", " - ", "*"), parts)}");
        _lines.Add($"require room: {Real(2, _names)} <= 3");
        _lines.Add($"output shown = {Real(1, _names)}");
        return _lines;
    }

    private string Define(string formula)
    {
        var name = Fresh("d");
        _lines.Add($"{name} = {formula}");
        return name;
    }

    private string Function()
    {
        var name = Fresh("f");
        _lines.Add($"{name}(u, a) = {Real(2, ["u", "u", "a", "b", "x"])}");
        return $"{name}({Real(1, _names)}, {name}(y, {Pick("k", "2", "x")}))";
    }

    private string Rate() => $"{Pick("grow", "held", "wait")}({Positive(1)})*{Real(1, _names)} + {Pick("grow", "held", "wait")}({Time()})";

    private string Expectation()
    {
        var p = Fresh("p");
        _lines.Add($"random {p} ~ {Pick(Laws)}");
        if (_random.Next(5) > 0)
            return $"E[{Integrand(p)}]";
        var q = Fresh("p");
        _lines.Add($"random {q} ~ {Pick(Laws)}");
        return $"E[{Integrand(p)}*({Real(0, _names)} + {q}) + {Pick($"{q}^2", $"max({p} - {q}, 0)", $"exp(-{p}*{q}/8)")}]";
    }

    private string Integral() =>
        $"integral({Integrand("t")} + {Pick("0", "grow(t)", "t^b", "1/(a + t)", "ln(y + t)")}, t, {Time()}, {Time()})";

    private string Sum() => $"sum({Integrand("i")}, i, {Pick("0", "1", "2", "0.5")}, {Pick("n", "n - 1", "3", "2*a", "n/2")})";

    private string Ode()
    {
        var stock = Fresh("I");
        var rate = Pick(
            "theta",
            "theta",
            "(theta + b)",
            "(theta - k)",
            "theta*t",
            "theta*x",
            "0",
            "(if t < a then 0 else theta)",
            "1/(1 + t)"
        );
        var forcing = Pick("a", "y - b*t", "x*exp(-theta*t)", "exp(k*t)", "min(t, y)", "t^2", "(if t < x then a else -b)");
        _lines.Add($"ode {stock}'(t) = {forcing} - {rate}*{stock}(t), {stock}({Time()}) = {Pick("0", "y", "k")}");
        return Pick($"{stock}({Time()})", $"integral({stock}(t), t, {Time()}, {Time()})", $"integral({stock}(t)*exp(-b*t), t, 0, x)");
    }

    private string Root()
    {
        var u = Fresh("u");
        var left = Pick(
            $"{u}*{Positive(1)}",
            $"{u}^2 + k*{u}",
            $"theta*{u}^2 + {u}",
            $"grow({u})",
            $"held({u})",
            $"{u} + exp({u}*x)/9",
            $"{u}^3 + y*{u}",
            $"(exp({u}) - 2*y)^2",
            $"({u} - x)^2",
            $"sqrt({u}^2 + 1) - 1",
            $"max({u}, 2*{u} - y)",
            $"integral(exp(theta*t^2), t, 0, {u})"
        );
        _lines.Add($"solve {u} in {Pick("[0, 6]", "(0, 6)", "[y/4, 5]")}: {left} = {Positive(1)}");
        return Pick(u, $"{u}^2*x", $"min({u}, y)");
    }

    // Kinks in the running variable are linear or quadratic, which is what the algebra promises to split.
    private string Integrand(string t) => Pick(() => Factor(t), () => $"{Factor(t)}*{Factor(t)}", () => $"({Factor(t)} - {Factor(t)})");

    private string Factor(string t) =>
        Real(1, _names) is var c && Positive(0) is var positive
            ? Pick(
                $"({c} + {t})^{_random.Next(1, 4)}",
                $"{t}*{c}",
                $"exp(-{positive}*{t}/2)",
                $"exp(-theta*{t})",
                $"exp(k*{t}/2)",
                $"max({t} - {c}, 0)",
                $"min({t}, {positive})",
                $"abs({c}*{t} - 1)",
                $"(if {t} > {positive}*0.9 then {c} else {t})",
                $"1/({positive} + {t}^2)",
                $"max({t}^2 - {positive}, 0)",
                $"exp(-{t}^2*{positive})",
                $"(if k < 0 then {t} else exp(-{t}))"
            )
            : "";

    private string Time() => Pick("0", "0", "x", "y", "a", "1", "x + y");

    private string Positive(int depth) =>
        depth == 0
            ? Pick("a", "b", "x", "y", "x", "y", "2", "0.5")
            : Pick(
                () => Positive(0),
                () => $"({Positive(depth - 1)} {Pick("+", "*", "/")} {Positive(depth - 1)})",
                () => $"{Pick("min", "max")}({Positive(depth - 1)}, {Positive(depth - 1)})",
                () => $"{Positive(0)}^{Pick("2", "-1", "0.5", "1.5", "(1/3)", "k", "y", "n")}"
            );

    private string Real(int depth, IReadOnlyList<string> names)
    {
        if (depth == 0)
            return _random.Next(6) == 0 ? Pick("1", "2", "0.3", "(-1)") : Pick([.. names]);
        return Pick(
            () => Real(0, names),
            () => $"({Next()} + {Next()})",
            () => $"({Next()} - {Next()})",
            () => $"({Next()}*{Next()})",
            () => $"({Next()}*{Next()} - {Next()})",
            () => $"({Next()}/({Pick("1", "0.5")} + {Next()}^2))",
            () => $"({Next()}^{Pick("2", "3")})",
            () =>
                Pick($"sqrt(1 + {Next()}^2)", $"ln(2 + {Next()}^2)", $"exp(-{Next()}^2)", $"exp({Real(0, names)}/2)", $"normcdf({Next()})"),
            () => Pick($"min({Next()}, {Next()})", $"max({Next()}, {Next()})", $"abs({Next()})"),
            () => $"(if {Pick(Test, Test, () => $"{Test()} {Pick("and", "or", "and not")} {Test()}")} then {Next()} else {Next()})"
        );

        string Next() => Real(depth - 1, names);

        // The offset keeps the two sides from being equal but for rounding.
        string Test() => $"{Next()} {Pick("<", "<=", ">", ">=")} {Real(0, names)} + 0.137";
    }

    private string Fresh(string stem) => stem + (++_count).ToString(CultureInfo.InvariantCulture);

    private string Pick(params string[] options) => options[_random.Next(options.Length)];

    private string Pick(params Func<string>[] options) => options[_random.Next(options.Length)]();
}
