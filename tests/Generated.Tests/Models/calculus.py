"""Writes calculus.json: each model of Calculus.epq by plain quadrature, root finding and differences in mpmath."""
import json
from pathlib import Path

from mpmath import e, exp, findroot, inf, log, mp, mpf, npdf, quad, sqrt

mp.dps = 30
POINTS = ["0.35", "0.8", "1.3"]
TINY = mpf(10) ** -40  # stands for a rate of exactly zero, at a precision that can afford it


def gauss(f, *ends):
    return quad(f, ends, method="gauss-legendre")


def ode(forcing, growth, start, initial, kinks=()):
    """The solution of y' = forcing(t) + growth'(t)*y."""
    def solution(t):
        inside = sorted((c for c in kinks if min(start, t) < c < max(start, t)), reverse=t < start)
        return initial * exp(growth(t) - growth(start)) + gauss(lambda s: forcing(s) * exp(growth(t) - growth(s)), start, *inside, t)
    return solution


def mean(f, lo, hi, *kinks):
    return f(lo) if lo == hi else gauss(f, lo, *sorted(c for c in kinks if lo < c < hi), hi) / (hi - lo)


def normal(f, mu, sd, *kinks):
    ends = sorted([-16, -8, -4, 0, 4, 8, 16] + [(c - mu) / sd for c in kinks if sd and abs(c - mu) < 16 * sd])
    return gauss(lambda z: f(mu + sd * z) * npdf(z), *ends)


def with_area(I, at, x, *kinks, weight=lambda t: 1):
    return I(at) + gauss(lambda t: weight(t) * I(t), 0, *[c for c in kinks if c < x], x)


def typed(formula):
    """A formula that cancels, at a precision where that does no harm."""
    def value(x, k, j):
        with mp.workdps(mp.dps + 200):
            return formula(x, k or TINY, (j or TINY) + TINY**2)
    return value


def root_isolated(x, k, j):
    I = ode(lambda s: -3, lambda t: -k * t, 0, 4 * x)
    T = findroot(I, x)
    return T + gauss(I, 0, T)


def beta_singular(x, k, j):
    b = mpf("0.6")
    return mp.hyp1f1(x, x + b, 1) + x * (x + 1) / ((x + b) * (x + b + 1))


def root_system(x, k, j):
    u, w = findroot(lambda u, w: (u**3 + u * w - 2 - x, w + exp(w) - 1 - u), (1, 0.5))
    return u * w


def triangular(x, k, j):
    density = lambda t: 2 * t / 3 if t < 1 else (3 - t) / 3
    return gauss(lambda t: density(t) * (max(t - x, 0) + log(1 + x * t)), *sorted([0, 1, x, 3]))


