"""
Writes doubles.json, formulas that plain doubles get wrong with their values and derivatives by mpmath, and Doubles.epq, those of them
that the tests also compile.
"""
import json
from pathlib import Path

from mpmath import beta, betainc, diff, exp, findroot, gamma, gammainc, hyp1f1, hyp2f1, inf, log, mp, mpf, ncdf, npdf, pi, quad, sqrt

CASES = []


def case(name, formula, points, reference=None, given="", digits=25):
    """With no reference the formula is computed as it is written, in 1000 digits."""
    written = formula.replace("^", "**").replace("normcdf", "ncdf").replace("normpdf", "npdf").replace("ln(", "log(")
    CASES.append((name, given, formula, points, reference or eval("lambda x: " + written), digits if reference else 1000))


def peak(f, centre, width):
    """The integral of what is negligible beyond twelve widths of its centre."""
    return quad(f, [centre + k * width for k in range(-12, 13, 3)], method="gauss-legendre")


def normal(f, mean, sd):
    return peak(lambda t: f(t) * npdf(t, mean, sd), mean, sd)


def nothing(_):
    """The reference of a formula that has no value."""


# Peaks
case("PeakOnPlateau", "integral((10 + 500*exp(-((t - 130*x)/0.05)^2))/(1 + t/1000), t, 0, 365)", [1, 2.5],
     lambda x: 10000 * log(mpf("1.365")) + 25 * sqrt(pi) * normal(lambda t: 1 / (1 + t / 1000), 130 * x, 1 / sqrt(800)))
case("PeakOfDecidedWidth", "integral(sqrt(t)*exp(-(t - 7300)^2/(2*x^2)), t, 0, inf)", [0.01, 30],
     lambda x: x * sqrt(2 * pi) * normal(sqrt, 7300, x))
case("PeakOnWholeLine", "integral(ln(1 + t^2)*normpdf(t + 4000*x) + normpdf(t)/(1 + t^2), t, -inf, inf)", [1],
     lambda x: normal(lambda t: log(1 + t * t), -4000 * x, 1) + sqrt(pi / 2) * exp(0.5) * 2 * ncdf(-1))
case("PeakBackwards", "integral(sqrt(t)*normpdf(20*(t - 77)), t, 300*x, 0)", [1, 0.1],
     lambda x: -normal(sqrt, 77, mpf(1) / 20) / 20 * (x > 0.5))
case("PeakExpanded", "integral(sqrt(t)*exp(-t^2 + 200*x*t - 10000*x^2), t, 0, inf)", [1],
     lambda x: peak(lambda t: sqrt(t) * exp(-(t - 100 * x) ** 2), 100 * x, 1))
case("PeaksInOneExponent", "integral(1/(1 + t) + exp(-100*((t - 200*x)*(t - 203*x))^2), t, 0, 999)", [1],
     lambda x: log(1000) + sum(peak(lambda t: exp(-100 * ((t - 200 * x) * (t - 203 * x)) ** 2), c * x, mpf(1) / 30) for c in (200, 203)))
case("PeaksInSum", "integral((1 + sum(exp(-(20*(t - 30*i*x))^2), i, 1, n))*sqrt(t), t, 0, 400)", [1],
     lambda x: mpf(16000) / 3 + sum(sqrt(pi) / 20 * normal(sqrt, 30 * i * x, 1 / sqrt(800)) for i in range(1, 13)), "param n = 12")
case("PeakLorentzian", "integral(exp(-t) + x*0.1/(0.01 + (t - 500*x)^2), t, 0, inf)", [1], lambda x: 1 + x * (pi / 2 + mp.atan(5000 * x)))
case("PeakStudent", "integral(1/(1 + t) + (1 + (100*(t - 613*x))^2)^-8, t, 0, 999)", [1], lambda x: log(1000) + beta(0.5, 7.5) / 100)
case("PeakLogistic", "integral(t*exp(50*(t - 900*x))/(1 + exp(50*(t - 900*x)))^2, t, 0, inf)", [1], lambda x: 18 * x)
case("PeakGumbel", "integral(t*exp(-9*(t - 800) - x*exp(-9*(t - 800))), t, 0, inf)", [1],
     lambda x: (800 + (mp.euler + log(x)) / 9) / (9 * x))
