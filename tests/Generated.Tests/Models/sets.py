"""Prints the optima that the checks of the shipped models with sets quote. It needs mpmath, and shares no code with the toolchain."""
import csv
from itertools import product
from pathlib import Path

from mpmath import diff, findroot, mp, mpf, nstr, quad, sqrt

mp.dps = 30
MODELS = Path(__file__).parents[3] / "models"


def table(name):
    with open(MODELS / "sets" / name) as file:
        return [{key: text if key == "Item" else mpf(text) for key, text in row.items()} for row in csv.DictReader(file)]


def show(title, **values):
    print(title, *(f"{name} = {nstr(value, 12)}" for name, value in values.items()), sep="\n  ")


def warehouse(W, M, s=mpf("0.5")):
    """The cost is convex, so the optimum is where the Lagrangian is stationary with both limits met and positive prices."""
    items = table("warehouse.csv")

    def plan(item, space, budget):
        D, K, c, h, b, room, worst = (item[key] for key in "D K c h b room worst".split())
        m1, m2 = (quad(lambda p: (1 - p) ** n, [0, worst]) / worst for n in (1, 2))
        share = m1 * (h + space * room) / (h + b)
        slope = (h * (m2 - 2 * m1 * share + share**2) + b * share**2) / (2 * m1)
        Q = sqrt(K * D / m1 / (slope + space * room * (1 - share) + budget * c))
        return Q, share * Q, (K / Q + s) * D / m1 + slope * Q

    def slack(space, budget):
        plans = [(item, *plan(item, space, budget)) for item in items]
        return W - sum(i["room"] * (Q - B) for i, Q, B, _ in plans), M - sum(i["c"] * Q for i, Q, _, _ in plans)

    space, budget = findroot(slack, (1, 0.01))
    assert space > 0 and budget > 0
    plans = {item["Item"]: plan(item, space, budget) for item in items}
    lots = {f"{name}[{item}]": own[k] for k, name in enumerate("QB") for item, own in plans.items()}
    show("SharedWarehouse", cost=sum(own[2] for own in plans.values()), space=-space, budget=-budget, **lots)


def family(S):
    """Every multiplier up to 12 is tried at each of many base cycles, and the best cycle for those multipliers has a closed form."""
    items = table("family.csv")

    def solved(m):
        A, H = S + sum(i["k"] / n for i, n in zip(items, m)), sum(i["h"] * i["D"] * n for i, n in zip(items, m))
        return sqrt(2 * A * H), sqrt(2 * A / H), m

    def best(T):
        return tuple(min(range(1, 13), key=lambda n: i["k"] / (n * T) + i["h"] * i["D"] * n * T / 2) for i in items)

    cost, T, m = min(map(solved, {best(n / 2000) for n in range(20, 2000)}))
    show("JointReplenishment", cost=cost, T=T, together=solved([1] * len(items))[0], **{f"m[{i['Item']}]": n for i, n in zip(items, m)})


def plants():
    """Recovered items last the whole cycle at this optimum, which is asserted."""
    rows = zip((6000, 4500, 8000), map(mpf, ("0.7", "0.8", "0.65")), (1000, 700, 1400), (300, 250, 380), (5, 6, mpf("4.5")))
    rows, k, spoil = list(rows), mpf("0.06"), mpf("6.4")
    ratio = sum((1 - alpha) / alpha * demand for _, alpha, demand, _, _ in rows) / 1000

    def cost(T, *falls):
        total = 250 + 3 * (ratio - 0.5) * 1000 * T**2 + 10 * (ratio * (1 - k * T) - 1) * 1000 * T
        for (p, alpha, demand, K, hs), T4 in zip(rows, falls):
            a, made = alpha * p - demand, demand * T / (alpha * p)
            short = T - T4 * (1 + demand / a)
            total += K + spoil * demand * T4**2 / 2 + hs * demand * T4 * (T - short) / 2 + 4 * (1 - alpha) * p * made**2 / 2
            total += 200 * demand * a / (alpha * p) * short**2 / 2
        return total / T

    orders = [order for order in product((0, 1), repeat=4) if sum(order) == 1]
    best = findroot(lambda *x: [diff(cost, x, order) for order in orders], (0.2, 0.15, 0.15, 0.15))
    assert ratio * (1 - k * best[0]) >= 1
    show("TaiPlants", TC=cost(*best), T=best[0], north=best[1], south=best[2], coast=best[3])


warehouse(W=900, M=30000)
family(S=60)
plants()
