using ImperfectEpq.Algebra;

namespace ImperfectEpq.Compiler;

/// <summary>
/// Collects an expression by powers of the decisions and of the functions that contain them, cancels, and nests the result
/// in Horner form. Each coefficient then depends only on parameters. A sum is never multiplied into another sum or raised to
/// a power, since (q - 1000)^2 would lose its digits.
/// </summary>
internal sealed class Collection
{
    // Spreading a factor over more terms than this would copy more work than it saves.
    private const int MaxSpread = 64;

    // Each round reads all the terms that are left, so a long sum is nested only this far.
    private const int MaxRounds = 32;

    private readonly HashSet<Symbol> _varying;
    private readonly Func<Expr, (Expr Multiple, Expr Sum)?>? _keptWhole;
    private readonly Func<Expr, Polynomial> _collect;
    private readonly Dictionary<Expr, Expr> _nested = [];

    /// <param name="varying">The symbols to collect by.</param>
    /// <param name="keptWhole">Gives a factor that must not be multiplied out as a fixed multiple of a sum, and null for any other.</param>
    public Collection(IEnumerable<Symbol> varying, Func<Expr, (Expr Multiple, Expr Sum)?>? keptWhole = null) =>
        (_varying, _keptWhole, _collect) = ([.. varying], keptWhole, Rewriter.Memoize<Polynomial>((node, _) => Collect(node)));

    public Expr Apply(Expr value) =>
        value.IsCondition || !value.DependsOnAny(_varying) ? value
        : _nested.TryGetValue(value, out var known) ? known
        : _nested[value] = Nest(_collect(value));

    /// <summary>Takes out the factor that the most terms share, again and again.</summary>
    private static Expr Nest(IReadOnlyList<Term> terms, int rounds = MaxRounds)
    {
        var parts = new List<Expr>();
        while (terms.Count > 1 && rounds-- > 0 && MostShared(terms) is { } shared)
        {
            var has = terms.ToLookup(term => term.Powers.ExponentOf(shared.Atom).Sign == shared.Sign);
            var factor = Monomial.Of(shared.Atom, shared.Sign * has[true].Min(term => term.Powers.ExponentOf(shared.Atom).Abs()));
            parts.Add(factor.ToExpr() * Nest([.. has[true].Select(term => term with { Powers = term.Powers / factor })], rounds));
            terms = [.. has[false]];
        }

        return Sum.Of([.. parts, .. terms.Select(term => term.Coefficient * term.Powers.ToExpr())]);
    }

    private static (Expr Atom, int Sign)? MostShared(IReadOnlyList<Term> terms)
    {
        Work.Spend(terms.Count);
        var best = terms
            .SelectMany(term => term.Powers.Powers)
            .GroupBy(power => (power.Atom, power.Exponent.Sign))
            .OrderByDescending(uses => uses.Count())
            .ThenByDescending(uses => uses.Key.Atom.Depth)
            .FirstOrDefault();
        return best?.Count() > 1 ? best.Key : null;
    }

    private static Polynomial Merge(IEnumerable<Term> terms) =>
        [
            .. terms
                .GroupBy(term => term.Powers, term => term.Coefficient)
                .Select(same => new Term(Sum.Of(same), same.Key))
                .Where(term => !term.Coefficient.IsZero),
        ];

    /// <summary>A polynomial as one term: what all its terms share, times the rest as an atom.</summary>
    private static Term AsTerm(Polynomial terms)
    {
        if (terms.Count <= 1)
            return terms.Count == 0 ? new(0, Monomial.One) : terms[0];
        var shared = terms
            .Select(term => term.Powers)
            .Aggregate(
                (a, b) => Monomial.Highest(Monomial.Lowest(a, b), Monomial.One) * Monomial.Lowest(Monomial.Highest(a, b), Monomial.One)
            );
        return new(1, shared * Monomial.Of(Nest([.. terms.Select(term => term with { Powers = term.Powers / shared })]), 1));
    }

    private static Term Times(Term a, Term b) => new(a.Coefficient * b.Coefficient, a.Powers * b.Powers);

    private Polynomial Collect(Expr node) =>
        node switch
        {
            _ when !node.DependsOnAny(_varying) => Merge([new(node, Monomial.One)]),
            Sum => Merge(node.Operands.SelectMany(_collect)),
            Product => OfProduct([.. node.Operands.Select(OfFactor)]),
            Power { Exponent: Number { Value.IsInteger: true } n } power when AsTerm(_collect(power.Base)) is var term =>
            [
                new(term.Coefficient.Pow(n), term.Powers.Pow(n.Value)),
            ],
            Choice choice when !choice.Condition.DependsOnAny(_varying) && OfFixedChoice(choice) is { } merged => merged,

            Loop loop => OfLoop(loop),
            _ => [new(1, Monomial.Of(node.Map(Apply), 1))],
        };

    private Polynomial OfFactor(Expr factor) =>
        _keptWhole?.Invoke(factor) is var (multiple, sum) ? [new(multiple, Monomial.Of(sum, 1))] : _collect(factor);

    // A body is collected in its running variable, so that the rest is computed outside the loop.
    private Polynomial OfLoop(Loop loop)
    {
        var factored = loop.OverFactored(new Collection([loop.Variable]).Apply(loop.Body));
        return OfProduct([.. Product.FactorsOf(factored).Select(Terms)]);

        Polynomial Terms(Expr factor) =>
            factor is Loop && factor.DependsOnAny(_varying) ? [new(1, Monomial.Of(factor, 1))] : _collect(factor);
    }

    private static Polynomial OfProduct(List<Polynomial> factors)
    {
        var spread = factors.Where(factor => factor.Count > 1).ToList() is [{ Count: <= MaxSpread } only] ? only : null;
        var scale = factors.Where(factor => factor != spread).Select(AsTerm).Aggregate(Times);
        return Merge(spread?.Select(term => Times(term, scale)) ?? [scale]);
    }

    /// <summary>
    /// Moves a choice on parameters into the coefficients, where it is decided once. A term that only one branch has must be
    /// finite everywhere, or it would spoil the other branch with 0*NaN.
    /// </summary>
    private Polynomial? OfFixedChoice(Choice choice)
    {
        if (choice.IsGuard)
            return [.. _collect(choice.Then).Select(term => term with { Coefficient = Choice.Guard(choice.Condition, term.Coefficient) })];
        var (then, otherwise) = (ByPowers(choice.Then), ByPowers(choice.Else));
        var all = then.Select(same => same.Key).Union(otherwise.Select(same => same.Key)).ToList();
        return all.All(powers => (then.Contains(powers) && otherwise.Contains(powers)) || IsFinite(powers))
            ? [.. all.Select(powers => new Term(Choice.Of(choice.Condition, Sum.Of(then[powers]), Sum.Of(otherwise[powers])), powers))]
            : null;

        ILookup<Monomial, Expr> ByPowers(Expr branch) => _collect(branch).ToLookup(term => term.Powers, term => term.Coefficient);

        static bool IsFinite(Monomial powers) => powers.Powers.All(power => power is { Atom: Symbol, Exponent.Sign: > 0 });
    }

    private sealed record Term(Expr Coefficient, Monomial Powers);

    private sealed class Polynomial : List<Term>;
}
