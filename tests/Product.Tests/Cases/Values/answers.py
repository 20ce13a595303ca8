"""Computes the numbers in answers.json with mpmath, from each case's formula worked out here, and writes them into that file."""
import json
from pathlib import Path

from mpmath import diff, exp, factorial, findroot, fsum, inf, log, mp, mpf, ncdf, npdf, pi, quad, sqrt

mp.dps = 50


def n(text):
    return mpf(str(text))


def lot(ordering, holding):
    """The least of ordering/Q + holding*Q, and where it is."""
    return 2 * sqrt(ordering * holding), sqrt(ordering / holding)


def stationary(f, *start):
    """The value and the place of the stationary point beside a start."""
    def slopes(*x):
        return [diff(f, x, [int(i == j) for j in range(len(x))]) for i in range(len(x))]
    point = list(findroot(slopes, start, tol=1e-40))
    return f(*point), *point


def least(f, points):
    return min((f(x), x) for x in points)


def at(f, x):
    return f(n(x)), diff(f, n(x), h=n(1e-15))


def capped_run(t):
    rate = n(0.75)
    broken = 1 - exp(-rate * t)
    square = 2 * (broken - rate * t * exp(-rate * t)) / rate**2
    return (450 + n(75) * 35 * 5 / 60 * square + 1000 * broken) / (n(35) / 30 * broken / rate)


def stock_dependent(S, r):
    b = n(0.26)
    return (10 * (S - r) - 19 - n(0.38) * (S ** (2 - b) - r ** (2 - b)) / (13 * (2 - b))) / ((S ** (1 - b) - r ** (1 - b)) / (13 * (1 - b)))


def advertising():
    def demand(p, A):
        return 5e7 * p ** -n(1.6) * A ** n(0.56)

    # The lot size is at its best, and the unknowns are scaled to be near one.
    scale = n(1e15)
    profit, p, A = stationary(lambda p, A: ((p - n(1.1)) * demand(p, scale * A) - sqrt(132 * demand(p, scale * A))) / scale - A, 2.93, 6.67)
    return scale * profit, p, scale * A, sqrt(132 * demand(p, scale * A))


def far_density():
    mean_root = quad(lambda x: sqrt(200 * x) * npdf(x, 50000, 50), [49000, 49800, 50000, 50200, 51000])
    return stationary(lambda h: mean_root * sqrt(h) + 4000 / h, 1.8)


def newsvendor(Q):
    return fsum(exp(-6) * 6**k / factorial(k) * (max(Q - k, 0) + 4 * max(k - Q, 0)) for k in range(41))


def trucks():
    """With k trucks, the best lot is the classic one, moved into the loads that need k."""
    lots = [(k, min(max(sqrt((100 + 60 * k) * 1000), 120 * (k - 1)), 120 * k)) for k in range(1, 9)]
    return min((n(100 + 60 * k) * 1000 / Q + Q, Q) for k, Q in lots)


def seasonal_demand():
    return quad(lambda t: (10 + 500 * exp(-4 * (t - 130) ** 2)) / (1 + t / 1000), [0, 125, 128, 130, 132, 135, 365])


OPTIMA = {
    "whole-exponent": lot(100, n(13) / 12),
    "root-squared": (1, 0),
    "zero-power": stationary(lambda T: (100 + 20 * 150 * T ** n(2.5) / 25 / n(1.5)) / (n(1.5) * T) + 500 * T, 0.35),
    "undefined-baseline": lot(n(100000), 1),
    "seasonal-peak": lot(100 * seasonal_demand(), 1),
    "far-density": far_density(),
    "capped-run": stationary(capped_run, 1.7),
    "stock-dependent": stationary(stock_dependent, 580, 220),
    "advertising": advertising(),
    "large-beta": lot(n(100000) * 3999 / 3799, 1),
    "log-in-max": stationary(lambda t: 100 / t + 50 * t + 200 * (t - 1 + exp(-t)) / t, 1),
    "poisson-sum": least(newsvendor, range(41)),
    "truck-sum": trucks(),
    "narrow-density": lot(100 * exp(n(10.8) + n(0.002) ** 2 / 2), 1),
    "second-dip": stationary(lambda T: 100 / T + 100 * T - 60 * exp(-((100 * (T - n(1.7))) ** 2)), 1.7),
    "pole-in-range": stationary(lambda T: 1 / T + 1 / (2 - T) - n(0.5), 0.9),
}
POINTS = {
    "normal-loss": at(lambda k: npdf(k) - k * ncdf(-k), 8),
    "far-peak": at(lambda x: x * quad(lambda t: sqrt(t) * exp(-2 * (t - 730) ** 2), [0, 720, 730, 740, inf]), 1),
    "upper-tail": at(lambda x: (ncdf(-9) - ncdf(-x)) / (ncdf(-9) - ncdf(-12)), 9.1),
    "compound-limit": at(lambda x: exp(-2 * x * x), 0.3),
    "singular-ends": at(lambda x: pi * sqrt(2) / (3 ** n(0.25) * (x + 3) ** n(0.75)), 2),
}

path = Path(__file__).with_name("answers.json")
answers = json.loads(path.read_text())
for answer in answers:
    want = answer["want"]
    if "objective" in want:
        want["objective"], *point = map(float, OPTIMA[answer["name"]])
        want["decisions"] = dict(zip(want["decisions"], point))
    elif "value" in want:
        want["value"], slope = map(float, POINTS[answer["name"]])
        want.update({"gradient": [slope]} if "gradient" in want else {})
path.write_text("[\n" + ",\n".join(" " + json.dumps(answer) for answer in answers) + "\n]\n")
