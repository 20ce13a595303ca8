using ImperfectEpq.Algebra;

namespace ImperfectEpq.Checking;

/// <summary>
/// Proves signs on a region: from an expression's structure, and then from the factors of its normal form. A sign speaks of the
/// points at which the expression is defined. Whole numbers count as real ones.
/// </summary>
/// <param name="region">What is known.</param>
/// <param name="samples">Points of the region, or of a part of it.</param>
/// <param name="boxes">The last resort.</param>
/// <param name="nesting">How many provers of wider regions lead to this one.</param>
internal sealed partial class SignProver(Region region, Samples samples, BoxSearch boxes, int nesting = 0)
{
    private const long FactorBudget = 200_000;
    private const long FactBudget = 25_000;

    private readonly NormalForm _form = new(region.Facts.SignOf);
    private readonly Dictionary<Expr, Factored?> _factored = [];
    private readonly Dictionary<(Expr, bool), Sign> _signs = [];
    private readonly Dictionary<Expr, Sign> _functions = [];
    private Knowledge? _knowledge;

    public Samples Samples => samples;

    private Knowledge Knowledge => _knowledge ?? Learn();

    public bool Shows(Expr value, Sign signs) =>
        signs == Sign.Zero
            ? Shows(value, Sign.NonNegative) && Shows(value, Sign.NonPositive)
            : samples.SignsOf(value).Within(signs)
                && (SignOf(value, !signs.HasFlag(Sign.Zero)).Within(signs) || ShowsAsWhole(value, signs));

    public bool Shows(Expr condition) =>
        condition == Truth.True || (condition is Comparison comparison && Shows(comparison.Value, comparison.Signs));

    // a + b*ln(u) has the sign of b*(u - e^(-a/b)), which is simpler when u is made of exponentials.
    public bool ShowsByExponentiating(Expr value, Sign signs)
    {
        if (!value.Nodes().OfType<Call>().Any() || WithoutHoles(value) is not { } factored)
            return false;
        var options =
            from part in factored.Factors
            where part.Power == 1
            from log in part.Factor.Atoms().OfType<Call>()
            where log.Function == Function.Ln && log.Argument.Nodes().Any(node => node is Call { Function: Function.Exp })
            select (Others: factored with { Factors = [.. factored.Factors.Except([part])] }, Log: log, Powers: part.Factor.By(log));
        return options.Any(option =>
            option.Powers is [({ IsZero: true }, var a), ({ IsOne: true }, var b)]
            && IsNonZero(b)
            && Shows(
                option.Others.ToExpr() * b.ToExpr() * (option.Log.Argument - _form.Simplify(Call.Exp(-a.ToExpr() / b.ToExpr()))),
                signs
            )
        );
    }

    public bool IsNonZero(Polynomial value) => !SignOf(value, strictly: true, []).HasFlag(Sign.Zero);

    /// <summary>The factored normal form; null when it is too much work, or the value is defined nowhere.</summary>
    public Factored? Factor(Expr value)
    {
        if (_factored.TryGetValue(value, out var known))
            return known;
        try
        {
            return _factored[value] = Work.Try(FactorBudget, () => Factoring.Of(_form.Of(value)), null);
        }
        catch (DivideByZeroException)
        {
            return null;
        }
    }

    /// <summary>
    /// Polynomials of which one is zero just where the value is; null when the normal form may have a hole in the region.
    /// </summary>
    public IReadOnlyList<Polynomial>? ZerosOf(Expr value) =>
        WithoutHoles(value) is var (number, factors)
            ? number.IsZero
                ? [Polynomial.Zero]
                :
                [
                    .. factors
                        .Where(part => part.Power > 0 && (part.Factor.Count > 1 || !IsNonZero(part.Factor)))
                        .Select(part => part.Factor),
                ]
            : null;

    private Factored? WithoutHoles(Expr value) =>
        Factor(value) is { } factored && factored.Factors.All(part => part.Power > 0 || IsNonZero(part.Factor)) ? factored : null;

