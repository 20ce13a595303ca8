"""Writes chance.json: formulas in a decision x, with their values and two derivatives from mpmath.

Every answer comes from a definition (a density, a sum, a search or a Taylor series), and none from a closed form that the tool uses.
Run it from this folder: python3 chance.py
"""
import json

from mpmath import (cos, exp, findroot, floor, fprod, fsum, gamma, inf, linspace, log, loggamma, mp, mpf, ncdf, npdf, odefun,
                    quad, sin, sqrt)

mp.dps = 40
F = mpf
rows = []


def case(lines, formula, x, function, smooth=True):
    x, h = F(x), F(10) ** -11 * F(x)
    value = function(x)
    row = {"lines": lines, "formula": formula, "x": float(x), "value": float(value)}
    if smooth:
        below, above = function(x - h), function(x + h)
        row |= {"slope": float((above - below) / (2 * h)), "curvature": float((above - 2 * value + below) / h**2)}
    rows.append(row)


def integral(f, points):
    """Quadrature whose error is relative, however small the integrand is."""
    rough = quad(f, points, maxdegree=3)
    return rough * quad(lambda t: f(t) / rough, points)


def gamma_density(shape, scale):
    return lambda t: exp((shape - 1) * log(t / scale) - t / scale - loggamma(shape)) / scale


def weibull_density(shape, scale):
    return lambda t: shape / scale * (t / scale) ** (shape - 1) * exp(-((t / scale) ** shape))


def mean(f, density, points):
    return integral(lambda t: f(t) * density(t), points)


def from_zero(f, density, points):
    """The same in the fourth root of the variable, which smooths a singular end at zero."""
    return integral(lambda u: 4 * u**3 * f(u**4) * density(u**4), [F(p) ** F(0.25) for p in points])


def counts(f, first, ratio, terms):
    total, mass = 0, first
    for k in range(terms):
        total, mass = total + f(F(k)) * mass, mass * ratio(k)
    return total


def poisson(f, m):
    return counts(f, exp(-m), lambda k: m / (k + 1), int(m + 30 * sqrt(m) + 400))


def binom(f, n, p):
    return counts(f, (1 - p) ** n, lambda k: (n - k) * p / ((k + 1) * (1 - p)), n + 1)


def geometric(f, p):
    return counts(f, p, lambda k: 1 - p, int(250 / p))


def least(f, low, high):
    """The first of the best points, by a scan and then Newton's method."""
    grid = linspace(low, high, 401)
    i = min(range(401), key=lambda j: f(grid[j]))
    return grid[i] if i in (0, 400) else findroot(lambda u: mp.diff(f, u), (grid[i - 1], grid[i + 1]), solver="anderson")


def forward(slope, start, initial, end):
    sign = 1 if end > start else -1
    return odefun(lambda s, y: sign * slope(start + sign * s, y), 0, F(initial))(abs(end - start))


G = gamma_density(F("2.5"), 4)
g = "random X ~ Gamma(2.5, 4)"
case(g, "E[max(X - x, 0)]", 12, lambda x: mean(lambda t: t - x, G, [x, 60, 200, inf]))
case(g, "E[max(X - x, 0)]", 200, lambda x: mean(lambda t: t - x, G, [x, 260, 500, inf]))
case(g, "E[max(x - X, 0)^2]", 0.0078125, lambda x: from_zero(lambda t: (x - t) ** 2, G, [0, x]))
case(g, "E[X*exp(-x*X)]", 0.25, lambda x: from_zero(lambda t: t * exp(-x * t), G, [0, 10, 100, 400]))
case(g, "E[ln(1 + x*X)]", 2, lambda x: from_zero(lambda t: log(1 + x * t), G, [0, 1, 10, 100, 500]))
case(g, "quantile(X, x)", 0.875, lambda x: findroot(lambda v: from_zero(lambda t: 1, G, [0, v]) - x, 17))
case("random X ~ Gamma(x, 2)", "E[min(X, 7)]", 3.25,
     lambda x: from_zero(lambda t: min(t, 7), gamma_density(x, 2), [0, 7, 40, 300]))
