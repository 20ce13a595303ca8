using ImperfectEpq.Algebra;

namespace ImperfectEpq.Checking;

// The tactics for one polynomial. Each reduces it to simpler ones, and "used" lists the atoms that are already gone.
internal sealed partial class SignProver
{
    private const int MaxNesting = 3;
    private const int MaxDegree = 32;
    private const long BoxBudget = 40_000;
    private const int MaxBoxVariables = 2;

    private readonly HashSet<(Polynomial, bool)> _shown = [];
    private readonly HashSet<(Polynomial, bool)> _failed = [];
    private int _squarings;

    private bool IsPositive(Polynomial value, bool strictly, IReadOnlyList<Expr> used)
    {
        var wanted = strictly ? Sign.Positive : Sign.NonNegative;
        if (Plainly(value) is var plain && (plain.Within(wanted) || _shown.Contains((value, strictly))))
            return true;

        // A polynomial counts as failed while it is in hand, which keeps a proof from resting on itself.
        if ((plain & wanted) == Sign.None || !samples.SignsOf(value).Within(wanted) || !_failed.Add((value, strictly)))
            return false;
        var isShown = value.Atoms().All(atom => atom.Symbols.Count == 0)
            ? Enclosable.IsPositive(value.ToExpr())
            : ByFactors(value, strictly, used)
                || BySquaring(value, strictly)
                || ByBounds(value, strictly, used)
                || ByDiscriminant(value, strictly, used)
                || ByCountingRoots(value)
                || ByMonotonicity(value, strictly)
                || (used.Count == 0 && ByBoxes(value.ToExpr(), strictly));
        if (isShown)
            _shown.Add((value, strictly));
        return isShown;
    }

    private bool ByFactors(Polynomial value, bool strictly, IReadOnlyList<Expr> used) =>
        Factoring.Of(value) is var factored
        && (factored.Factors is not [(_, 1)] || !factored.Number.Abs().IsOne)
        && SignOf(factored, strictly, used).Within(strictly ? Sign.Positive : Sign.NonNegative);

    // a + b*sqrt(r) has the sign of the larger of its two terms.
    private bool BySquaring(Polynomial value, bool strictly)
    {
        var atom = value
            .Atoms()
            .Where(own => own is not Call { Function: Function.Exp })
            .OrderByDescending(own => own.Depth)
            .FirstOrDefault(own => value.Terms.Max(term => term.Monomial.ExponentOf(own).Denominator) == 2);
        if (atom is null || _squarings >= MaxNesting)
            return false;
        var parts = value.Terms.ToLookup(term => term.Monomial.ExponentOf(atom).IsInteger);
        var (a, b) = (Polynomial.Of(parts[true]), Polynomial.Of(parts[false]));
        var (gap, wanted) = ((a * a - b * b).ToExpr(), strictly ? Sign.Positive : Sign.NonNegative);
        _squarings++;
        var isShown =
            !a.IsZero
            && (
                (
                    Shows(a.ToExpr(), Sign.NonNegative)
                    && (Shows(gap, wanted) || (Shows(b.ToExpr(), Sign.NonNegative) && Shows(a.ToExpr(), wanted)))
                ) || (Shows(b.ToExpr(), Sign.NonNegative) && Shows(-gap, wanted))
            );
        _squarings--;
        return isShown;
    }

    /// <summary>Writes an atom as lying between two bounds, or beyond one, and proves each coefficient that results.</summary>
    private bool ByBounds(Polynomial value, bool strictly, IReadOnlyList<Expr> used) =>
        value.Atoms().GroupBy(IsInnermost).OrderByDescending(group => group.Key).Any(group => ByBounds(value, group, strictly, used));

