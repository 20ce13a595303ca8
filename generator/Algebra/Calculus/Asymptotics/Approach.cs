namespace ImperfectEpq.Algebra;

/// <summary>
/// Functions of a small positive step, and their power series. Each rule asks the facts for the signs that it needs, so that
/// <see cref="CaseSplit"/> can try the special values apart.
/// </summary>
internal sealed partial class Approach
{
    // A vanishing exponential stands as this power of the step times something bounded, which is beyond any series asked for.
    private const int VanishingOrder = 2 * Series.MaxOrder;
    private const int TermsTried = 4;

    private static readonly Symbol Bounded = Symbol.Of("$bounded0");

    private readonly LaurentForm _laurent;
    private readonly Func<Expr, Expr> _settle;

    /// <param name="step">A symbol that occurs nowhere else.</param>
    /// <param name="facts">What is known of the other symbols.</param>
    public Approach(Symbol step, Facts facts)
    {
        (Step, Facts) = (step, facts);
        _laurent = new(step, facts.With(Comparison.Of(step, Sign.Positive)));
        (_settle, Growth) = (Rewriter.Memoize<Expr>((node, _) => node.DependsOn(step) ? SettleNode(node) : node), new(this));
    }

    public Symbol Step { get; }
    public Facts Facts { get; }
    public Growth Growth { get; }

    /// <summary>The value for all small steps: its branches are chosen, and powers of the step come out of roots and logarithms.</summary>
    public Expr Settle(Expr value) => _settle(value);

    /// <summary>Where a settled value has one for all small steps. Its loops are left to the rules that take them apart.</summary>
    public Expr DomainOf(Expr value) =>
        new Domain(Facts)
            .Of(value)
            .Rewrite(
                (node, decide) =>
                    !node.DependsOn(Step) ? node
                    : node is Comparison { Signs: Sign.Any, Value: Loop { Kind: LoopKind.Integral } integral } ? Convergence(integral)
                    : node is Comparison { Signs: Sign.Any } exists
                        ? exists.Value is Loop || (exists.Value is Call && IsAnalytic(exists.Value, Facts)) ? Truth.True
                            : exists.Value is Power { Base: Number } ? Truth.False
                            : throw Growth.Unknown
                    : node is Comparison ? Truth.Of(Holds(node))
                    : node.Map(decide)
            );

    /// <summary>The coefficient of each power of the step in a settled value, lowest first; null when it has no such series.</summary>
    public IReadOnlyList<(int Power, Expr Coefficient)>? Coefficients(Expr value, int order)
    {
        var terms = Analytic(value, order);
        if (terms is not null || !value.Nodes().Any(HasEssentialPole))
            return terms;

        // Multiplying out lets exponentials that grow and shrink meet.
        var count = 0;
        var hidden = Terms
            .Of(value, Step)
            .ToExpr()
            .Rewrite(
                (node, hide) =>
                    HasEssentialPole(node) && Vanishes(node.Operands[0])
                        ? Step.Pow(VanishingOrder) * Symbol.Of(FormattableString.Invariant($"{Bounded.Name}.{count++}"))
                    : node is Loop ? node
                    : node.Map(hide)
            );
        terms = Analytic(hidden, order);
        return terms?.Any(term => term.Coefficient.Symbols.Any(IsBounded)) == true ? null : terms;
    }

    /// <summary>The first term of a settled value's series that is not plainly zero; null when it has no series.</summary>
    public (int Power, Expr Coefficient)? FirstTerm(Expr value)
    {
        var (form, zero) = (_laurent.Of(value), new ZeroTest(Facts));
        if (!IsAnalytic(form.Regular, Facts))
            return null;
        for (var k = 0; ; k++)
        {
            var term = Analytic(value, form.Order + k)?[k];
            if (term is null || k == TermsTried || !zero.IsZero(term.Value.Coefficient))
                return term;
        }
    }

