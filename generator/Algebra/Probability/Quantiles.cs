namespace ImperfectEpq.Algebra;

/// <summary>The smallest x with Prob[value &lt;= x] >= q, for a value made of some random variables.</summary>
/// <param name="laws">The variables.</param>
/// <param name="q">A level above 0 and at most 1.</param>
/// <param name="inDoubles">Whether a probability that falls short of the level only by rounding reaches it.</param>
internal sealed class Quantiles(JointLaw laws, Expr q, bool inDoubles)
{
    private const int MostAtoms = 64;

    // A sum of probabilities is good to a few units in its last place, and a distribution function's smaller tail to this share.
    private static readonly Rational Rounding = Rational.Parse("2e-15");
    private static readonly Rational TailError = Rational.Parse("2e-13");

    private Facts Facts => field ??= laws.Facts.With(new Bounds(0, true, 1, false).Contains(q));

    private Expr Reached => inDoubles ? q * (1 - Rounding - TailError * (1 - q)) : q;

    public Expr Of(Expr value)
    {
        var used = laws.Symbols.Where(value.DependsOn).ToList();
        if (used.Count == 0)
            return value;
        if (used is [var x] && value != x && IsRising(value, x))
            return value.Substitute(x, Of(x));
        var isAlone = laws.WithAncestors(used).Count == used.Count && used.TrueForAll(own => !used.Intersect(laws[own].Symbols).Any());
        if (isAlone && value is Symbol only && laws[only].Quantile(q, Facts) is { } closed)
            return closed;
        if (isAlone && AtomsOf(value, used) is { } atoms)
            return Among(atoms);
        var support = isAlone && value is Symbol own ? laws[own].Support : Bounds.All;
        if (used.TrueForAll(own => laws[own].IsContinuous))
            return AsRoot(value, support, used.TrueForAll(own => laws[own].ReachesTop) ? support.Upper : Constant.Infinity);
        return used.Aggregate(Facts, (known, own) => laws.Within(own, known)).IsWhole(value)
            ? ByCounting(value, support)
            : throw new CalculusException(CalculusFault.NoQuantile, "it has jumps, and is not known to take whole values only");
    }

    // A continuous function that never falls keeps the order of its argument.
    private bool IsRising(Expr value, Symbol x)
    {
        var inside = laws.Facts.With(laws[x].IsValid, laws[x].Support.Contains(x));
        var isContinuous = value
            .Nodes(node => node.DependsOn(x))
            .All(node => node is Choice choice ? OwnDerivative.IsContinuous(choice) : node is not (Loop or Call { IsStep: true }));
        return isContinuous && Domain.IsBounded(value, x, inside) && inside.SignOf(value.Derivative(x)).Within(Sign.NonNegative);
    }

    private List<(Expr Value, Expr Chance)>? AtomsOf(Expr value, List<Symbol> used)
    {
        List<(Expr Value, Expr Chance)> atoms = [(value, 1)];
        foreach (var x in used)
        {
            if (laws[x].Atoms is not { } own || (used.Count > 1 && atoms.Count * own.Count > MostAtoms))
                return null;
            atoms = [.. from atom in atoms from next in own select (atom.Value.Substitute(x, next.Value), atom.Chance * next.Chance)];
        }

        return atoms.FindAll(atom => !atom.Chance.IsZero);
    }

    private Expr Among(List<(Expr Value, Expr Chance)> atoms)
    {
        var values = atoms.Select(atom => atom.Value).Distinct().ToList();
        if (values.TrueForAll(value => value is Number))
        {
            var falling = values.OrderByDescending(value => ((Number)value).Value).ToList();
            return falling.Aggregate((above, value) => Choice.Of(Reaches(value), value, above));
        }

        var greatest = values.Aggregate((a, b) => Choice.Of(Facts.Decide(Comparison.Of(a, Sign.NonNegative, b)), a, b));
        return values.Aggregate(
            greatest,
            (best, value) => Choice.Of(Junction.And(Reaches(value), Facts.Decide(Comparison.Of(value, Sign.Negative, best))), value, best)
        );

        Expr Reaches(Expr x) =>
            Facts.Decide(
                Comparison.Of(
                    Sum.Of(atoms.Select(atom => Choice.Of(Facts.Decide(Comparison.Of(atom.Value, Sign.NonPositive, x)), atom.Chance, 0))),
                    Sign.NonNegative,
                    Reached
                )
            );
    }

    // The distribution function never falls, so the first point at which it is q is the quantile. Where it jumps over q there is no root.
    private Expr AsRoot(Expr value, Bounds support, Expr top)
    {
        var x = Fresh(value);
        var inside = Facts.With([
            (support with { LowerOpen = true, UpperOpen = true }).Contains(x),
            .. laws.Symbols.Select(own => laws[own].IsValid).Where(own => !laws.Symbols.Any(own.DependsOn)),
        ]);
        var below = Chance(value, x, inside);
        var root = Loop.Of(LoopKind.Root, below - q, x, support.Lower, support.Upper);

        // Rounding takes the function to 1 well before the top.
        return Facts.Branch(Comparison.Of(q, Sign.Negative, 1), _ => root, _ => top.IsInfinite ? Constant.Undefined : top);
    }

    // It is the count of the whole numbers that fall short, and Cantelli's inequality says which of them can be in doubt.
    private Expr ByCounting(Expr value, Bounds support)
    {
        var mean = laws.Expectation(value).Result;
        var variance = laws.Expectation((value - mean).Pow(2)).Result;
        var odds = q / (1 - q);
        var first = Call.Floor(mean - ((variance + 1) / odds).Sqrt());
        var k = Fresh(value);
        var isShort = Comparison.Of(Chance(value, k, Facts.WithWhole(k)), Sign.Negative, Reached);
        var greatest = support.Upper.IsInfinite ? Constant.Undefined : Call.Floor(support.Upper);
        return Facts.Branch(
            Comparison.Of(q, Sign.Negative, 1),
            _ => first + Loop.Of(LoopKind.Sum, Choice.Of(isShort, 1, 0), k, first, Call.Floor(mean + ((variance + 1) * odds).Sqrt())),
            there => there.Branch(Comparison.Of(variance, Sign.Positive), _ => greatest, _ => mean)
        );
    }

    private Symbol Fresh(Expr value) => Symbol.Fresh([value, q, .. laws.Symbols.SelectMany(own => laws[own].Symbols), .. Facts.Conditions]);

    private Expr Chance(Expr value, Symbol level, Facts known) =>
        new JointLaw([.. laws.Symbols.Select(own => (own, laws[own]))], known)
            .Expectation(Choice.Of(Comparison.Of(value, Sign.NonPositive, level), 1, 0))
            .Result;
}