    private bool ByBounds(Polynomial value, IEnumerable<Expr> candidates, bool strictly, IReadOnlyList<Expr> used)
    {
        var atoms = value.Atoms();
        var options =
            from atom in candidates
            let powers = value.By(atom)
            let bounds = BoundsOn(atom, powers, atoms, used)
            from lower in bounds.Where(bound => bound.IsLower).Append(null)
            from upper in bounds.Where(bound => !bound.IsLower).Append(null)
            let step = (lower ?? upper)?.Step
            where step is not null && (upper?.Step ?? step) == step
            orderby (lower?.Size ?? 0) + (upper?.Size ?? 0), powers[^1].Power / step!.Value
            select (Atom: atom, Powers: powers, Lower: lower, Upper: upper);
        return options.Any(option =>
        {
            var coefficients = Bound.Coefficients(option.Powers, option.Lower, option.Upper);
            if (coefficients.Any(coefficient => samples.SignsOf(coefficient).HasFlag(Sign.Negative)))
                return false;

            // At a closed end only that end's coefficient counts. Elsewhere they all do.
            List<Expr> gone = [.. used, option.Atom];
            List<Polynomial> ends =
            [
                .. option.Lower is { IsStrict: false } ? [coefficients[0]] : Array.Empty<Polynomial>(),
                .. option.Upper is { IsStrict: false } ? [coefficients[^1]] : Array.Empty<Polynomial>(),
            ];
            return (
                    !strictly
                    || (
                        ends.Count > 0
                            ? ends.TrueForAll(end => IsPositive(end, true, gone))
                            : coefficients.Any(own => IsPositive(own, true, gone))
                    )
                ) && coefficients.All(coefficient => IsPositive(coefficient, false, gone));
        });
    }

    // Random and free variables have their ranges in terms of the others, so they are best removed first.
    private bool IsInnermost(Expr atom) => region.Variables.Any(variable => variable.Symbol == atom && variable.Role >= Role.Random);

    private List<Bound> BoundsOn(
        Expr atom,
        IReadOnlyList<(Rational Power, Polynomial Coefficient)> powers,
        IReadOnlyList<Expr> others,
        IReadOnlyList<Expr> used
    )
    {
        var known = atom is Symbol ? Knowledge.Inequalities : [.. Knowledge.Inequalities, .. Axioms(atom, powers, others)];
        if (OfAtom(atom) is var signs and (Sign.Positive or Sign.NonNegative or Sign.Negative or Sign.NonPositive) && atom is Symbol)
            known = [new(Polynomial.Of(signs.HasFlag(Sign.Positive) ? 1 : -1, Monomial.Of(atom, 1)), !signs.HasFlag(Sign.Zero)), .. known];
        return
        [
            .. known
                .Where(fact => fact.Value.Atoms().Contains(atom))
                .ToList()
                .DistinctBy(fact => fact.Value)
                .Where(fact => !fact.Value.Atoms().Any(used.Contains))
                .Select(fact => AsBound(fact, atom))
                .OfType<Bound>()
                .Where(bound => powers.All(part => (part.Power / bound.Step).AsInt is >= 0 and <= MaxDegree)),
        ];
    }

    private Bound? AsBound(Inequality fact, Expr atom)
    {
        if (fact.Value.By(atom) is not (([{ Power.Sign: > 0 }] or [{ Power.IsZero: true }, _]) and var powers))
            return null;
        var (step, slope) = powers[^1];
        return SignOf(slope, true, [atom]) is var signs and (Sign.Positive or Sign.Negative)
            ? new(signs == Sign.Positive, slope, powers.Count == 1 ? Polynomial.Zero : powers[0].Coefficient, step, fact.IsStrict)
            : null;
    }

    /// <summary>What is true of a function wherever it is defined, for the power of it in which the polynomial is written.</summary>
    private IEnumerable<Inequality> Axioms(
        Expr atom,
        IReadOnlyList<(Rational Power, Polynomial Coefficient)> powers,
        IReadOnlyList<Expr> others
    )
    {
        var step = powers.First(part => !part.Power.IsZero).Power;
        step = atom is Call { Function: Function.Exp } || !step.IsInteger ? step : 1;
        var own = Polynomial.Of(1, Monomial.Of(atom, step));
        if (FromTerms(own) is var signs && !signs.HasFlag(Sign.NonZero))
            yield return new(signs.HasFlag(Sign.Negative) ? own.Negated() : own, !signs.HasFlag(Sign.Zero));
        foreach (var (slope, rest, isStrict) in FunctionBounds.Of(atom, step, others, value => SignOf(value, true)))
        {
            if (AsPolynomials(slope, rest) is var (a, b))
                yield return new(a * own + b, isStrict);
        }
    }

    /// <summary>Two values times one positive polynomial that clears their denominators.</summary>
    private (Polynomial, Polynomial)? AsPolynomials(Expr slope, Expr rest)
    {
        var marker = Symbol.Of("$bounded");
        if (Factor(slope * marker + rest) is not { } factored)
            return null;
        var product = Polynomial.Of(factored.Number, Monomial.One);
        foreach (var (factor, power) in factored.Factors)
        {
            var signs = power > 0 ? Sign.Any : Facts.OfPower(SignOf(factor, true, []), -power);
            if (power < 0 && signs is not (Sign.Positive or Sign.Negative))
                return null;
            product =
                power > 0 ? product * factor.Pow(power)
                : signs == Sign.Positive ? product
                : product.Negated();
        }

        var parts = product.By(marker);
        return parts is [.., { Power.IsOne: true }]
            ? (parts[^1].Coefficient, parts.Count == 1 ? Polynomial.Zero : parts[0].Coefficient)
            : null;
    }