case("PeakLaplace", "integral(1/(1 + t) + exp(-80*abs(t - 333*x))*sqrt(t), t, 0, 999)", [1],
     lambda x: log(1000) + quad(lambda u: exp(-80 * u) * (sqrt(333 * x + u) + sqrt(333 * x - u)), [0, 0.1, 1]))
case("PeakFlat", "integral(1/(1 + t) + t*exp(-(5*(t - 613*x))^8), t, 0, 999)", [1],
     lambda x: log(1000) + 613 * x * 2 * gamma(mpf(9) / 8) / 5)
case("PeakAtEnd", "integral(1/(1 + t) + 10^9*t^2*exp(-1000*x*t), t, 0, 999)", [1], lambda x: log(1000) + 2 / x**3)
case("PeakWindow", "integral(t*(normcdf(50*(t - 700)) - normcdf(50*(t - 700 - x))), t, 0, inf)", [0.5], lambda x: 700 * x + x * x / 2)
case("PeakOfInnerIntegral", "integral(integral(exp(-(20*(u - 500))^4), u, t, t + x), t, 0, 2000)", [0.5], lambda x: x * gamma(1.25) / 10)
case("PeakLognormal", "integral(exp(-(ln(t) - 10*x)^2/(2*0.001^2)), t, 0, inf)", [1],
     lambda x: sqrt(2 * pi) / 1000 * exp(10 * x + mpf(10) ** -6 / 2))
case("PeakWeibull", "integral(k*(t/x)^k*exp(-(t/x)^k), t, 0, inf)", [5000], lambda x: x * gamma(1 + mpf(1) / 900), "param k = 900")
case("PeakUnderLaw", "E[exp(-(300*(X - x))^2)/(1 + X)]", [7],
     lambda x: peak(lambda t: exp(-(300 * (t - x)) ** 2 - t / 5) / (5 + 5 * t), x, mpf(1) / 300), "random X ~ Exponential(0.2)")
case("PeaksUnderRoot", "x*integral(sqrt(1 + sum(exp(-(20*(t - 70*i))^2), i, 1, n)), t, 0, 800)", [1],
     lambda x: x * (800 + 9 * peak(lambda t: sqrt(1 + exp(-400 * t * t)) - 1, 0, mpf(1) / 30)), "param n = 9")
case("PeakInThePlane", "integral(integral(x*exp(-100*((u - 70)^2 + (t - 130)^2))*sqrt(u + t), u, 0, 200), t, 0, 365)", [2],
     lambda x: x * pi / 100 * normal(sqrt, 200, mpf(1) / 10))
case("PeakBetweenJumps", "integral(x*(if t*exp(-t/100) > 36.7879 then 1000 else 1), t, 0, 365)", [1],
     lambda x: x * (365 + 99900 * (mp.lambertw("-0.367879") - mp.lambertw("-0.367879", -1)).real))

# Singular ends
case("EndsBoth", "integral(1/((t + 3)*t^(1/4)*(x - t)^(3/4)), t, 0, x)", [2, 0.001],
     lambda x: pi * sqrt(2) * 3 ** mpf(-0.25) * (x + 3) ** -0.75)
case("EndsBothMove", "integral(exp(t)*(t - x)^-0.9*(3*x - t)^-0.5, t, x, 3*x)", [0.7],
     lambda x: exp(x) * (2 * x) ** mpf("-0.4") * beta("0.1", 0.5) * hyp1f1(mpf("0.1"), mpf("0.6"), 2 * x))
