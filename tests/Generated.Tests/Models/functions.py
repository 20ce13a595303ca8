"""Prints the expected values of FunctionCodeTests: the model EveryFunction with its derivatives, by mpmath."""
from mpmath import atan, binomial, cos, cosh, diff, erf, erfinv, exp, factorial, floor, gamma, gammainc, lambertw, loggamma, mp, quad
from mpmath import sin, sinh, sqrt, tan, tanh

mp.dps = 25


def f(a, x):
    return (sin(1.5 * x) + cos(a * x) + tan(x / 9) + atan(a - x) + sinh(x / 3) + cosh(a / 3) + tanh(a - 2 * x) + erf(x - a)
            + sqrt(2) * erfinv(2 * x / (a + x) - 1) + gamma(a) + loggamma(x) + gammainc(a, 0, x, regularized=True) + binomial(a + 9, x)
            + factorial(x / 2) + lambertw(x) + lambertw(-1 / (3 + a), -1) + floor(a) * x
            + quad(lambda t: t * exp(-a * t) * sin(1.5 * t), [0, x]))


for point in [(0.5, 0.25), (2.25, 3.5), (7.5, 1.125)]:
    print([float(diff(f, point, order).real) for order in [(0, 0), (1, 0), (0, 1), (2, 0), (1, 1), (0, 2)]], end=",\n")