    // a*x^2 + b*x + c >= 0 for all x when a, c >= 0 and b^2 <= 4*a*c
    private bool ByDiscriminant(Polynomial value, bool strictly, IReadOnlyList<Expr> used) =>
        value
            .Atoms()
            .Any(atom =>
                value.By(atom) is [({ IsZero: true }, var c), var (half, b), var (degree, a)]
                && degree == 2 * half
                && (List<Expr>)[.. used, atom] is var gone
                && IsPositive(a, false, gone)
                && IsPositive(c, false, gone)
                && IsPositive((a * c).Times(4, Monomial.One) - b * b, strictly, gone)
            );

    private bool ByCountingRoots(Polynomial value)
    {
        if (value.Atoms() is not [var atom] || !value.By(atom).All(part => part.Power.AsInt is >= 0 and <= MaxDegree))
            return false;
        var ends = BoundsOn(atom, [(1, Polynomial.One)], [], [])
            .Where(bound => bound.Step.IsOne)
            .Select(bound => (bound.IsLower, At: (-bound.Rest.ToExpr() / bound.Slope.ToExpr()) as Number))
            .Where(end => end.At is not null)
            .ToLookup(end => end.IsLower, end => (Rational?)end.At!.Value);
        return Sturm.IsPositive(value, atom, ends[true].Max(), ends[false].Min());
    }

    private bool ByBoxes(Expr value, bool strictly) =>
        nesting == 0
        && value.Symbols.Count <= MaxBoxVariables
        && new Ranges(region) is var ranges
        && value.Symbols.All(symbol => ranges[symbol].IsBounded)
        && Work.Try(BoxBudget, () => boxes.Shows(region, value, strictly), false);

    /// <summary>A function that starts at or above zero at a bound, and only rises on the way from there.</summary>
    private bool ByMonotonicity(Polynomial polynomial, bool strictly)
    {
        var functions = polynomial.Atoms().Where(atom => atom is not Symbol).ToList();
        if (nesting >= MaxNesting || !functions.Exists(atom => atom is Call or Power))
            return false;
        var value = polynomial.ToExpr();
        foreach (var x in functions.SelectMany(atom => atom.Symbols).Distinct().OrderBy(symbol => symbol.Hash))
        {
            var bounds = BoundsOn(x, [(1, Polynomial.One)], [], [])
                .Where(bound => bound.Step.IsOne && !bound.Slope.Atoms().Concat(bound.Rest.Atoms()).Any(atom => atom.DependsOn(x)))
                .ToList();
            if (value.Nodes(node => node.DependsOn(x)).Any(node => node is Choice or Loop))
                continue;
            if (bounds.Exists(bound => RisesFrom(bound, value, x, [.. bounds.Where(other => other.IsLower != bound.IsLower)], strictly)))
                return true;
        }

        return false;
    }

    // The way from the bound may leave the region, passes between whole numbers, and meets only the bounds opposite and what is free of x.
    private bool RisesFrom(Bound bound, Expr value, Symbol x, IReadOnlyList<Bound> opposite, bool strictly)
    {
        var (start, slope) = (value.Substitute(x, bound.End), bound.IsLower ? value.Derivative(x) : -value.Derivative(x));
        if (start.IsUndefined || samples.SignsOf(slope).HasFlag(Sign.Negative) || !Shows(start, Sign.NonNegative))
            return false;
        var way = new Region(
            [],
            region.Conditions.Where(condition => !condition.DependsOn(x)).Concat(opposite.Select(other => other.ConditionOn(x)))
        );
        var closed = new SignProver(way.With((bound with { IsStrict = false }).ConditionOn(x)), samples, boxes, nesting + 1);
        if (
            Definedness
                .Suffice(Junction.And(Comparison.Of(value, Sign.Zero), Comparison.Of(slope, Sign.Positive)), node => node.DependsOn(x))
                ?.All(closed.Shows) != true
        )
            return false;
        return !strictly || Shows(start, Sign.Positive)
            ? closed.Shows(slope, Sign.NonNegative)
            : bound.IsStrict && new SignProver(way.With(bound.ConditionOn(x)), samples, boxes, nesting + 1).Shows(slope, Sign.Positive);
    }
}