H, D = mpf("0.5"), lambda text: mpf(text)
RATES = [("0.3", "0.7"), ("0.5", "0.5"), ("1e-4", "0.7"), ("1e-12", "1e-12"), ("0", "0.7"), ("0", "0")]
SWEPT = {
    "OdeConstant": lambda x, k, j: with_area(ode(lambda s: 5, lambda t: -k * t, 0, 2), x, x),
    "OdeFromTheEnd": lambda x, k, j: with_area(ode(lambda s: -(3 + 2 * s + s**2), lambda t: -k * t, x, 0), 0, x),
    "OdeTwoRates": lambda x, k, j: with_area(ode(lambda s: 4 * exp(-j * s), lambda t: -k * t, 0, 1), x, x),
    "OdeGrowingDemand": lambda x, k, j: with_area(ode(lambda s: -4 * exp(j * s), lambda t: -k * t, x, 0), 0, x, weight=lambda t: t),
    "OdeLinearRate": lambda x, k, j: with_area(ode(lambda s: -3, lambda t: -k * t**2 / 2, x, 0), 0, x),
    "OdeWeibull": lambda x, k, j: quad(lambda s: 3 * exp(k * s ** D("1.5")), [0, x]),
    "OdeRampDemand": lambda x, k, j: with_area(ode(lambda s: -2 * min(s, H), lambda t: -k * t, x, 0, [H]), 0, x, H),
    "OdeDelayedDecay": lambda x, k, j: ode(lambda s: -2, lambda t: -k * max(t - H, 0), x, 0, [H])(0),
    "OdeDecidedRate": lambda x, k, j: gauss(ode(lambda s: -2, lambda t: -k * exp(-x) * t, 3 * H, 0), 0, 3 * H),
    "TypedRemainder": typed(lambda x, k, j: (exp(k * x) - 1 - k * x) / k**2),
    "TypedInPieces": typed(lambda x, k, j: 3 + 7 * exp(k * x) / k**2 - 7 / k**2 - 7 * x / k),
    "TypedLogarithm": typed(lambda x, k, j: (k * x - log(1 + k * x)) / k**2 + log(1 + k * x / 2) / k),
    "TypedAnnuity": typed(lambda x, k, j: k * x**2 / (1 - exp(-k * x)) + ((1 + k) ** x - 1) / k),
    "TypedTwoRates": typed(lambda x, k, j: (exp(-j * x) - exp(-k * x)) / (k - j)),
    "TypedSumOfRates": typed(lambda x, k, j: (exp((k + j) * x) - 1 - (k + j) * x) / (k + j) ** 2),
    "TypedRoot": typed(lambda x, k, j: (sqrt(1 + k * x) - 1) / k),
    "TypedProductRate": typed(lambda x, k, j: (j * k * x + exp(-j * k * x) - 1) / (j * k) ** 2),
    "TypedWithoutDivision": lambda x, k, j: typed(lambda x, k, j: exp(k * x) - 1 - k * x)(x, k, j) if k else 0,
    "RootIsolated": root_isolated,
    "RootImplicit": lambda x, k, j: (lambda u: u**2 + x * u)(findroot(lambda u: u * exp(k * u) + u**3 - x, 0.5)),
    "RootQuadratic": lambda x, k, j: findroot(lambda u: k * u**2 + 2 * u - x, 0.5),
    "RootCancels": typed(lambda x, k, j: (x - findroot(lambda u: u + k * (exp(u) - 1) - x, x)) / k),
    "UniformFunctions": lambda x, k, j: mean(
        lambda u: (lambda p: 1 / (1 - p) + p * log(2 + x * p) + p**2 * exp(x * p) + p / (1 - p) ** 2)(D("0.1") + u * k * x / 4), 0, 1),
    "UniformLoss": lambda x, k, j: mean(lambda t: max(t - x, 0) + 2 * max(x - t, 0) ** 2, H, H + 4 * k, x),
    "NormalLoss": lambda x, k, j: normal(lambda t: max(t - x, 0) + t**4 + exp(t / 2), 1, k * sqrt(x), x),
    "IntegralBacklog": lambda x, k, j: gauss(lambda t: 3 * (x - t) / (1 + k * (x - t)), D("0.2"), x),
    "Powers": lambda x, k, j: x**k + j**x + x**x + abs(x - 2) + x ** D("-1.5"),
}
AT_DEFAULTS = {
    "RootSmallest": lambda x, k, j: x**3,
    "RootOpenEnd": lambda x, k, j: findroot(lambda u: (exp(u) - 1) / u - 1 - x, 1),
    "RootSystem": root_system,
    "UniformJump": lambda x, k, j: mean(lambda t: exp(t) if t * x > D("0.4") else t, 0, 2, D("0.4") / x),
    "UniformQuadrature": lambda x, k, j: mean(lambda p: sqrt(1 + x * p**2) + min(exp(p), 1 + x), 0, 1, log(1 + x)),
    "NormalQuadrature": lambda x, k, j: normal(lambda t: 1 / (1 + t**2), x, H),
    "LognormalLoss": lambda x, k, j: normal(lambda z: max(exp(z) - x, 0), 0, D("0.4"), log(x)),
    "LognormalLaw": lambda x, k, j: normal(lambda z: exp(2 * z) + min(exp(z), x) + z, x / 4, D("0.4"), log(x)),
    "ExponentialLoss": lambda x, k, j: quad(
        lambda t: (max(t - 1, 0) ** 2 + min(t, x**2) + 1 / (1 + t)) * 2 / x * exp(-2 * t / x), sorted([0, 1, x**2, inf])),
    "TriangularLoss": triangular,
    "BetaWhole": lambda x, k, j: gauss(lambda p: 12 * p * (1 - p) ** 2 * (max(p - x / 2, 0) + 1 / (1 + x * p)), 0, x / 2, 1),
    "BetaSingular": beta_singular,
    "TwoVariables": lambda x, k, j: mean(lambda y: mean(lambda t: min(t, y * x) + t * y**2, 0, 2, y * x), H, 1),
    "NormalAndYield": lambda x, k, j: mean(lambda y: normal(lambda t: max(t - y * x, 0), 1, D("0.3"), y * x), H, 1),
    "KnownMoments": lambda x, k, j: 1 - 3 * x * D("0.1") + 3 * x**2 * D("0.02") - x**3 * D("0.005"),
    "IntegralLimits": lambda x, k, j: gauss(lambda t: exp(-x * t**2) * log(1 + t), x / 2, x**2 + 1),
    "IntegralBackwards": lambda x, k, j: gauss(lambda t: abs(t - 1), 2, max(x, 1), x),
    "IntegralTwoKinks": lambda x, k, j: gauss(lambda t: x / 4 - (t - 1) ** 2, 1 - sqrt(x) / 2, 1 + sqrt(x) / 2),
    "IntegralToInfinity": lambda x, k, j: quad(lambda t: t**2 * exp(-x * t), [1, inf]) + mp.pi / 2 / sqrt(x),
    "Sums": lambda x, k, j: sum(i**2 * x + exp(-k * i * x) for i in range(1, 8)) + x * 11 / 6 + sum(i * exp(-x * i) for i in range(900)),
    "SeriesAndLimit": lambda x, k, j: 1 + k * (x - 1) + k**2 * (x**2 / 2 - x + 1) + x + e**x,
    "Derivatives": lambda x, k, j: 3 * x**3 + 3 * x**4 + (2 + 4 * x**2) * exp(x**2) + 8 + x + 1,
}


def jet(f, x):
    """The value and two derivatives, by central differences that are good to about 14 digits at this precision."""
    h = mpf(10) ** -4
    v = [f(x + i * h) for i in range(-2, 3)]
    return [v[2], (v[0] - 8 * v[1] + 8 * v[3] - v[4]) / (12 * h), (16 * (v[1] + v[3]) - v[0] - v[4] - 30 * v[2]) / (12 * h * h)]


rows = [
    {"model": name, "k": float(k), "j": float(j), "x": float(x), "jet": [float(y) for y in jet(lambda x: f(x, mpf(k), mpf(j)), mpf(x))]}
    for cases, rates in [(SWEPT, RATES), (AT_DEFAULTS, RATES[:1])]
    for name, f in cases.items()
    for k, j in rates
    for x in POINTS
]
Path(__file__).with_suffix(".json").write_text("[\n" + ",\n".join("  " + json.dumps(row) for row in rows) + "\n]\n")
