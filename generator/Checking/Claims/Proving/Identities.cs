using ImperfectEpq.Algebra;

namespace ImperfectEpq.Checking;

/// <summary>Shows that an expression is zero wherever it is defined.</summary>
internal static class Identities
{
    private const int MaxDepth = 5;
    private const int MostMirrored = 3;

    /// <summary>
    /// By rewriting alone. Such an identity holds all around a hole of the normal form, and so by continuity in the hole too.
    /// </summary>
    public static bool IsZeroAsWritten(Expr value, Facts facts, Func<Expr, Sign>? signOf = null, bool dividesExponents = false)
    {
        var form = new NormalForm(signOf ?? facts.SignOf) { DividesExponents = dividesExponents };
        try
        {
            var numerator = form.Of(WithMirroredNormals(WithSplitRoots(value, facts), form)).Numerator;

            // Going round again joins the exponentials of each term, whose sum may be simpler than its parts.
            return numerator.IsZero
                || (numerator.Atoms().Any(atom => atom is Call) && form.Of(WithSplitLogarithms(numerator, form)).IsZero)
                || (numerator.Atoms().Any(atom => atom is Loop) && IsZeroUnderOneLoop(numerator, facts))
                || (!dividesExponents && numerator.Atoms().Any(HasFractionInExponent) && IsZeroAsWritten(value, facts, signOf, true));
        }
        catch (DivideByZeroException)
        {
            // A divisor that is zero throughout leaves no normal form, and so shows nothing.
            return false;
        }
    }

    /// <summary>With the region's signs and equations, and those of the roots. These may hold on a thin set only, so holes count.</summary>
    public static bool IsZero(Expr value, Region region, SignProver prover)
    {
        var relations = Relations(value, region)
            .Select(prover.ZerosOf)
            .OfType<IReadOnlyList<Polynomial>>()
            .Select(factors => factors.Aggregate(Polynomial.One, (product, factor) => product * factor));
        return HasZeroFactor(value, [.. relations.Where(relation => !relation.IsZero)], prover, MaxDepth)
            || IsZeroAsWritten(value, region.Facts)
            || (
                // The laws of powers need a positive base, which may take a proof.
                value.LoopDepth == 0
                && value
                    .Nodes()
                    .Any(node => node is Power { Exponent: not Number } power && region.Facts.SignOf(power.Base) != Sign.Positive)
                && prover.ZerosOf(value) is not null
                && IsZeroAsWritten(
                    value,
                    region.Facts,
                    part =>
                        prover.Shows(part, Sign.Positive) ? Sign.Positive
                        : prover.Shows(part, Sign.Negative) ? Sign.Negative
                        : region.Facts.SignOf(part)
                )
            );
    }

    /// <summary>Values that are zero: the region's equations, and each root's equation at that root. Outer roots come first.</summary>
    public static IEnumerable<Expr> Relations(Expr value, Region region)
    {
        List<Expr> relations = [.. region.Equations.Select(equation => equation.Value)];
        var roots = new HashSet<Expr>();
        for (var i = -1; i < relations.Count; i++)
        {
            var found = Definedness
                .AlwaysNeeded(i < 0 ? value : relations[i])
                .OfType<Loop>()
                .Where(loop => loop.Kind == LoopKind.Root && roots.Add(loop));
            relations.AddRange([.. found.Reverse().Select(root => Unguarded(root.Body).Substitute(root.Variable, root))]);
        }

        return relations;
    }

    /// <summary>Of normcdf(z) and normcdf(-z), which add up to 1, keeps one.</summary>
    public static Expr WithMirroredNormals(Expr value, NormalForm form) =>
        Mirrored(value, z => form.Simplify(-z).Hash < form.Simplify(z).Hash);

    /// <summary>Writes normcdf(z) as 1 - normcdf(-z) for the chosen z.</summary>
    public static Expr Mirrored(Expr value, Func<Expr, bool> isChosen) =>
        value.Rewrite(
            (node, mirror) =>
                node is Call { Function: Function.NormalCdf } call && isChosen(call.Argument) ? 1 - Call.NormalCdf(-call.Argument)
                : node is Loop ? node
                : node.Map(mirror)
        );