    private static bool IsBounded(Symbol symbol) => symbol.Name.StartsWith(Bounded.Name, StringComparison.Ordinal);

    private bool HasEssentialPole(Expr node) => node is Call { Function: Function.Exp } call && _laurent.Of(call.Argument).Order < 0;

    // Whether e^exponent falls faster than any power. For special values of the other names, its pole may be gone.
    private bool Vanishes(Expr exponent) => Growth.SignOf(exponent) == Sign.Negative && Growth.Limit(exponent).IsInfinite;

    private List<(int Power, Expr Coefficient)>? Analytic(Expr value, int order)
    {
        var form = _laurent.Of(value);
        if (!IsAnalytic(form.Regular, Facts))
            return null;
        var (terms, derivative) = (new List<(int, Expr)>(), form.Regular);
        for (var k = 0; form.Order + k <= order; k++)
        {
            derivative = k == 0 ? derivative : derivative.Derivative(Step);
            if (AtZero(derivative) is not { IsUndefined: false } start)
                return null;
            terms.Add((form.Order + k, start / Combinatorics.Factorial(k)));
        }

        return terms;
    }

    private Expr SettleNode(Expr node)
    {
        if (node is Choice choice)
            return Settle(Taken(choice));
        if (node is Loop loop)
            return Loop.Of(loop.Kind, SettleBody(loop.Body, loop.Variable), loop.Variable, Settle(loop.From), Settle(loop.To));
        var mapped = node.Map(Settle);
        return mapped switch
        {
            _ when !mapped.DependsOn(Step) => mapped,

            Power { Base.IsZero: true } power => Growth.SignOf(power.Exponent) switch
            {
                Sign.Positive => 0,
                Sign.Zero => 1,
                _ => Constant.Undefined,
            },
            // f^g = e^(g*ln(f)) for f > 0
            Power power when power.Exponent.DependsOn(Step) && Growth.SignOf(power.Base) == Sign.Positive => Call.Exp(
                power.Exponent * Settle(Call.Ln(power.Base))
            ),
            Power { Exponent: Number { Value.IsInteger: false } } power when Growth.SignOf(power.Base) == Sign.Negative =>
                Constant.Undefined,

            // (h^k * g)^n = h^(k*n) * g^n, as h > 0
            Power { Exponent: not Number { Value.IsInteger: true } } power
                when !power.Exponent.DependsOn(Step) && power.Base != Step && _laurent.Raised(power.Base) is { Order: not 0 } form =>
                Step.Pow(form.Order * power.Exponent) * form.Regular.Pow(power.Exponent),
            Call { Function: Function.Ln } log when Growth.SignOf(log.Argument) != Sign.Positive => Constant.Undefined,

            // ln(h^k * g) = k*ln(h) + ln(g)
            Call { Function: Function.Ln } log when log.Argument != Step && _laurent.Raised(log.Argument) is { Order: not 0 } form =>
                form.Order * Call.Ln(Step) + Call.Ln(form.Regular),
            Call { IsStep: true } step => SettleStep(step),

            // gamma(x) = gamma(x + 1)/x bares a pole.
            Call { Function: Function.Gamma } gamma
                when Growth.Limit(gamma.Argument) is Number { Value.AsInt: <= 0 and > -Series.MaxOrder } => Settle(
                gamma.At(gamma.Argument + 1) / gamma.Argument
            ),
            Call { Rules.Written: not null } tail
                when tail.Operands.Any(operand => _laurent.Of(operand).Order < 0 && !Facts.AskZero(Growth.Of(operand).Coefficient)) =>
                Settle(tail.Written()),
            _ => mapped,
        };
    }

    // A step is level beside a finite limit of its argument. On its edge, the side decides.
    private Expr SettleStep(Call step)
    {
        if (Growth.Limit(step.Argument) is not { IsInfinite: false } limit)
            return step;
        var level = step.At(limit);
        return !Facts.AskZero(limit - level) ? level
            : Growth.SignOf(step.Argument - limit) is not Sign.Zero and var side
                ? level + step.At((side == Sign.Positive ? 1 : -1) * Rational.Half)
            : level;
    }