case("EndOfCircle", "integral(t^2/sqrt(x^2 - t^2), t, -x, x)", [3], lambda x: pi * x * x / 2)
case("EndOfExponential", "integral(1/sqrt(exp(x) - exp(t)), t, 0, x)", [1.5], lambda x: 2 * exp(-x / 2) * mp.atanh(sqrt(1 - exp(-x))))
case("EndOfRatio", "integral((1 - t/x)^(b - 1)/(1 + t), t, 0, x)", [2], lambda x: 20 * x * hyp2f1(1, 1, mpf("1.05"), -x), "param b = 0.05")
case("EndLogarithmic", "integral(ln(x - t)/sqrt(t), t, 0, x)", [2], lambda x: 2 * sqrt(x) * (log(4 * x) - 2))
case("EndOfHalfLine", "integral(exp(-t)/sqrt(t - x), t, x, inf)", [2], lambda x: sqrt(pi) * exp(-x))
case("EndWithSteepSlope", "integral(sqrt(x - t)*exp(-t), t, 0, x)", [2], lambda x: x**1.5 * hyp1f1(1, 2.5, -x) / 1.5)
case("EndsAtKink", "integral(exp(t)/sqrt(abs(t - x)), t, 0, 1)", [0.3],
     lambda x: 2 * exp(x) * (sqrt(x) * hyp1f1(0.5, 1.5, -x) + sqrt(1 - x) * hyp1f1(0.5, 1.5, 1 - x)))
case("EndsNested", "integral(integral(exp(-u)/sqrt(t - u), u, 0, t), t, 0, x)", [2], lambda x: x**1.5 * hyp1f1(1, 2.5, -x) / 0.75)
case("RemovableInside", "integral((exp(t - x) - 1 - (t - x))/(t - x)^2, t, 0, 1)", [0.3, 0.5],
     lambda x: quad(lambda t: hyp1f1(1, 3, t - x) / 2, [0, 1]))
case("EndsOfBeta", "E[1/(1 - x*p)]", [0.5], lambda x: hyp2f1(1, mpf("0.02"), mpf("0.05"), x), "random p ~ Beta(0.02, 0.03)")

# Roots
case("RootInDip", "root(100 - u - 90*exp(-2500*(u - 41.3*x)^2), u, 0, 365)", [1],
     lambda x: findroot(lambda u: 100 - u - 90 * exp(-2500 * (u - mpf("41.3") * x) ** 2), (41.2, 41.299), solver="anderson"))
case("RootInLorentzianDip", "root(1 + exp(-u) - 2/(1 + (1000*(u - 5000*x))^4), u, 0, inf)", [1], lambda x: 5000 * x - mpf(1) / 1000)
case("RootBesidePole", "root(exp(-u/1000) + 0.0001/(u - 77*x), u, 0, inf)", [1],
     lambda x: findroot(lambda u: u - 77 * x + exp(u / 1000) / 10000, 77))
case("RootInDipOfSum", "root(50 - u/10 - sum(9*i*exp(-2500*(u - 41.3*i*x)^2), i, 1, n), u, 0, 600)", [1],
     lambda x: findroot(lambda u: 50 - u / 10 - 36 * exp(-2500 * (u - mpf("165.2") * x) ** 2), (165.18, 165.2), solver="anderson"),
     "param n = 8")
case("RootAmongManySteps", "root(sum(normcdf(10*(u - i)), i, 1, n) + exp(-u) - x, u, 0, inf)", [20.4],
     lambda x: findroot(lambda u: sum(ncdf(10 * (u - i)) for i in range(1, 201)) + exp(-u) - x, 21), "param n = 200")
case("RootStartsStretch", "root(min(exp(u) - 3*x, 0) + max(u - 1.2, 0), u, 0, 10)", [1], lambda x: log(3 * x))
case("RootStartsEndlessStretch", "root(u - 3*x - abs(u - 3*x), u, 0, inf)", [1, 0.7], lambda x: 3 * x)
case("RootInTail", "root(1 - normcdf(u) - x, u, 0, inf)", [1e-20], lambda x: findroot(lambda u: log(ncdf(-u) / x), 9))

# Tails of the normal
case("TailUpper", "1 - normcdf(x)", [-3, 1, 9, 30])
case("TailBetween", "normcdf(x + 1) - normcdf(x)", [-20, -0.2, 1.5, 20])
case("TailLoss", "3*(normpdf(x) - x*(1 - normcdf(x)))", [1, 8, 20])
case("TailLossSpread", "20*normpdf((x - 100)/20) + (x - 100)*normcdf((x - 100)/20) + 100 - x", [120, 300])
case("TailShortage", "E[X] - E[min(X, x)]", [300],
     lambda x: 20 * npdf((x - 100) / 20) - (x - 100) * ncdf((100 - x) / 20), "random X ~ Normal(100, 20)")
