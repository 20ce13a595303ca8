namespace ImperfectEpq.Algebra;

/// <summary>
/// An expression multiplied out in one variable: a sum of coefficient * basis, where coefficients are free of the variable and
/// stay as they were written. A basis is 1 or a product of powers and functions of the variable.
/// </summary>
internal sealed class Terms
{
    private const int MaxExpandedPower = 32;
    private const long Budget = 400_000;

    private readonly Dictionary<Expr, Expr> _coefficients;
    private readonly Symbol _variable;

    private Terms(Symbol variable, IEnumerable<(Expr Basis, Expr Coefficient)> terms)
    {
        _variable = variable;
        _coefficients = terms
            .GroupBy(term => term.Basis, term => term.Coefficient)
            .Select(same => (Basis: same.Key, Coefficient: Sum.Of(same)))
            .Where(term => !term.Coefficient.IsZero)
            .ToDictionary(term => term.Basis, term => term.Coefficient);
    }

    public IEnumerable<(Expr Basis, Expr Coefficient)> All => _coefficients.Select(term => (term.Key, term.Value));

    /// <summary>Multiplies out; an expression too large for that becomes one basis.</summary>
    public static Terms Of(Expr value, Symbol variable) =>
        Work.Try(Budget, () => Rewriter.Memoize<Terms>((node, expand) => Expand(node, variable, expand))(value), Single(variable, value));

    /// <summary>The coefficients of a polynomial from the constant up, or null when the value is not one.</summary>
    public static IReadOnlyList<Expr>? Polynomial(Expr value, Symbol variable) => Of(value, variable).AsPolynomial();

    /// <summary>The a and b of a + b*variable, when the value has that form and b is not plainly zero.</summary>
    public static (Expr Constant, Expr Slope)? Linear(Expr value, Symbol variable) =>
        Polynomial(value, variable) is { Count: 2 } coefficients ? (coefficients[0], coefficients[1]) : null;

    public Terms Where(Func<Expr, bool> keepsCoefficient) => new(_variable, All.Where(term => keepsCoefficient(term.Coefficient)));

    public Expr ToExpr() => Sum.Of(All.Select(term => term.Basis * term.Coefficient));

    public IReadOnlyList<Expr>? AsPolynomial()
    {
        var degrees = _coefficients.Keys.Select(DegreeOf).ToList();
        if (degrees.Contains(null))
            return null;
        return [.. Enumerable.Range(0, (degrees.Max() ?? 0) + 1).Select(k => this[_variable.Pow(k)])];
    }

    private static Terms Expand(Expr node, Symbol x, Func<Expr, Terms> expand) =>
        node switch
        {
            _ when !node.DependsOn(x) => Single(x, node),
            Sum => new(x, node.Operands.SelectMany(term => expand(term).All)),
            Product => node
                .Operands.Where(factor => factor.DependsOn(x))
                .Select(expand)
                .Aggregate(Single(x, Product.Of(node.Operands.Where(factor => !factor.DependsOn(x)))), (a, b) => a.Times(b)),
            Power { Base: Sum, Exponent: Number { Value.AsInt: > 1 and <= MaxExpandedPower and { } n } } power => Enumerable
                .Repeat(expand(power.Base), n)
                .Aggregate((a, b) => a.Times(b)),

            // c^f = e^(f*ln(c)) for a positive number c
            Power { Base: Number { Value.Sign: > 0 } } power => Single(x, Call.Exp(power.Exponent * Call.Ln(power.Base))),

            // Multiplying out an exponent can bare a logarithm: e^(k*(a + ln(f)/k)) = e^(k*a) * f
            Call { Function: Function.Exp } call when Call.Exp(expand(call.Argument).ToExpr()) is var bare && !HasExponential(bare, x) =>
                expand(bare),

            // if c then f else g, with c free of the variable, moves into the coefficients. A basis that only one side has
            // could be undefined on the other, so it must be a plain power.
            Choice choice when !choice.Condition.DependsOn(x) && Merge(choice, expand(choice.Then), expand(choice.Else)) is { } merged =>
                merged,
            _ => Single(x, node),
        };

    private static bool HasExponential(Expr value, Symbol x) =>
        Product.FactorsOf(value).Any(f => f is Call { Function: Function.Exp } && f.DependsOn(x));

    private static Terms? Merge(Choice choice, Terms then, Terms otherwise)
    {
        if (choice.IsGuard)
            return new(then._variable, then.All.Select(term => (term.Basis, Choice.Guard(choice.Condition, term.Coefficient))));
        var bases = then._coefficients.Keys.Union(otherwise._coefficients.Keys).ToList();
        return bases.All(basis => then.DegreeOf(basis) is not null || !(then[basis].IsZero || otherwise[basis].IsZero))
            ? new(then._variable, bases.Select(basis => (basis, Choice.Of(choice.Condition, then[basis], otherwise[basis]))))
            : null;
    }

    private static Terms Single(Symbol x, Expr value) => new(x, [Separate(x, value, Expr.One)]);

    private static (Expr Basis, Expr Coefficient) Separate(Symbol x, Expr product, Expr coefficient)
    {
        var factors = Product.FactorsOf(product).ToLookup(factor => factor.DependsOn(x));
        return (Product.Of(factors[true]), Product.Of([coefficient, .. factors[false]]));
    }

    private Expr this[Expr basis] => _coefficients.TryGetValue(basis, out var coefficient) ? coefficient : Expr.Zero;

    private int? DegreeOf(Expr basis) =>
        basis == Expr.One ? 0
        : Power.Split(basis) is (var x, Number { Value.AsInt: > 0 and <= MaxExpandedPower * MaxExpandedPower and { } n }) && x == _variable
            ? n
        : null;

    private Terms Times(Terms other) =>
        new(_variable, All.SelectMany(a => other.All.Select(b => Separate(_variable, a.Basis * b.Basis, a.Coefficient * b.Coefficient))));
}