case("random X ~ Gamma(4000.5, x)", "E[max(X - 1010, 0)]", 0.25,
     lambda x: mean(lambda t: t - 1010, gamma_density(F("4000.5"), x), [1010, 1050, 1120, 1300]))
case("random X ~ Gamma(3, x)", "E[min(X, 5)]", 2, lambda x: mean(lambda t: min(t, 5), gamma_density(3, x), [0, 5, 40, inf]))
case("random X ~ Gamma(2.5, x)", "E[1/X]", 2, lambda x: from_zero(lambda t: 1 / t, gamma_density(F("2.5"), x), [0, 5, 40, 300]))

W = weibull_density(F("0.5"), 3)
w = "random X ~ Weibull(0.5, 3)"
FAR = [100, 1000, 10**4, 10**5]
case(w, "E[min(X, x)]", 2, lambda x: from_zero(lambda t: min(t, x), W, [0, x, *FAR]))
case(w, "E[max(X - x, 0)]", 5000, lambda x: from_zero(lambda t: t - x, W, [x, 10**4, 3 * 10**4, 10**5]))
case(w, "E[exp(-x*X)]", 0.5, lambda x: from_zero(lambda t: exp(-x * t), W, [0, 2, 30, 300]))
case(w, "quantile(X, x)", 0.25, lambda x: findroot(lambda v: from_zero(lambda t: 1, W, [0, v]) - x, 0.25))
case("random X ~ Weibull(x, 640)", "Var[X]", 2.25,
     lambda x: (lambda m: m(lambda t: t * t) - m(lambda t: t) ** 2)(lambda f: from_zero(f, weibull_density(x, 640), [0, 640, 2000, 6000])))
case("random X ~ Weibull(2.2, 640)", "E[X - x when X > x]", 600,
     lambda x: (lambda m: m(lambda t: t - x) / m(lambda t: 1))(lambda f: mean(f, weibull_density(F("2.2"), 640), [x, 2000, 6000])))

p = "random X ~ Poisson(x)"
case(p, "E[max(X - 9, 0)]", 7.5, lambda x: poisson(lambda k: max(k - 9, 0), x))
case(p, "E[max(X - 10100, 0)]", 10000, lambda x: poisson(lambda k: max(k - 10100, 0), x))
case(p, "Prob[X = 9950]", 10000, lambda x: poisson(lambda k: k == 9950, x))
case(p, "Prob[X <= 9000]", 10000, lambda x: poisson(lambda k: k <= 9000, x))
case(p, "Prob[X > 60]", 4, lambda x: poisson(lambda k: k > 60, x))
case(p, "E[sqrt(X)]", 10000, lambda x: poisson(sqrt, x))
case(p, "E[1/X when X > 0]", 2.5, lambda x: poisson(lambda k: 1 / k if k else 0, x) / (1 - exp(-x)))
case(p, "E[X^2*0.9^X]", 3, lambda x: poisson(lambda k: k**2 * F("0.9") ** k, x))
case(p, "E[exp(X)/(1 + X)]", 30, lambda x: poisson(lambda k: exp(k) / (1 + k), x))
case(p, "Var[min(X, 6)]", 5, lambda x: poisson(lambda k: min(k, 6) ** 2, x) - poisson(lambda k: min(k, 6), x) ** 2)
case(p, "quantile(X, 0.95)", 10000, lambda x: next(n for n in range(10160, 10170) if poisson(lambda k: k <= n, x) >= F("0.95")), False)
case("random X ~ Poisson(6)", "E[max(x - X, 0)^2]", 4.5, lambda x: poisson(lambda k: max(x - k, 0) ** 2, F(6)))

case("random X ~ Binomial(20, x)", "Prob[X <= 2]", 0.125, lambda x: binom(lambda k: k <= 2, 20, x))
case("random X ~ Binomial(5000, x)", "E[max(X - 650, 0)]", 0.125, lambda x: binom(lambda k: max(k - 650, 0), 5000, x))
case("param n integer = 80\nrandom X ~ Binomial(n, x)", "E[X/(n + 1 - X)]", 0.25, lambda x: binom(lambda k: k / (81 - k), 80, x))
case("param n integer = 80\nrandom X ~ Binomial(n, x)", "E[X*exp(-X/10)] + Var[X]", 0.25,
     lambda x: binom(lambda k: k * exp(-k / 10) + (k - 80 * x) ** 2, 80, x))