case("TailOfLognormal", "E[max(X - x, 0)]", [900],
     lambda x: exp(mpf("2.125")) * ncdf(4.5 - 2 * log(x)) - x * ncdf(4 - 2 * log(x)), "random X ~ LogNormal(2, 0.5)")
case("TailIntegral", "integral(t*normpdf(t), t, x, x + 2)", [10], lambda x: npdf(x) - npdf(x + 2))
case("TailHazard", "normpdf(x)/(1 - normcdf(x))", [1, 10, 17, 38, 50])
case("TailTruncated", "(normcdf(x) - normcdf(45))/(normcdf(46) - normcdf(45))", [45.01])
case("TailResidual", "E[max(X - x, 0)]/E[if X > x then 1 else 0]", [10, 45], lambda x: npdf(x) / ncdf(-x) - x, "random X ~ Normal(0, 1)")
case("TailLogarithms", "ln(normcdf(x))", [-50, -1, 9])
case("TailOfSurvival", "ln(1 - normcdf(x))", [-9, 1, 50])
case("TailOfMaximum", "1 - normcdf(x)^n", [1, 9], lambda x: -mp.expm1(12.5 * mp.log1p(-ncdf(-x))), "param n = 12.5")
case("TailOfEither", "1 - normcdf(x)*normcdf(x + 0.5)", [1, 9])
case("TailOfRareEvents", "1 - exp(-50*(1 - normcdf(x)))", [1, 9])
case("TailLogistic", "1 - 1/(1 + exp(-x))", [1, 45])
case("TailInIntegral", "integral((1 - normcdf(t))/normpdf(x), t, x, inf)", [9], lambda x: 1 - x * ncdf(-x) / npdf(x))

# Overflow and underflow
case("RangePassage", "exp(2*x^2)*normcdf(-2*x)", [1, 19, 100], lambda x: exp(2 * x * x) * ncdf(-2 * x))
case("RangeLogistic", "exp(x)/(1 + exp(x))", [-40, 1, 40, 400, 800])
case("RangeSigmoid", "x/(1 + exp(-x))", [-800, 1, 800])
case("RangeSoftPlus", "ln(1 + exp(x))", [-40, 1, 800])
case("RangeSoftMax", "ln(exp(-k*x) + exp(-k*(3 - x)))/k", [1, 1.501],
     lambda x: log(exp(-900 * x) + exp(-900 * (3 - x))) / 900, "param k = 900")
case("RangeMeanOfTwo", "ln((1 + exp(x))/2)/x", [0.001, 800])
case("RangeLogit", "exp(900 - x)/(exp(900 - x) + exp(899) + exp(x))", [1])
case("RangeTanh", "(exp(x) - exp(-x))/(exp(x) + exp(-x))", [-800, 1, 800])
case("RangeRoot", "sqrt(1 + exp(2*x))/(1 + exp(x))", [1, 500])
case("RangePoisson", "x^k*exp(-x)/(k^k*exp(-k))", [950], lambda x: (x / 1000) ** 1000 * exp(1000 - x), "param k = 1000")
case("RangeWholePower", "x^300*exp(-x)", [2300])
case("RangeNorm", "(x^r + 30^r)^(1/r)", [30.1], lambda x: (x**400 + 30**400) ** (mpf(1) / 400), "param r = 400")
case("RangeAnnuity", "((1 + x)^n - 1)/(x*(1 + x)^n)", [0.001, 0.5], lambda x: (1 - (1 + x) ** -5000) / x, "param n = 5000")
case("RangeQueue", "(1 - x)*x^n/(1 - x^(n + 1))", [2], lambda x: (1 - x) * x**2000 / (1 - x**2001), "param n = 2000")
case("RangeTwoRates", "(exp(-j*x) - exp(-k*x))/(k - j) + (exp(-k*x) - exp(-j*x))/(j - k)^1*x", [100],
     lambda x: (1 + x) * (exp(-x / 100) - exp(-10 * x)) / mpf("9.99"), "param j = 0.01, k = 10")