    private static bool HasFractionInExponent(Expr atom) =>
        atom is Call { Function: Function.Exp } call
        && Product.FactorsOf(call.Argument).Any(factor => factor is Power { Base: Sum, Exponent: Number { Value.Sign: < 0 } });

    // Where a guarded value is needed, its guard holds.
    private static Expr Unguarded(Expr value) =>
        value.Rewrite(
            (node, open) =>
                node switch
                {
                    Choice { IsGuard: true } guard => open(guard.Then),
                    Choice or Loop => node,
                    _ => node.Map(open),
                }
        );

    private static bool HasZeroFactor(Expr value, List<Polynomial> relations, SignProver prover, int depth) =>
        prover.ZerosOf(value) is { } factors
        && factors.Any(factor => prover.Samples.SignsOf(factor).Within(Sign.Zero) && IsZero(factor, relations, prover, depth));

    private static bool IsZero(Polynomial value, List<Polynomial> relations, SignProver prover, int depth)
    {
        if (value.IsZero || relations.Exists(relation => value.DivideExactly(relation) is { } quotient && HasNoPole(quotient)))
            return true;
        if (depth == 0)
            return false;

        var atoms = value.Atoms();
        var remainders =
            from relation in relations
            from atom in relation.Atoms().Intersect(atoms).OrderBy(atom => atom is Symbol).ThenBy(relation.DegreeIn)
            where value.DegreeIn(atom) >= relation.DegreeIn(atom) && prover.IsNonZero(relation.By(atom)[^1].Coefficient)
            select IsZero(value.PseudoRemainder(relation, atom), [.. relations.Except([relation])], prover, depth - 1);
        return atoms.OrderByDescending(atom => atom.Depth).Any(atom => IsZeroByRaising(value, atom, relations, prover, depth))
            || remainders.Contains(true)
            || (
                atoms.Any(atom => IsPlainLogarithm(value, atom))
                && HasZeroFactor(Call.Exp(value.ToExpr()) - 1, relations, prover, depth - 1)
            );

        static bool HasNoPole(Polynomial quotient) =>
            quotient.Terms.All(term => term.Monomial.Powers.All(power => power.Exponent.Sign > 0));
    }

    // Then e^value is free of it.
    private static bool IsPlainLogarithm(Polynomial value, Expr atom) =>
        atom is Call { Function: Function.Ln } && value.By(atom) is [_, { Power.IsOne: true } top] && top.Coefficient.Atoms().Count == 0;

    // a = b when a^n = b^n and they do not differ in sign
    private static bool IsZeroByRaising(Polynomial value, Expr atom, List<Polynomial> relations, SignProver prover, int depth)
    {
        const int maxRoot = 6;
        var parts = value.Terms.GroupBy(term => term.Monomial.ExponentOf(atom) - term.Monomial.ExponentOf(atom).Floor()).ToList();
        if (atom is Call { Function: Function.Exp } || parts.Count != 2 || (parts[0].Key - parts[1].Key).Denominator > maxRoot)
            return false;
        var (a, b, n) = (Polynomial.Of(parts[0]), Polynomial.Of(parts[1]).Negated(), (int)(parts[0].Key - parts[1].Key).Denominator);
        return HasZeroFactor((a.Pow(n) - b.Pow(n)).ToExpr(), relations, prover, depth - 1)
            && (n % 2 == 1 || prover.Shows(a.ToExpr() * b.ToExpr(), Sign.NonNegative));
    }

    // sqrt(x*y) = sqrt(x)*sqrt(y) for x > 0, so that large factors cancel before they are multiplied out, and 0^x = 0 for x > 0
    private static Expr WithSplitRoots(Expr value, Facts facts) =>
        value.Rewrite(
            (node, split) =>
            {
                var mapped = node is Loop ? node : node.Map(split);
                if (mapped is Power { Base.IsZero: true } zero && facts.SignOf(zero.Exponent) == Sign.Positive)
                    return 0;
                if (mapped is not Power { Base: Product, Exponent: Number } root)
                    return mapped;
                var factors = root
                    .Base.Operands.Select(Power.Split)
                    .ToLookup(factor => factor.Exponent is Number && facts.SignOf(factor.Base) == Sign.Positive);
                var rest = Product.Of(factors[false].Select(factor => factor.Base.Pow(factor.Exponent)));
                return rest.Pow(root.Exponent)
                    * Product.Of(factors[true].Select(factor => factor.Base.Pow(factor.Exponent * root.Exponent)));
            }
        );

