"""Writes functions.tsv: each function's value and derivatives by mpmath. An argument adds that many random points to each."""
import random
import sys
from pathlib import Path
from statistics import NormalDist

import mpmath as mp

mp.mp.dps = 60


def norminv(q):
    return mp.findroot(lambda z: mp.log(mp.ncdf(z) / q), NormalDist().inv_cdf(float(q)), solver="newton", df=lambda z: mp.npdf(z) / mp.ncdf(z))


def upper(a, x):
    return mp.gammainc(a, x, mp.inf, regularized=True) if x > a else 1 - lower(a, x)


def lower(a, x):
    return 1 - upper(a, x) if x > a else x**a * mp.exp(-x) * mp.rgamma(a + 1) * mp.hyp1f1(1, a + 1, x, maxterms=10**6)


def sizes(low, high, signed=True):
    return lambda: (random.choice([-1, 1]) if signed else 1) * 10 ** random.uniform(low, high)


def tails():
    a = sizes(-6, 5.5, False)()
    return a, random.choice([a * 10 ** random.uniform(-2, 1), abs(a + random.uniform(-30, 30) * (a + 1) ** 0.5), 10 ** random.uniform(-9, 2.5)])


def ways():
    n = random.choice([random.randrange(1020), random.uniform(-40, 1000)])
    return n, random.choice([random.randrange(int(abs(n)) + 1), random.uniform(-5, abs(n) + 5)])


ANGLES = [1e-200, -1e-8, 0.7, -2.5, 3.141592653589793, 1.5707963267948966, 355.0, 1e6 + 0.1, -1e22]
REALS = [1e-200, -1e-8, 0.2, -0.99, 1.01, 4.5, -19.0, 300.0]
TAILS = [(1e-6, 1e-3), (0.5, 1e-30), (0.5, 0.2), (2.0, 2.0), (3.5, 600.0), (50.0, 0.01), (200.0, 190.0), (10002.0, 1e4), (1e4, 7000.0),
         (1e4, 13500.0), (2e5, 2.004e5)]

# The formula, its value, its chosen points, and a way to draw more. A point is x, or a and x.
FUNCTIONS = [
    ("sin(x)", mp.sin, ANGLES, sizes(-3, 12)),
    ("cos(x)", mp.cos, ANGLES, sizes(-3, 12)),
    ("tan(x)", mp.tan, ANGLES, sizes(-3, 12)),
    ("atan(x)", mp.atan, REALS + [1e30], sizes(-9, 9)),
    ("sinh(x)", mp.sinh, REALS + [-710.0], sizes(-9, 2.8)),
    ("cosh(x)", mp.cosh, REALS + [-710.0], sizes(-9, 2.8)),
    ("tanh(x)", mp.tanh, REALS, sizes(-9, 2.5)),
    ("erf(x)", mp.erf, REALS[:-1], sizes(-9, 1.3)),
    ("1 - erf(x)", mp.erfc, [-3.0, 0.5, 2.0, 6.0, 20.0], sizes(-2, 1.3)),
    ("norminv(x)", norminv, [1e-100, 1e-12, 0.025, 0.26, 0.5 + 1e-13, 0.9, 1 - 1e-15], sizes(-100, 0, False)),
    ("gamma(x)", mp.gamma, [1e-90, 0.5, 1.0, 1.47, 7.0, 33.3, 170.2, -0.5, -3 + 1e-12, -120.25], sizes(-3, 2.2)),
    ("factorial(x)", mp.factorial, [0.0, 0.5, 20.0, 169.0], sizes(-3, 2.2, False)),
    ("loggamma(x)", mp.loggamma, [1e-30, 1.001, 2.5, 1e4, 1e100], sizes(-9, 9, False)),
    ("polygamma(1, x)", lambda x: mp.psi(1, x), [1e-9, 0.5, 12.0, 1e9, -7.3], sizes(-3, 3)),
    ("lambertw(x)", mp.lambertw, [-0.3678794411, -0.36, -0.18, -1e-9, 1e-200, 1.0, 2.8, 1e9, 1e100], sizes(-9, 99, False)),
    ("lambertw(x, -1)", lambda x: mp.lambertw(x, -1), [-0.3678794411, -0.36, -0.18, -1e-9, -1e-100], lambda: -0.367 * 10 ** -random.expovariate(0.5)),
    ("choose(a, x)", mp.binomial, [(5.0, 2.0), (1000.0, 499.0), (1e9, 3.0), (1e6, 40.5), (0.5, 7.0), (-2.5, 1.25), (4000.0, 3900.0)], ways),
    ("gammainc(a, x)", lower, TAILS, tails),
    ("1 - gammainc(a, x)", upper, TAILS, tails),
    ("gamma(a + x)/gamma(a)", mp.rf, [(3.0, 0.5), (200.0, 2.5)], None),
    ("x^a*exp(-x)/factorial(a)", lambda a, x: x**a * mp.exp(-x) / mp.factorial(a), [(4.0, 2.5), (200.0, 190.0)], None),
]


def derivatives(f, point):
    """The value, the gradient and the Hessian's upper triangle by central differences, with digits to spare for whatever cancels."""
    point = [mp.mpf(x) for x in point]
    with mp.workdps(800 if 0 < abs(point[0]) < 1e-150 or f in (mp.tanh, mp.erf) else 300 if f in (mp.erfc, mp.atan) else 90):
        value = f(*point)
        sign, g = (-1, upper if f is lower else lower) if f in (lower, upper) and value > 0.5 else (1, f)
        steps = [mp.mpf(10) ** -25 * (abs(x) if 0 < abs(x) < 1 or (len(point) == 1 and x > 1e12) else 1) for x in point]

        def slope(h, i):
            return lambda *x: (h(*x[:i], x[i] + steps[i], *x[i + 1 :]) - h(*x[:i], x[i] - steps[i], *x[i + 1 :])) / (2 * steps[i])

        places = range(len(point))
        slopes = [slope(g, i) for i in places] + [slope(slope(g, i), j) for i in places for j in places[i:]]
        return [value] + [sign * h(*point) for h in slopes]


random.seed(1)
extra = int(sys.argv[1]) if len(sys.argv) > 1 else 0
with open(Path(__file__).with_suffix(".tsv"), "w") as table:
    for formula, f, points, draw in FUNCTIONS:
        for point in points + [draw() for _ in range(extra if draw else 0)]:
            point = point if isinstance(point, tuple) else (point,)
            numbers = [" ".join(repr(float(mp.re(x))) for x in part) for part in (point, derivatives(f, point))]
            print(formula, *numbers, sep="\t", file=table)