case("RangeDiscounted", "exp(-k*x)*(exp(k*x) - 1 - k*x)/k^2", [1, 5000],
     lambda x: 4 * exp(-x / 2) * (exp(x / 2) - 1 - x / 2), "param k = 0.5")
case("RangeBetaDensity", "x^(a - 1)*(1 - x)^(b - 1)/integral(t^(a - 1)*(1 - t)^(b - 1), t, 0, 1)", [0.052],
     lambda x: x**199 * (1 - x) ** 3799 / beta(200, 3800), "param a = 200, b = 3800")
case("RangeBetaLoss", "E[max(p - x, 0)]", [0.052],
     lambda x: betainc(3800, 201, 0, 1 - x, True) / 20 - x * betainc(3800, 200, 0, 1 - x, True), "random p ~ Beta(200, 3800)")
case("RangeBetaWhole", "E[max(p - x, 0)]", [0.45],
     lambda x: betainc(30, 21, 0, 1 - x, True) * 2 / 5 - x * betainc(30, 20, 0, 1 - x, True), "random p ~ Beta(20, 30)")
case("RangeBetaDecided", "E[1/(1 - p)]", [1], lambda x: (300000 * x + 99999) / 99999, "random p ~ Beta(300000*x, 100000)")
case("RangeGamma", "integral(t^(k - 1)*exp(-t), t, 0, x)/integral(t^(k - 1)*exp(-t), t, 0, inf)", [510],
     lambda x: gammainc(500, 0, x, True), "param k = 500")
case("RangeCertaintyEquivalent", "-ln(E[exp(-x*X)])/x", [0.001, 10], lambda x: 100 - x / 2, "param s = 1\nrandom X ~ Normal(100, s)")
case("RangeOde", "exp(-x^3)*integral(exp(t^3), t, 0, x)", [1, 12], lambda x: x * hyp1f1(1, mpf(4) / 3, -(x**3)))

# Closed forms at large arguments
for k in (1, 2, 3):
    case(f"CappedMoment{k}", f"E[min(X, x)^{k}]", [0.01, 5, 1e4, 1e9],
         lambda x, k=k: k * gammainc(k, 0, 0.75 * x) / mpf(0.75) ** k, "param r = 0.75\nrandom X ~ Exponential(r)")
case("CappedNormal", "E[min(X, x)^2]", [90, 150, 1e10],
     lambda x: 10400 * ncdf((x - 100) / 20) - 20 * (100 + x) * npdf((x - 100) / 20) + x * x * ncdf((100 - x) / 20),
     "param m = 100, s = 20\nrandom X ~ Normal(m, s)")
case("CappedShifted", "integral((t - 2)^3*exp(-r*(t - 2)), t, 2, x)", [3, 1e6], lambda x: 16 * gammainc(4, 0, (x - 2) / 2), "param r = 0.5")
case("CappedDiscounted", "integral(t^2*exp(-(r + d)*t), t, 0, x/d)", [1, 1e7],
     lambda x: gammainc(3, 0, 3 * x) / mpf(0.75) ** 3, "param r = 0.5, d = 0.25")
case("CappedExcess", "E[X] - E[min(X, x)]", [1, 100], lambda x: 2 * exp(-x / 2), "param r = 0.5\nrandom X ~ Exponential(r)")
case("CappedTyped", "(1 - exp(-r*x)*(1 + r*x + (r*x)^2/2))/r^3", [0.001, 1e7], lambda x: 4 * gammainc(3, 0, x / 2), "param r = 0.5")

