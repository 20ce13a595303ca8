"""Writes tables of items into a folder, finds their optima from the optimality conditions, and times SLSQP on the smallest."""
import json
import sys
import time

import numpy as np
from scipy.optimize import minimize, root


def items(count):
    random = np.random.default_rng(count)

    def spread(least, most):
        return np.round(np.exp(random.uniform(np.log(least), np.log(most), count)), 3)

    c = spread(5, 100)
    h = np.round(0.2 * c, 3)
    return dict(D=spread(200, 20000), K=spread(20, 300), h=h, b=np.round(h * spread(1, 8), 3), r=spread(0.2, 4), c=c, w=spread(0.01, 0.1))


def moments(w):
    """The mean of the good share 1 - p, and of its square."""
    return 1 - w / 2, 1 - w + w * w / 3


def cost(Q, B, D, K, h, b, w, **_):
    m1, m2 = moments(w)
    return np.sum((K * D + h * (m2 * Q * Q - 2 * m1 * Q * B) / 2 + (h + b) * B * B / 2) / (m1 * Q))


def plan(space, budget, D, K, h, b, r, c, w):
    """The best lots and backorders at given prices of the two limits."""
    m1, m2 = moments(w)
    share = h * m1 / (h + b)
    Q = np.sqrt(K * D / (h * (m2 - m1 * share) / 2 + m1 * (space * r + budget * c)))
    return Q, share * Q


def slsqp(data, W, C):
    D, K, h, b, r, c, w = data.values()
    (m1, m2), n = moments(w), len(D)
    size = np.tile(np.sqrt(2 * K * D / h), 2)
    unit = cost(size[:n], 0, **data)

    def gradient(x):
        Q, B = np.split(x * size, 2)
        return size / unit * np.concatenate([(h * m2 / 2 - (K * D + (h + b) * B * B / 2) / (Q * Q)) / m1, ((h + b) * B / Q - h * m1) / m1])

    rows = np.array([np.concatenate([r / W, 0 * r]), np.concatenate([c / C, 0 * c])]) * size
    start = time.perf_counter()
    found = minimize(
        lambda x: cost(*np.split(x * size, 2), **data) / unit,
        np.concatenate([np.full(n, 0.5), np.zeros(n)]),
        jac=gradient,
        bounds=[(1e-6, None)] * n + [(0, None)] * n,
        constraints=dict(type="ineq", fun=lambda x: 1 - rows @ x, jac=lambda x: -rows),
        method="SLSQP",
        options=dict(ftol=1e-12, maxiter=2000),
    )
    return dict(seconds=time.perf_counter() - start, found=found.fun * unit)


results = {}
for count in map(int, sys.argv[2:]):
    data = items(count)
    Q, _ = plan(1.5, 0.08, **data)
    W, C = round(Q @ data["r"]), round(Q @ data["c"])
    prices = root(lambda x: [plan(*x, **data)[0] @ data[name] / limit - 1 for name, limit in [("r", W), ("c", C)]], [1.5, 0.08], tol=1e-14).x
    results[count] = dict(W=W, C=C, f=cost(*plan(*prices, **data), **data), **(slsqp(data, W, C) if not results else {}))
    with open(f"{sys.argv[1]}/items{count}.csv", "w") as table:
        print("Item", *data, sep=",", file=table)
        for i, row in enumerate(zip(*(column.tolist() for column in data.values()))):
            print(f"sku{i}", *row, sep=",", file=table)
print(json.dumps(results))
