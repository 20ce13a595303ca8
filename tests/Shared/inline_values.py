"""Computes with mpmath the expected values that stand in the rows of MathsTests, BallTests and EnclosedVerdictTests.

It writes them into those files. A new row can start with a rough value, which for a root must be near the smallest one.
"""
import re
from pathlib import Path

import mpmath as mp

TESTS = Path(__file__).parent.parent


def function(name, order, x):
    if name == "NormalCdf":
        return mp.ncdf(x)
    return mp.hyp1f1(1, order + 1, x) / mp.factorial(order) if name == "ExpTail" else mp.hyp2f1(1, order, order + 1, -x) / order


def integral(f, low, high):
    """Parts the range at the peaks, kinks and singular points of the rows, and takes each half by a power that flattens its end."""
    peaks = [("0.37", 1e-4), ("7.1", 1e-6), ("900", 3)]
    marks = [mp.mpf(centre) + width * side for centre, width in peaks for side in (-10, 0, 10)]
    marks += [0, mp.mpf("0.3"), mp.findroot(lambda t: mp.exp(-t * t) - t / 3, 1), mp.findroot(lambda t: mp.exp(t) + t - 3, 1)]
    ends = [low, *sorted(mark for mark in marks if low < mark < high), high]
    return mp.fsum(piece(f, a, b) for a, b in zip(ends, ends[1:]))


def piece(f, a, b):
    if mp.isinf(b):
        return piece(f, a, a + 1) + mp.quad(lambda u: f(a + mp.exp(u)) * mp.exp(u), [0, 2, 5, 10, 30, 100, 300, 700])
    if mp.isinf(a):
        return piece(lambda t: f(-t), -b, mp.inf)
    half = (b - a) / 2
    return mp.fsum(abs(half) * mp.quad(lambda u: near(f, end, reach * u**4) * 4 * u**3, [0, 1]) for end, reach in [(a, half), (b, -half)])


def near(f, end, offset):
    with mp.extraprec(3 * -min(0, mp.mag(offset)) + 10):
        return f(end + offset)


def smooth_integral(f, low, high):
    kink = mp.findroot(lambda t: mp.exp(-t * t) - t / 3, 1)
    return mp.quad(f, [low, *([kink] if low < kink < high else []), high])


def root(f, guess):
    """Narrows in on the least |f| beside the guess, which finds a root that only touches zero as well."""
    low, high = guess * (1 - mp.mpf("1e-9")), guess * (1 + mp.mpf("1e-9"))
    while high - low > guess * mp.mpf(10) ** (10 - mp.mp.dps):
        a, b = low + (high - low) * 0.49, high - (high - low) * 0.49
        low, high = (low, b) if abs(f(a)) < abs(f(b)) else (a, high)
    assert abs(f(low)) < 1e-15, f"There is no root beside {guess}."
    return low


def arguments(text):
    parts, depth = [""], 0
    for c in text:
        depth += (c == "(") - (c == ")")
        parts += [""] if c == "," and depth == 0 else []
        parts[-1] += "" if c == "," and depth == 0 else c
    return parts


def python(formula):
    """The formula in Python, where a loop takes its body as a function."""
    loop = re.search(r"\b(integral|root|sum)\(", formula)
    if not loop:
        formula = re.sub(r"if (.*?) then (.*?) else ", r"\2 if \1 else ", formula.replace("^", "**"))
        return re.sub(r"\b\d+(\.\d+)?(e-?\d+)?\b", r'mpf("\g<0>")', formula)
    end = next(i for i in range(loop.end(), len(formula) + 1) if formula.count("(", loop.start(), i) == formula.count(")", loop.start(), i))
    body, name, low, high = map(python, arguments(formula[loop.end():end - 1]))
    return f"{python(formula[:loop.start()])}{loop[1]}(lambda {name}: {body}, {low}, {high}){python(formula[end:])}"


def value(formula, guess):
    is_nested = len(re.findall(r"integral|root|sum", formula)) > 1
    names = {
        **vars(mp),
        "normpdf": mp.npdf,
        "normcdf": lambda z: mp.ncdf(min(z, 1000)) if z > -1000 else 0,
        "integral": smooth_integral if is_nested else integral,
        "sum": lambda f, low, high: mp.fsum(map(f, mp.arange(low, high + 1))),
        "root": lambda f, low, high: root(f, guess) if formula.startswith("root") else mp.findroot(f, 0.5),
    }
    return eval(python(formula), names)


def rewrite(file, row, expected):
    path = TESTS / file
    path.write_text(re.sub(row, lambda found: found["head"] + expected(found), path.read_text()))


def digits(number, count):
    return mp.nstr(number, count, min_fixed=-6, max_fixed=20).replace("e+", "e")


NAMED = r'(?P<head>InlineData\("(?P<name>ExpTail|LogTail|NormalCdf)", (?P<order>\d+), '
with mp.workdps(100):
    rewrite(
        "Runtime.Tests/Maths/MathsTests.cs",
        NAMED + r"(?P<x>[-+.e\d]+), )[-+.e\d]+(?=\)\])",
        lambda row: repr(float(function(row["name"], int(row["order"]), mp.mpf(float(row["x"]))))))
    rewrite(
        "Toolchain.Tests/Numerics/BallTests.cs",
        NAMED + r'"(?P<x>[^"]+)", ")[^"]+',
        lambda row: digits(function(row["name"], int(row["order"]), mp.mpf(row["x"])), 60))
with mp.workdps(40):
    rewrite(
        "Toolchain.Tests/Checking/Claims/EnclosedVerdictTests.cs",
        r'(?P<head>InlineData\("(?P<formula>[^"]+)", ")(?P<old>[^"]+)',
        lambda row: digits(value(row["formula"], mp.mpf(row["old"])), 28 if len(row["old"]) > 24 else 16))