case("random X ~ Binomial(2, 0.5)", "quantile(X, x)", 0.75, lambda x: 1, False)

e = "random X ~ Geometric(x)"
case(e, "E[max(X - 4, 0)] + E[X^3]", 0.25, lambda x: geometric(lambda k: max(k - 4, 0) + k**3, x))
case(e, "E[max(5 - X, 0)]", 0.0009765625, lambda x: fsum((5 - k) * x * (1 - x) ** k for k in range(5)))
case(e, "E[ln(1 + X)*1.1^X]", 0.25, lambda x: geometric(lambda k: log(1 + k) * F("1.1") ** k, x))

case("random X ~ Discrete(1, x, 4, 0.25, 2*x, 0.75 - x)", "E[ln(X)^2]", 0.375,
     lambda x: log(4) ** 2 / 4 + (F(0.75) - x) * log(2 * x) ** 2)
case("param a = 0.1, b = 0.7\nrandom X ~ Discrete(3, b, 1, a, 9, 0.2)", "x*quantile(X, 0.8)", 2, lambda x: 3 * x, False)

case("random X ~ Truncated(Normal(100, x), 60, 130)", "E[max(X - 110, 0)]", 20,
     lambda x: mean(lambda t: t - 110, lambda t: npdf(t, 100, x), [110, 130]) / (ncdf(130, 100, x) - ncdf(60, 100, x)))
case("random X ~ Truncated(Normal(0, 1), x, inf)", "E[X]", 12,
     lambda x: mean(lambda t: t, npdf, [x, 14, 20, 30]) / mean(lambda t: 1, npdf, [x, 14, 20, 30]))
case("random X ~ Truncated(Gamma(2.5, 4), x, 200)", "E[X]", 160, lambda x: mean(lambda t: t, G, [x, 200]) / mean(lambda t: 1, G, [x, 200]))
case("random X ~ Truncated(Poisson(x), 1, 5)", "E[X^2]", 3,
     lambda x: poisson(lambda k: k * k * (1 <= k <= 5), x) / poisson(lambda k: 1 <= k <= 5, x))
case("random X ~ Truncated(Exponential(x), 0, 2)", "quantile(X, 0.5)", 1.5,
     lambda x: findroot(lambda v: 2 * quad(lambda t: exp(-x * t), [0, v]) - quad(lambda t: exp(-x * t), [0, 2]), 0.4))

case("random X ~ Density(6*t*(x - t)/x^3, t, 0, x)", "E[1/(1 + X)]", 0.5, lambda x: quad(lambda t: 6 * t * (x - t) / x**3 / (1 + t), [0, x]))
case("random X ~ Density(3/t^4, t, 1, inf)", "E[min(X, x)^2]", 2, lambda x: quad(lambda t: min(t, x) ** 2 * 3 / t**4, [1, x, inf]))

case("random p ~ Uniform(0, x)\nrandom X ~ Binomial(50, p)", "Var[X] + E[p*X]", 0.25,
     lambda x: quad(lambda q: binom(lambda k: (k - 25 * x) ** 2 + q * k, 50, q), [0, x], method="gauss-legendre") / x)
case("random L ~ Gamma(2.5, x)\nrandom X ~ Poisson(4*L)", "Prob[X <= 6]", 0.5,
     lambda x: from_zero(lambda t: fsum(exp(-4 * t) * (4 * t) ** k / gamma(k + 1) for k in range(7)), gamma_density(F("2.5"), x), [0, 2, 8, 30]))
case("random N ~ Poisson(x)\nrandom X ~ Binomial(N, 0.25)", "E[X*N]", 6,
     lambda x: poisson(lambda n: n * binom(lambda k: k, int(n), F(0.25)), x))
