"""Computes the values in reference.json with mpmath, from the papers' models worked out here in closed form.

Each entry gives its own parameters. An optimum is found by Newton's method from the decisions that the entry has, so a new one needs a
start nearby; limits that bind there stay binding. The two optima that only PublishedOptimaTests has are printed.
"""
import json
from pathlib import Path
from types import SimpleNamespace

import mpmath as mp

# Enough for second differences of formulas that divide by the square of a rate of 1e-30.
mp.mp.dps = 220
STEP = mp.mpf(10) ** -30


# Each model gives its objective, and the limits that an optimum may lie on.
def teng(o, r, t1):
    beta, tx = o.beta2 / (1 + o.beta1 * r), t1 * max(1, o.M / o.x)

    def profit(p):
        T = (1 - p) * o.M * t1 / o.a
        area = (o.M - o.a) * t1**2 + (2 * (o.M - o.a) * t1 - o.a * (tx - t1)) * (tx - t1) + o.a * (T - tx) ** 2
        return o.s * o.a * T + o.v * p * o.M * t1 - o.K - r - (o.c + o.d) * o.M * t1 - o.h * area / 2

    # Simpson's rule is exact for a quadratic.
    return (profit(0) + 4 * profit(beta / 2) + profit(beta)) / 6 / ((1 - beta / 2) * o.M * t1 / o.a), [r - o.R]


def hsu(o, r, t1, theta, is_cost=False):
    theta = theta or STEP
    beta, made = o.beta2 / (1 + o.beta1 * r), o.M * t1
    tx, defective = max(t1, made / getattr(o, "x", o.M)), (o.alpha + beta) / 2 * made
    peak = (o.M - o.a) * (1 - mp.exp(-theta * t1)) / theta
    screened = (peak + o.b / theta) * mp.exp(-theta * (tx - t1)) - o.b / theta
    high, low = (1 + theta * (screened - p * made) / o.b for p in (o.alpha, beta))
    T = tx + ((high * mp.log(high) - low * mp.log(low)) / (high - low) - 1) / theta
    sold = o.a * t1 + o.b * (T - t1)
    cost = o.K + r + (o.c + o.d) * made + o.h * (made - sold - defective) / theta
    return (cost if is_cost else o.s * sold + o.v * defective - cost) / T, [screened / made - beta]


def ouyang(o, lam, q, m):
    inspect = lam > o.lambdaL
    T = (1 - lam if inspect else 1) * q / o.D
    screening = lam * q**2 / (2 * o.x) if inspect else 0
    buyer = o.A + (o.Cs if inspect else o.Cp * lam) * q + o.hb1 * (o.D * T**2 / 2 + screening)
    buyer += o.hb2 * (lam * q * T - screening if inspect else lam * q * T / 2)
    vendor = o.S / m + o.CT + o.Ct * q + o.hv1 * q * (q / o.P + (m - 1) * T / 2 - m * q / (2 * o.P)) + o.hv2 * lam * q
    return (buyer + vendor) / T + o.theta * mp.log(o.lambdaU / lam) / o.delta, []


def tai(o, T4, T, kind):
    lam = getattr(o, "lambda")
    k, a, b = o.gamma * o.theta, o.alpha * o.p - lam, o.alphar * o.pr - lam
    waiting, u = o.beta if kind in ("Exact", "Partial") else 1, o.gamma * o.c + (1 - o.gamma) * o.cd

    def phases(T2):
        """T1, T3 and T5, from the backlog, the rework and the length of the cycle."""
        rework = 0 if kind == "Aggregated" else (1 - o.alpha) * o.p / o.pr
        T1 = (T - T4 - (1 + rework) * T2) / (1 + rework + a / (waiting * lam))
        return T1, rework * (T1 + T2), a * T1 / (waiting * lam)

    def mismatch(T2):
        T3 = phases(T2)[1]
        if kind == "Exact":
            return (b + (a * (1 - mp.exp(-k * T2)) - b) * mp.exp(-k * T3) - lam * mp.expm1(k * T4)) / k
        return a * T2 + b * T3 - lam * T4 * (1 + k * T4 / 2 if kind == "Partial" else 1)

    T2 = mp.findroot(mismatch, (T4 / 10, T4 / 5), tol=mp.mpf(10) ** -300)
    T1, T3, T5 = phases(T2)
    J = (a * T2 + b * T3 - lam * T4) / k if kind == "Exact" else (a * T2**2 + 2 * a * T2 * T3 + b * T3**2 + lam * T4**2) / 2
    cost = o.K + u * o.theta * (J if kind == "Exact" else lam * T4**2 / 2) + o.cp * (1 - o.alphar) * o.pr * T3
    cost += o.hs * J + o.hr * (T1 + T2 + T3) * (1 - o.alpha) * o.p * (T1 + T2) / 2
    cost += o.cs * (a * T1**2 + waiting * lam * T5**2) / 2 + o.cu * (1 - waiting) * lam * T5
    if kind != "Aggregated":
        return cost / T, [T1, T2]
    ratio = o.n * (1 - o.alpha) / o.alpha
    surplus = ratio * (1 - k * T) - 1
    if surplus >= 0:
        central = o.hc * (ratio - 0.5) * lam * T**2 + o.cv * surplus * lam * T
    else:
        central = o.hc * lam * (ratio * T) ** 2 / 2 + o.cu * (1 - ratio) * lam * T
    return (o.n * cost + o.Kc + central) / T, [T1, T2]