# Other differences
case("DifferenceOfScarf", "(sqrt(400 + (x - 100)^2) - (x - 100))/2", [50, 101, 1e9])
case("DifferenceOfRoots", "(sqrt(x^2 - 4) + x)/2", [-1e8, 3, 1e8])
case("DifferenceOfChances", "1 - (1 - x)^n", [1e-14, 0.01], lambda x: 1 - (1 - x) ** 50, "param n = 50", 80)
case("DifferenceCompounded", "(1 + r/x)^x", [3, 1e13], lambda x: (1 + 2 / x) ** x, "param r = 2", 80)
case("DifferenceFarOut", "x*ln(1 + 1/x) + x*(exp(2/x) - 1)", [3, 1e13])
case("DifferenceFarOutInRoot", "x*(sqrt(1 + 2/x) - 1)", [3, 1e13])
case("DifferenceInLogarithm", "ln((1 - p)^x)", [3, 300], lambda x: x * log(mpf("0.9")), "param p = 0.1", 80)

# No value
case("NothingToThePowerZero", "ln(x)^n", [-2], nothing, "param n = 0")
case("NothingAsExponentOfOne", "n^ln(x)", [-2], nothing, "param n = 1")
case("NothingInMax", "max(sqrt(x), 1)", [-2], nothing)
case("NothingAsEnd", "root(u*exp(u) - 1, u, ln(x), 5)", [-2], nothing)
case("NothingInFadedTail", "integral(exp(-t)*ln(2000*x - t), t, 0, inf)", [1], nothing)
case("NothingBeyondInnerRoot", "integral(exp(-t)*root(u*exp(u) + t - 100*x, u, 0, inf), t, 0, inf)", [1], nothing)
case("NothingOnShortStretch", "integral(sqrt((t - 100)^2 - x), t, 0, 365)", [0.0001], nothing)

# Counts
case("WholeCount", "sum(x/i, i, 1, T/step)", [1], lambda x: x * 11 / 6, "param T = 0.3, step = 0.1")
case("WholeCountOfDifference", "sum(x/i, i, 1, (T - 100)/step)", [1], lambda x: x * 11 / 6, "param T = 100.3, step = 0.1")

# A moving peak's distance from zero over its width. Each derivative magnifies the rounding of the nodes by this much.
SHARPNESS = {
    "PeakOnPlateau": 6500, "PeakOnWholeLine": 4000, "PeakExpanded": 1000, "PeaksInOneExponent": 6000, "PeaksInSum": 7200,
    "PeakLorentzian": 5000, "PeakStudent": 61300, "PeakLogistic": 45000, "PeakLaplace": 26000, "PeakFlat": 24000, "PeakLognormal": 10000,
    "PeakWeibull": 900, "PeakUnderLaw": 2100, "RangeBetaDecided": 5000, "RangeOde": 1728, "RootInDipOfSum": 8260,
}


def jet(f, x, digits):
    """The value and two derivatives. Central differences lose a few digits of the reference, which has more than enough."""
    if f is nothing:
        return None
    with mp.workdps(digits + 15):
        h = abs(x) * mpf(10) ** -min(digits // 2 - 2, 30)
        low, middle, high = f(x - h), f(x), f(x + h)
        return [float(y) for y in (middle, (high - low) / (2 * h), (high - 2 * middle + low) / (h * h))]


# One for each piece of code that the generator can write for these.
COMPILED = """
    PeakOnPlateau PeakLorentzian PeaksInSum PeakInThePlane EndsBoth RootInDip RootBesidePole TailLoss TailHazard TailTruncated RangeLogistic
    RangeSoftMax RangePoisson RangeBetaLoss CappedMoment2 DifferenceOfScarf DifferenceOfChances NothingToThePowerZero NothingAsExponentOfOne
    WholeCount
""".split()

texts, rows = {}, []
for name, given, formula, points, f, digits in CASES:
    texts[name] = "\n".join(filter(None, [f"model {name}", "decide x in (-inf, inf)", given, f"minimize f = {formula}\n"]))
    jets = [{"x": x, "jet": jet(f, mpf(x), digits)} for x in points]
    rows.append({"name": name, "text": texts[name], "compiled": name in COMPILED, "sharpness": SHARPNESS.get(name, 1), "points": jets})
header = "# Formulas that plain doubles get wrong. doubles.py writes this file.\n"
Path(__file__).with_name("Doubles.epq").write_text("\n".join([header, *(texts[name] for name in COMPILED)]))
Path(__file__).with_suffix(".json").write_text("[\n" + ",\n".join("  " + json.dumps(row) for row in rows) + "\n]\n")