case("random X ~ Poisson(x)\nrandom Y ~ Poisson(3)", "E[max(X - Y, 0)]", 4,
     lambda x: counts(lambda j: poisson(lambda k: max(k - j, 0), x), exp(F(-3)), lambda j: F(3) / (j + 1), 60))

n = "param n integer = 30"
case(n, "prod(1 - x*i/100, i, 1, n)", 2, lambda x: fprod(1 - x * i / 100 for i in range(1, 31)))
case(n, "1e-30*prod(x - i, i, 1, n)", 4, lambda x: F(10) ** -30 * fprod(x - i for i in range(1, 31)))
case(n, "prod(x*exp(-x*i/n), i, 1, n)", 1.5, lambda x: fprod(x * exp(-x * i / 30) for i in range(1, 31)))

case("", "argmin(50/u + x*u, u, 0, inf)", 3, lambda x: least(lambda u: 50 / u + x * u, F(1), F(20)))
case("", "argmin((u - 1)^2, u, x^2, 9)", 2, lambda x: least(lambda u: (u - 1) ** 2, x * x, F(9)))
case("", "argmin((u^2 - 1)^2 + x*u, u, -2, 2)", 0.125, lambda x: least(lambda u: (u * u - 1) ** 2 + x * u, F(-2), F(2)))
case("", "argmax(sin(5*u) + x*u, u, 0, 6)", 0.25, lambda x: least(lambda u: -sin(5 * u) - x * u, F(0), F(6)))
case("", "argmax(sin(5*u) + u, u, 0, x^2)", 2.25, lambda x: least(lambda u: -sin(5 * u) - u, F(0), x * x))
case("", "argmax(exp(-(u - 3)^2) + 2*exp(-900*(u - x)^2), u, 0, 100)", 4.5,
     lambda x: least(lambda u: -exp(-((u - 3) ** 2)) - 2 * exp(-900 * (u - x) ** 2), F(2), F(6)))
case("", "argmin(3*abs(u - x^2) + u^2/10, u, 0, 20)", 2, lambda x: x * x)
case("", "argmin(50/u + u + (if u >= x^2 then 0 else 5), u, 1, 40)", 3, lambda x: x * x)

case("param b = 0.45\node I'(t) = -3*I(t)^b, I(2) = x", "I(0)", 5, lambda x: forward(lambda t, y: -3 * y ** F("0.45"), 2, x, 0))
case("param b = 1\node I'(t) = -x*I(t)^b, I(0) = 4", "I(1)", 0.5, lambda x: forward(lambda t, y: -x * y, 0, 4, 1))
case("ode I'(t) = -3*I(t)^0.4 - 0.2*I(t), I(x) = 0", "I(0)", 2,
     lambda x: findroot(lambda v: quad(lambda u: 5 * u**2 / (3 + u**3 / 5), [0, v ** F("0.2")]) - x, 10))
case("ode I'(t) = x*I(t)*(1 - I(t)/50), I(0) = 2", "I(3)", 1.25, lambda x: forward(lambda t, y: x * y * (1 - y / 50), 0, 2, 3))
case("ode I'(t) = t*I(t)^2, I(0) = -x", "I(2)", 1.5, lambda x: forward(lambda t, y: t * y * y, 0, -x, 2))
case("ode I'(t) = -x*I(t)/(2 + I(t)), I(0) = 9", "I(3)", 2, lambda x: forward(lambda t, y: -x * y / (2 + y), 0, 9, 3))
case("ode I'(t) = -4 - sqrt(I(t)), I(x) = 1", "I(0)", 2, lambda x: forward(lambda t, y: -4 - sqrt(y), x, 1, 0))
case("ode I'(t) = exp(t - x*I(t)), I(0) = 1", "I(2)", 0.5, lambda x: forward(lambda t, y: exp(t - x * y), 0, 1, 2))
case("ode I'(t) = cos(t)*(1 + I(t)^2), I(0) = x", "I(4)", 0.25, lambda x: forward(lambda t, y: cos(t) * (1 + y * y), 0, x, 4))

with open("chance.json", "w") as out:
    out.write("[\n" + ",\n".join(json.dumps(row) for row in rows) + "\n]\n")