    // Factors may change sign together, and a value that is zero throughout lies on both sides.
    private bool ShowsAsWhole(Expr value, Sign signs) =>
        signs is Sign.NonNegative or Sign.NonPositive
        && WithoutHoles(value) is { } factored
        && IsPositive(
            factored
                .Factors.Aggregate(Polynomial.One, (product, part) => product * part.Factor.Pow(2 - Math.Abs(part.Power) % 2))
                .Times(signs == Sign.NonNegative ? factored.Number : -factored.Number, Monomial.One),
            false,
            []
        );

    private static bool IsEnough(Sign signs, bool strictly) =>
        signs is Sign.Positive or Sign.Negative or Sign.Zero || (!strictly && !signs.HasFlag(Sign.NonZero));

    /// <summary>The signs that a value may have. Only when asked strictly does it work to rule out zero.</summary>
    private Sign SignOf(Expr value, bool strictly)
    {
        if (_signs.TryGetValue((value, strictly), out var known))
            return known;
        var signs = _signs[(value, strictly)] = region.Facts.SignOf(value);
        if (!IsEnough(signs, strictly))
            signs = Narrowed(signs, FromStructure(value, strictly));
        if (!IsEnough(signs, strictly) && Factor(value) is { } factored)
            signs = Narrowed(signs, SignOf(factored, strictly, []));
        return _signs[(value, strictly)] = signs;
    }

    // No sign at all means that no point is left, and then either answer will do.
    private static Sign Narrowed(Sign signs, Sign others) => (signs & others) == Sign.None ? signs : signs & others;

    private Sign FromStructure(Expr value, bool strictly) =>
        value switch
        {
            Product
                when value.Operands.All(factor => !samples.SignsOf(factor).HasFlag(Sign.NonZero))
                    || (strictly && samples.SignsOf(value).HasFlag(Sign.NonZero)) => value
                .Operands.Select(factor => SignOf(factor, strictly))
                .Aggregate(Facts.Times),
            Sum when !value.Operands.Aggregate(Sign.None, (seen, term) => seen | samples.SignsOf(term)).HasFlag(Sign.NonZero) => value
                .Operands.Select(term => SignOf(term, strictly && !samples.SignsOf(term).HasFlag(Sign.Zero)))
                .Aggregate(Facts.Plus),
            Power power => Facts.OfPower(SignOf(power.Base, strictly && power.Exponent is not Number { Value.Sign: < 0 }), power.Exponent),
            Call call => call.Rules.Signs(call.Site, part => SignOf(part, strictly)),
            Loop { IsSearch: true } root when !root.From.IsInfinite => Facts.Plus(SignOf(root.From, strictly), Sign.NonNegative),
            Loop { IsSearch: false } loop => OfLoop(loop, strictly),
            _ => Sign.Any,
        };

    private Sign OfLoop(Loop loop, bool strictly)
    {
        var isSum = loop.IsCounted;
        var rises = Comparison.Of(loop.To, Sign.NonNegative, loop.From);
        if (nesting >= MaxNesting || (!isSum && !Shows(rises)))
            return Sign.Any;
        var x = Symbol.Fresh([loop, .. region.Conditions]);
        var inside = region.With(new Bounds(loop.From, !isSum, loop.To, !isSum).Contains(x));
        var signs = new SignProver(inside, samples, boxes, nesting + 1).SignOf(loop.Body.Substitute(loop.Variable, x), strictly);
        if (loop.Kind == LoopKind.Product)
            return signs | Sign.Positive;
        var hasTerms = strictly && Shows(isSum ? rises : Comparison.Of(loop.To, Sign.Positive, loop.From));
        return Facts.Plus(signs, signs) | (hasTerms ? Sign.None : Sign.Zero);
    }

