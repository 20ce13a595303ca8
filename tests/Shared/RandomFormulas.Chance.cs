namespace ImperfectEpq.Tests;

// Formulas with the laws, statistics, products, followers and nonlinear ODEs that the lower seeds lack.
internal sealed partial class RandomFormulas
{
    public const int FirstChanceSeed = 5_000_000;

    private string OfChance() =>
        Pick(Statistic, Statistic, Statistic, Statistic, Linked, Quantile, Product, Reply, Reply, NonlinearOde) is var formula
        && _random.Next(8) == 0
            ? $"diff({formula}, {Pick("x", "k")})"
            : formula;

    private string Variable(string law)
    {
        var p = Fresh("p");
        _lines.Add($"random {p} ~ {law}");
        return p;
    }

    private string AnyLaw() =>
        Pick(PlainLaw, PlainLaw, PlainLaw, () => $"Truncated({PlainLaw()}, {Pick("-inf", "1", "k", "r")}, {Pick("inf", "2", "x")})");

    private string PlainLaw() =>
        Pick(
            "Gamma(a, 1)",
            "Gamma(2, a)",
            "Gamma(1.5, x)",
            "Weibull(a, 2)",
            "Weibull(2, a)",
            "Poisson(a)",
            "Poisson(r)",
            "Poisson(x)",
            "Binomial(3, r)",
            "Binomial(n, 1/(1 + a))",
            "Geometric(1/(1 + r))",
            "Geometric(0.5)",
            "Discrete(0, 0.25, k, 0.25, x, 0.5)",
            "Discrete(1, r, n, 1 - r)",
            "Density(2*s/a^2, s, 0, a)",
            "Density(1 + k*(s - 0.5), s, 0, 1)",
            "Density(a/s^(a + 1), s, 1, inf)",
            "Normal(k, a)"
        );

    private string Statistic()
    {
        var p = Variable(AnyLaw());
        return Pick(
            () => $"E[{Body(p)}]",
            () => $"E[{Factor(p)}]",
            () => $"Var[{Factor(p)}]",
            () => $"Prob[{Test(Pick(p, p, $"{p}*{Plain(0)}", $"{p}^2"))}]",
            () => $"E[{Factor(p)} when {Test(p)}]"
        );
    }

    private string Linked()
    {
        var parent = Variable(Pick("Uniform(0, r)", "Discrete(0, 0.5, r, 0.5)", "Binomial(2, 0.5)", "Beta(2, 2)"));
        var p = Variable(
            Pick($"Binomial(2, {parent})", $"Poisson({parent} + a)", $"Uniform(k, k + {parent})", $"Binomial({parent}, 0.25)")
        );
        return Pick(() => $"E[{parent}*{Factor(p)}]", () => $"Var[{p} + {parent}]", () => $"Prob[{Test(p)}]");
    }

    private string Quantile() =>
        Variable(Pick("Poisson(a)", "Binomial(3, r)", "Geometric(0.5)", "Discrete(0, 0.25, k, 0.25, x, 0.5)", "Triangular(0, r, 2)"))
            is var p
            ? $"quantile({Pick(p, p, $"k*{p}", $"min({p}, x)")}, {Pick("0.25", "0.5", "0.875", "1", "r")})"
            : "";

    private string Product() => Fresh("i") is var i ? $"prod({Body(i)}, {i}, {Pick("0", "1", "k")}, {Pick("3", "n", "x", "n + 2")})" : "";

    private string Reply()
    {
        var u = Fresh("u");
        var body = Pick(() => Body(u), () => $"{Factor(u)} - {Plain(0)}*{u}", () => $"({u} - {Plain(0)})^2 + {Factor(u)}");
        return $"{Pick("argmin", "argmax")}({body}, {u}, {Pick("0", "-2", "k", "1")}, {Pick("4", "a", "x", "inf")})";
    }

    private string NonlinearOde()
    {
        var stock = Fresh("I");
        var (y, pace) = ($"{stock}(t)", Pick(Plain(0), Plain(0), "(-a)", "t", "(k - t)", "exp(-t)"));
        var slope = Pick(() => $"{pace}*{y}^{Exponent()}", () => $"{pace}*{y}^{Exponent()} - r*{y}", () => $"{pace}*{Factor(y)}");
        _lines.Add($"ode {stock}'(t) = {slope}, {stock}({End()}) = {Plain(0)}");
        return $"{stock}({End()})";
    }
}
