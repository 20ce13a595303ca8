"""Computes the tables in Coefficients.cs, KronrodRule.cs and NestedRules.cs with mpmath, and writes them into those files."""
import re
from pathlib import Path

import mpmath as mp

mp.mp.dps = 60

# A little more than ln(2)/2 and (3 - 2*sqrt(2))^2, for the rounding in the reduction of an argument.
EXP_REACH, LOG_REACH = mp.mpf("0.3466"), mp.mpf("0.02944")


def fit(function, low, high, count):
    """The polynomial through the Chebyshev nodes, lowest power first."""
    return mp.chebyfit(function, [low, high], count)[::-1]


def normal_tail(t):
    x = 4 * (1 + t) / (1 - t)
    return (x + 1) * mp.exp(x * x / 2) * mp.ncdf(-x)


def roots(polynomial):
    return sorted(mp.chop(root.real) for root in mp.polyroots(polynomial[::-1], maxsteps=500, extraprec=200))


def power_integral(k):
    return mp.mpf(2) / (k + 1) if k % 2 == 0 else 0


def weights(nodes, moment):
    """The weights that give moment(k) for each power x^k that the nodes can fix."""
    powers = range(len(nodes))
    return list(mp.lu_solve([[x**k for x in nodes] for k in powers], [moment(k) for k in powers]))


def kronrod(n):
    """Kronrod's nodes are the zeros of the polynomial of degree n + 1 that is orthogonal to lower ones, with P_n as the weight."""
    legendre = mp.taylor(lambda x: mp.legendre(n, x), 0, n)
    moments = [mp.fsum(c * power_integral(j + k) for j, c in enumerate(legendre)) for k in range(2 * n + 2)]
    lower = mp.lu_solve([moments[i:i + n + 1] for i in range(n + 1)], [-moment for moment in moments[n + 1:]])
    gauss = roots(legendre)
    nodes = sorted(gauss + roots([*lower, 1]))
    fine, coarse = weights(nodes, power_integral), dict(zip(gauss, weights(gauss, power_integral)))
    return {
        "Nodes": nodes,
        "Weights": fine,
        "ErrorWeights": [weight - coarse.get(x, 0) for x, weight in zip(nodes, fine)],
        "EndWeights": weights(nodes, lambda k: 1),
    }


def padded(values, filler=0):
    return values + [filler] * (-len(values) % 8)


def nested():
    """The tables that NestedRules.cs describes. The order of the nodes keeps the weights of each rule positive."""
    inset = 1 - mp.mpf(2) ** -45
    chebyshev = [inset * mp.cos(mp.pi * k / 23) for k in range(24)]
    nodes = [chebyshev[j] for k in (0, 10, 4, 7, 2, 6, 1, 3, 5, 8, 9, 11) for j in (23 - k, k)]
    rules = []
    for count in (8, 12, 24):
        inverse = mp.matrix([[mp.chebyt(k, x) for k in range(count)] for x in nodes[:count]]) ** -1
        rules.append([[w / 2 for w in weights(nodes[:count], power_integral)], list(inverse[count - 2, :]), list(inverse[count - 1, :])])
        assert min(rules[-1][0]) > 0

    steps = range(-30, 31)
    shares = [1 / (1 + mp.exp(-mp.pi * mp.sinh(mp.mpf(k) / 10))) for k in steps]
    fine = [mp.pi * mp.cosh(mp.mpf(k) / 10) * share * (1 - share) / 10 for k, share in zip(steps, shares)]
    # The two ends count unequally, so that no symmetry of an integrand cancels them.
    rules.append([fine, [w * (-1) ** k for k, w in zip(steps, fine)], [w * {-30: 4, 30: 7}.get(k, 0) for k, w in zip(steps, fine)]])
    tables = {"Nodes": padded([(1 + x) / 2 for x in nodes] + shares, filler=0.5)}
    for column, name in enumerate(["Weights", "FirstNullRule", "SecondNullRule"]):
        tables[name] = [weight for rule in rules for weight in padded(rule[column])]
    return tables


def write(file, tables):
    path = Path(__file__).with_name(file)
    text = path.read_text()
    for name, values in tables.items():
        rows = "".join(f"            {float(value)!r},\n" for value in values)
        text = re.sub(rf"(> {name} =>\n +\[\n)[^\]]*\n( +\];)", lambda table: table[1] + rows + table[2], text)
    path.write_text(text)


write("KronrodRule.cs", kronrod(9))
write("NestedRules.cs", nested())
write("Coefficients.cs", {
    "Exp": fit(lambda r: (mp.expm1(r) - r) / r**2, -EXP_REACH, EXP_REACH, 10),
    "Log": fit(lambda z: 2 * (mp.atanh(mp.sqrt(z)) - mp.sqrt(z)) / mp.sqrt(z) ** 3, 0, LOG_REACH, 7),
    "NormalTail": fit(normal_tail, -1, mp.mpf(39 - 4) / (39 + 4), 24),
    "InverseFactorials": [1 / mp.factorial(n) for n in range(84)],
})