    private Sign SignOf(Factored value, bool strictly, IReadOnlyList<Expr> used)
    {
        var signs = value.Number.ToSign();
        foreach (var (factor, power) in value.Factors.OrderBy(part => part.Power > 0).ThenBy(part => part.Factor.Count))
        {
            var own = power > 0 && power % 2 == 0 && !strictly ? Sign.Any : SignOf(factor, strictly || power < 0, used);
            signs = Facts.Times(signs, Facts.OfPower(own, power));
            if (signs == Sign.Any || (power < 0 && own.HasFlag(Sign.Zero)))
                return Sign.Any;
        }

        return signs;
    }

    private Sign SignOf(Polynomial value, bool strictly, IReadOnlyList<Expr> used)
    {
        var signs = Plainly(value);
        foreach (var side in (ReadOnlySpan<Sign>)[Sign.Positive, Sign.Negative])
        {
            if (IsEnough(signs, strictly))
                break;
            var turned = side == Sign.Positive ? value : value.Negated();
            if (strictly && signs.HasFlag(Sign.Zero) && IsPositive(turned, true, used))
                return side;
            if (signs.HasFlag(Sign.NonZero) && IsPositive(turned, false, used))
                signs &= side | Sign.Zero;
        }

        return signs;
    }

    private Sign FromTerms(Polynomial value) =>
        value
            .Terms.Select(term =>
                term.Monomial.Powers.Aggregate(
                    term.Coefficient.ToSign(),
                    (signs, power) => Facts.Times(signs, Facts.OfPower(OfAtom(power.Atom), power.Exponent))
                )
            )
            .Aggregate(Sign.Zero, Facts.Plus);

    private Sign OfAtom(Expr atom) =>
        Narrowed(
            atom is Symbol
                ? region.Facts.SignOf(atom)
                : Narrowed(region.Facts.SignOf(atom), atom is Sum or Product ? SignOf(atom, true) : OfFunction(atom)),
            Knowledge.SignOf(Polynomial.Of(1, Monomial.Of(atom, 1)))
        );

    private Sign OfFunction(Expr atom)
    {
        if (_functions.TryGetValue(atom, out var known))
            return known;
        _functions[atom] = Sign.Any;
        return _functions[atom] = FromStructure(atom, strictly: true);
    }

    private Sign Plainly(Polynomial value) => Narrowed(FromTerms(value), Knowledge.SignOf(value));

    /// <summary>Turns the region's conditions into polynomials, the smallest first, because the later ones need their signs.</summary>
    private Knowledge Learn()
    {
        _knowledge = new();
        foreach (var condition in region.Conditions.OfType<Comparison>().OrderBy(condition => Tidy.Size(condition.Value)))
        {
            Work.Try(FactBudget, () => Learn(condition.Value, condition.Signs), false);
            _failed.Clear();
        }

        _signs.Clear();
        _functions.Clear();
        return _knowledge;
    }

    private bool Learn(Expr value, Sign signs)
    {
        if (WithoutHoles(value) is not { Factors: [_, ..] } factored)
            return false;
        foreach (var (factor, _) in signs.HasFlag(Sign.Zero) ? [] : factored.Factors)
            Knowledge.Add(factor, Sign.NonZero);
        if (signs == Sign.NonZero)
            return true;

        // The condition is taken to be about its largest factor. Those of known sign are divided out.
        var (subject, rest) = (factored.Factors.MaxBy(part => (part.Power > 0, part.Factor.Count)).Factor, Polynomial.One);
        signs = factored.Number.Sign > 0 ? signs : signs.Mirrored();
        foreach (var (factor, power) in factored.Factors)
        {
            var own = Facts.OfPower(factor.Equals(subject) ? Plainly(factor) : SignOf(factor, true, []), Math.Abs(power));
            if (own is Sign.Positive or Sign.Negative)
                signs = own == Sign.Positive ? signs : signs.Mirrored();
            else
                rest *= factor.Pow(power % 2 == 0 ? 2 : 1);
        }

        Knowledge.Add(rest, signs);
        return true;
    }
}