MODELS = {
    "Teng2013": teng,
    "Hsu2012": lambda o, r, t1: hsu(o, r, t1, 0),
    "Hsu2012Exact": lambda o, r, t1: hsu(o, r, t1, o.theta),
    "Hsu2009": lambda o, r, t1: hsu(o, r, t1, o.theta),
    "Hsu2009Cost": lambda o, r, t1: hsu(o, r, t1, o.theta, is_cost=True),
    "Ouyang2013": ouyang,
    **{"Tai" + kind: lambda o, T4, T, kind=kind: tai(o, T4, T, kind) for kind in ("Exact", "Partial", "Complete", "Aggregated")},
}


def exact(values):
    return {name: mp.mpf(repr(value)) for name, value in values.items()}


def bind(entry, point):
    """The model as a function of its two continuous decisions, and their values."""
    given, values = SimpleNamespace(**exact(entry["params"])), list(exact(point).values())
    return lambda x, y: MODELS[entry["model"]](given, x, y, *values[2:]), values[:2]


def slope(function, i):
    def moved(point, step):
        return function(*(value + step * (j == i) for j, value in enumerate(point)))
    return lambda *point: (moved(point, STEP) - moved(point, -STEP)) / (2 * STEP)


def optimum(entry):
    model, start = bind(entry, entry["decisions"])
    binding = [i for i, limit in enumerate(model(*start)[1]) if abs(limit) < 1e-9]

    def lagrangian(x, y, *prices):
        value, limits = model(x, y)
        return value - mp.fdot(prices, [limits[i] for i in binding])

    point = mp.matrix(start + [0] * len(binding))
    gradient = [slope(lagrangian, i) for i in range(len(point))]
    for _ in range(5):
        point -= mp.lu_solve([[slope(g, j)(*point) for j in range(len(point))] for g in gradient], [g(*point) for g in gradient])
    decisions = {**entry["decisions"], **dict(zip(entry["decisions"], map(float, point[:2])))}
    return {**entry, "decisions": decisions, "objective": float(model(*point[:2])[0])}


def derivatives(entry):
    model, point = bind(entry, entry["at"])
    gradient = [slope(lambda x, y: model(x, y)[0], i) for i in (0, 1)]
    return {
        **entry,
        "value": float(model(*point)[0]),
        "gradient": [float(g(*point)) for g in gradient],
        "hessian": [[float(slope(g, j)(*point)) for j in (0, 1)] for g in gradient],
    }


def lines(entries):
    return ",\n".join("    " + json.dumps(entry) for entry in entries)


path = Path(__file__).with_name("reference.json")
old = json.loads(path.read_text())
optima, points = lines(map(optimum, old["optima"])), lines(map(derivatives, old["points"]))
path.write_text(f'{{\n  "optima": [\n{optima}\n  ],\n  "points": [\n{points}\n  ]\n}}\n')

for name, change, T4, T in [
    ("TaiComplete", {"cs": 1}, 0.0893607132816, 0.748927882741),
    ("TaiPartial", {"beta": 0.8}, 0.203082415835, 0.280435823225),
]:
    base = next(entry for entry in old["optima"] if entry["model"] == name)
    found = optimum({"model": name, "params": {**base["params"], **change}, "decisions": {"T4": T4, "T": T}})
    print(name, change, found["objective"], found["decisions"])