    // What depends on a loop's variable cannot be settled once for all its values.
    private Expr SettleBody(Expr body, Symbol variable) =>
        body.Rewrite(
            (node, inside) =>
                !node.DependsOn(Step) || node.IsCondition ? node
                : !node.DependsOn(variable) ? Settle(node)
                : node is Choice choice && !choice.Condition.DependsOn(variable) ? inside(Taken(choice))
                : node is Choice guard && GuardedIntegral(guard.Condition, guard) is not null ? inside(guard.Then)
                : node is Loop ? node
                : node.Map(inside)
        );

    private Expr Taken(Choice choice) =>
        Junction
            .Conjuncts(choice.Condition)
            .All(need => (GuardedIntegral(need, choice) is { } integral && Exists(Settle(integral))) || Holds(need))
            ? choice.Then
        : choice.IsGuard || !choice.Condition.IsPartial || Holds(Junction.Not(choice.Condition)) ? choice.Else
        : Constant.Undefined;

    private bool Holds(Expr condition) =>
        (condition.DependsOn(Step) ? condition : Facts.Decide(condition)) switch
        {
            Truth truth => truth.Value,
            Junction junction => junction.IsAnd ? junction.Operands.All(Holds) : junction.Operands.Any(Holds),
            Comparison { Signs: not Sign.Any } comparison => Settle(comparison.Value) is { IsUndefined: false } value
                && Growth.SignOf(value).Within(comparison.Signs),
            _ => throw new CalculusException(CalculusFault.NoLimit, "it may have no value near that point"),
        };

    /// <summary>Whether a value is analytic in the step at zero. Inside a loop, that must hold for every value of its variable.</summary>
    private bool IsAnalytic(Expr value, Facts facts, Symbol? running = null)
    {
        var nodes = value.Nodes(node => node is not Loop && node.DependsOn(Step));
        var loops = Loop.Outermost(value, Step);
        return loops.All(loop => IsAnalytic(loop, facts, running))
            && nodes.All(node =>
                node switch
                {
                    Choice choice => !choice.Condition.DependsOn(Step),
                    Power { Exponent: Number { Value: { IsInteger: true, Sign: > 0 } } } => true,
                    Power power => Starts(
                        power.Base,
                        power.Exponent is Number { Value.IsInteger: false } || power.Exponent.DependsOn(Step) ? Sign.Positive : Sign.NonZero
                    ),
                    Call call => StartsInside(call.Rules.AnalyticWhere(call.Site)),
                    _ => true,
                }
            );

        bool StartsInside(Expr condition) =>
            condition switch
            {
                Truth truth => truth.Value,
                Junction junction => junction.IsAnd ? junction.Operands.All(StartsInside) : junction.Operands.Any(StartsInside),
                Comparison { Signs: Sign.Positive } above => Starts(above.Value, Sign.Positive),
                Comparison { Signs: Sign.Negative } below => Starts(-below.Value, Sign.Positive),
                _ => false,
            };

        bool Starts(Expr part, Sign signs)
        {
            var start = AtZero(part);
            return !start.IsUndefined
                && !start.Symbols.Any(IsBounded)
                && (
                    running is not null && start.Symbols.Any(symbol => symbol.Level >= running.Level)
                        ? facts.SignOf(start) is var own and not Sign.NonZero && own.Within(signs)
                    : signs == Sign.NonZero ? !Facts.AskZero(start)
                    : Facts.AskSign(start) == signs
                );
        }
    }

    // Roots and integrals often have closed forms once the step is gone.
    private Expr AtZero(Expr value) => ClosedForms.Redo(value.Substitute(Step, 0), Facts);
}
