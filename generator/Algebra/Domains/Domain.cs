namespace ImperfectEpq.Algebra;

/// <summary>
/// Works out where expressions have a value, as far as the facts leave that open. A divisor is left out unless it has branches:
/// otherwise its zeros are poles, which stay, or removable singularities, which take their limit. An instance is for one thread.
/// </summary>
internal sealed class Domain(Facts facts)
{
    private const int MostConjuncts = 24;

    private readonly Dictionary<Expr, Expr> _domains = [];

    public Facts Facts => facts;

    /// <summary>The condition that a value enforces by itself: computing it gives no number elsewhere.</summary>
    public Expr Of(Expr value) => Spelled(value) is var domain && IsLong(domain) ? Comparison.HasValue(value) : domain;

    private Expr Spelled(Expr value)
    {
        if (!value.IsPartial || value is Junction)
            return Truth.True;
        if (_domains.TryGetValue(value, out var known))
            return known;
        return _domains[value] = value switch
        {
            Constant => Truth.False,
            Choice { IsGuard: true } guard => Junction.And(guard.Condition, Of(guard.Then)),
            Choice choice => Junction.And(Of(choice.Condition), OfBranches(choice.Condition, Of(choice.Then), Of(choice.Else))),
            Loop loop => Junction.And(Of(loop.From), Of(loop.To), IsTotal(loop) ? Truth.True : Comparison.HasValue(loop)),
            Call call => Junction.And(call.Operands.Select(Of).Append(OfCall(call.Function, call.Site))),
            Power power => Junction.And(Of(power.Base), Of(power.Exponent), OfPower(power.Base, power.Exponent)),
            _ => Junction.And(value.Operands.Select(Of)),
        };
    }

    /// <summary>
    /// Whether a domain is better said as "this has a value". A chain of definitions would otherwise take quadratic work.
    /// </summary>
    public static bool IsLong(Expr domain) => Junction.Conjuncts(domain).Count > MostConjuncts;

    public Expr OfCall(Function function, CallSite at)
    {
        var rules = FunctionRules.Of(function);
        var mayMeetPole = rules.Breaks == Breaks.Poles && facts.Decide(rules.Unbroken(at)) != Truth.True;
        return facts.Decide(Junction.And(rules.InRange(at), mayMeetPole ? Comparison.HasValue(Call.Of(function, at)) : Truth.True));
    }

    public Expr OfPower(Expr @base, Expr exponent)
    {
        if (exponent is Number { Value.IsInteger: true } whole)
            return whole.Value.Sign < 0 && @base.HasBranches ? facts.Decide(NotZeroThroughout(@base)) : Truth.True;
        if (exponent is Number fraction)
            return facts.Decide(Comparison.Of(@base, fraction.Value.Sign < 0 ? Sign.Positive : Sign.NonNegative));

        // (-1)^n has a value just where n is whole, which adding a whole number does not change.
        var offset = Sum.TermsOf(exponent)[0] is Number { Value.IsInteger: true } number ? number : Expr.Zero;
        var isWhole = facts.IsWhole(exponent) ? Truth.True : Comparison.HasValue(Power.Of(-1, exponent - offset));
        var staysZero = @base.IsZero || @base.HasBranches ? Comparison.Of(@base, Sign.Zero) : Truth.False;
        return facts.Decide(
            Junction.And(
                Junction.Or(Comparison.Of(@base, Sign.NonNegative), isWhole),
                Junction.Or(Junction.Not(staysZero), Comparison.Of(exponent, Sign.NonNegative))
            )
        );
    }

    public static Expr OfBranches(Expr condition, Expr then, Expr otherwise) =>
        then == otherwise ? then : Junction.And(Junction.Or(Junction.Not(condition), then), Junction.Or(condition, otherwise));

    /// <summary>The part of a domain that some values do not enforce by themselves.</summary>
    public Expr Beyond(Expr domain, params IEnumerable<Expr> values)
    {
        if (domain == Truth.True)
            return domain;
        var enforced = values.SelectMany(value => Junction.Conjuncts(Spelled(value)).Union(Junction.Conjuncts(Of(value)))).ToList();
        var missing = facts.Decide(Junction.And(Junction.Conjuncts(domain).Except(enforced)));
        return missing is Truth || enforced.Count == 0 ? missing : facts.With(enforced).Decide(missing);
    }