    // ln(f*g^k) = ln|f| + k*ln|g| whatever the signs, and a symbol stands for each ln|f|
    private static Expr WithSplitLogarithms(Polynomial value, NormalForm form)
    {
        var logarithms = new Dictionary<Polynomial, Expr>();
        var opened = value
            .Atoms()
            .ToDictionary(atom => atom, atom => atom is Call { Function: Function.Ln, Argument: not Number } log ? Open(log) : atom);
        return Sum.Of(
            value.Terms.Select(term =>
                term.Coefficient * Product.Of(term.Monomial.Powers.Select(power => opened[power.Atom].Pow(power.Exponent)))
            )
        );

        Expr Open(Call log)
        {
            var (number, factors) = Factoring.Of(form.Of(log.Argument));
            return Call.Ln(number.Abs()) + Sum.Of(factors.Select(part => part.Power * SizeOf(part.Factor)));
        }

        Expr SizeOf(Polynomial factor) =>
            factor.Terms.ToList() switch
            {
                [(_, { Powers: [var (atom, exponent)] })] when !exponent.IsOne => exponent * SizeOf(Polynomial.Of(1, Monomial.Of(atom, 1))),
                _ when factor.ToExpr() is var plain and (Number or Call { Function: Function.Exp }) => Call.Ln(plain),
                _ => logarithms.TryGetValue(factor, out var known)
                    ? known
                    : logarithms[factor] = Symbol.Of(FormattableString.Invariant($"$ln{factor.ToExpr().Hash}")),
            };
    }

    // A linear combination of sums over one range, or of integrals, is zero when that of the bodies is.
    private static bool IsZeroUnderOneLoop(Polynomial value, Facts facts)
    {
        var loops = value.Atoms().OfType<Loop>().Where(loop => loop.IsLinear).ToList();
        var degrees = value.Terms.Select(term => loops.Select(term.Monomial.ExponentOf).Where(power => !power.IsZero).ToList());
        if (loops.Count == 0 || !degrees.All(powers => powers is [{ IsOne: true }]))
            return false;

        var u = Symbol.Fresh([value.ToExpr(), .. facts.Conditions]);
        var isOneRange = loops.TrueForAll(loop =>
            loop.Kind == loops[0].Kind && (IsReversed(loop) || (loop.From, loop.To) == (loops[0].From, loops[0].To))
        );
        var areFinite = loops.TrueForAll(loop => loop is { Kind: LoopKind.Integral, IsEndless: false });
        if (isOneRange ? Cancel(loop => (IsReversed(loop) ? -1 : 1) * loop.Body.Substitute(loop.Variable, u)) : CancelOnUnitRange(null))
            return true;

        // One of them may count its time from the other end, as a waiting time does.
        return loops.Count is > 1 and <= MostMirrored && loops.Exists(CancelOnUnitRange);

        bool CancelOnUnitRange(Loop? mirrored) =>
            areFinite
            && Cancel(loop =>
                (loop.To - loop.From)
                * loop.Body.Substitute(loop.Variable, loop.From + (loop.To - loop.From) * (loop == mirrored ? 1 - u : u))
            );

        bool Cancel(Func<Loop, Expr> bodyOf) =>
            Sum.Of(loops.Select(loop => value.By(loop)[^1].Coefficient.ToExpr() * bodyOf(loop))) is { IsUndefined: false } combined
            && IsZeroAsWritten(combined, facts);

        bool IsReversed(Loop loop) => loop.Kind == LoopKind.Integral && (loop.To, loop.From) == (loops[0].From, loops[0].To);
    }
}