    /// <summary>The value inside the domain, and no value outside it.</summary>
    public Expr Restrict(Expr value, Expr domain) => Choice.Guard(Beyond(domain, value), value);

    /// <summary>Another form of a value, which is given the value's domain if it has fewer kinds of edge.</summary>
    public Expr Keep(Expr value, Expr form) =>
        value.IsCondition || Kinds(value).All(Kinds(form).Contains) ? form : Restrict(form, Of(value));

    /// <summary>A value on one side of a test. A branch that is zero there would otherwise cancel what has no value.</summary>
    public Expr Given(Expr value, Expr tested, Sign signs) => Restrict(value.Given(tested, signs), Of(value).Given(tested, signs));

    /// <summary>Whether a body has a value and no pole in x wherever the facts hold.</summary>
    public static bool IsBounded(Expr body, Symbol x, Facts inside) =>
        new Domain(inside).Of(body) == Truth.True && HasNoPole(body, x, inside);

    public static bool HasNoPole(Expr body, Symbol x, Facts inside) =>
        body.Nodes(node => node.DependsOn(x))
            .All(node =>
                node switch
                {
                    Power power => inside.SignOf(power.Exponent).Within(Sign.NonNegative)
                        || inside.SignOf(power.Base) is Sign.Positive or Sign.Negative,
                    Call { Rules.Breaks: Breaks.Poles } call => inside.Decide(call.Rules.Unbroken(call.Site)) == Truth.True,
                    _ => true,
                }
            );

    /// <summary>The operands of the functions, powers and loops that keep a value from being a polynomial in x.</summary>
    public static IEnumerable<Expr> NonlinearOperands(Expr value, Symbol x) =>
        value
            .Nodes(node => node.DependsOn(x))
            .SelectMany(node =>
                node switch
                {
                    Loop { IsLinear: true } => node.Operands.Skip(1).Where(end => end.DependsOn(x)),
                    Call or Loop or Power { Exponent: not Number { Value: { IsInteger: true, Sign: > 0 } } } => node.Operands,
                    _ => [],
                }
            );

    /// <summary>The floors and ceilings that move with x, inner ones first.</summary>
    public static IEnumerable<Call> Steps(Expr value, Symbol x) =>
        value.Nodes(node => node.DependsOn(x)).OfType<Call>().Where(call => call.IsStep);

    // Collecting terms rewrites a root's argument, which keeps its symbols, and does not show that the domain is the same.
    private List<(ulong Names, bool IsGuard)> Kinds(Expr value)
    {
        var tests = Of(value).Nodes(node => node.IsCondition).OfType<Comparison>();
        var guards = value.Nodes().OfType<Choice>().Where(choice => choice.IsGuard);
        return
        [
            .. tests.Select(test => (test is { Signs: Sign.Any, Value: Power { Base: Number } } ? test.Hash : Names(test), false)),
            .. guards.Select(guard => (Names(guard.Condition), true)),
        ];

        static ulong Names(Expr condition) => condition.Symbols.Aggregate(0UL, (sum, own) => sum + own.Hash);
    }

    private static Expr NotZeroThroughout(Expr divisor) =>
        Junction.And(
            Product
                .FactorsOf(divisor)
                .Select(Power.Split)
                .Where(factor => factor.Base.HasBranches && factor.Exponent is not Number { Value.Sign: < 0 })
                .Select(factor => Comparison.Of(factor.Exponent is Number ? factor.Base : factor.Base.Pow(factor.Exponent), Sign.NonZero))
        );

    private bool IsTotal(Loop loop)
    {
        if (loop.IsSearch || loop.IsEndless)
            return false;
        var x = Symbol.Fresh([loop, .. facts.Conditions]);
        return IsBounded(loop.Body.Substitute(loop.Variable, x), x, facts.Between(x, loop.From, loop.To, isOpen: false));
    }
}
