using ImperfectEpq.Algebra;

namespace ImperfectEpq.Checking;

/// <summary>The points that meet some conditions. Variables that equations have fixed are gone from the conditions.</summary>
internal sealed class Region
{
    private Facts? _facts;

    public Region(
        IReadOnlyList<Variable> variables,
        IEnumerable<Expr> conditions,
        IReadOnlyList<(Symbol Symbol, Expr Value)>? solved = null
    )
    {
        (Variables, Solved) = (variables, solved ?? []);
        Free = [.. variables.Where(variable => Solved.All(fixedOne => fixedOne.Symbol != variable.Symbol))];
        Conditions =
        [
            .. conditions
                .SelectMany(Junction.Conjuncts)
                .Select(Unsquared)
                .Select(Tightened)
                .GroupBy(Subject)
                .Select(Merged)
                .Where(c => c != Truth.True),
        ];
    }

    public IReadOnlyList<Variable> Variables { get; }
    public IReadOnlyList<Variable> Free { get; }
    public IReadOnlyList<Expr> Conditions { get; }

    /// <summary>The fixed variables, each in terms of the free ones.</summary>
    public IReadOnlyList<(Symbol Symbol, Expr Value)> Solved { get; }

    public Facts Facts => _facts ??= new(Conditions);
    public bool IsPlainlyEmpty => Conditions.Contains(Truth.False);
    public IEnumerable<Comparison> Equations => Conditions.OfType<Comparison>().Where(condition => condition.Signs == Sign.Zero);

    public Region With(params IEnumerable<Expr> conditions) => new(Variables, Conditions.Concat(conditions), Solved);

    public Region Where(Func<Expr, bool> keeps) => new(Variables, Conditions.Where(keeps), Solved);

    public Region Without(Expr condition) => Where(other => other != condition);

    public Region Map(Func<Expr, Expr> transform) => new(Variables, Conditions.Select(transform), Solved);

    public Region WithVariable(Variable variable) => new([.. Variables, variable], Conditions, Solved);

    public Region MapVariables(Func<Variable, Variable> transform) => new([.. Variables.Select(transform)], Conditions, Solved);

    /// <summary>The same conditions, with a variable that may lie between whole values.</summary>
    public Region WithReal(Symbol x) => MapVariables(own => own.Symbol == x ? own with { IsInteger = false } : own);

    public Variable VariableOf(Symbol x) => Variables.First(variable => variable.Symbol == x);

    /// <summary>A name, with as many primes as make it new to the region and to a value.</summary>
    public Symbol Unused(string name, Expr? value = null) =>
        Symbol.Of(name) is var symbol && (Variables.Any(own => own.Symbol == symbol) || value?.DependsOn(symbol) == true)
            ? Unused(name + "'", value)
            : symbol;

    public bool IsWhole(Expr value) =>
        new Facts { Whole = [.. Variables.Where(variable => variable.IsInteger).Select(variable => variable.Symbol)] }.IsWhole(value);

    public bool IsInteger(Expr value) => Variables.Any(variable => variable.IsInteger && variable.Symbol == value);

    /// <summary>The part of the region in which a variable has a value. That the value is whole is checked only for a number.</summary>
    public Region Solve(Symbol symbol, Expr value)
    {
        var isPossible = !value.IsUndefined && !(IsInteger(symbol) && value is Number { Value.IsInteger: false });
        return new(
            Variables,
            [Truth.Of(isPossible), .. Conditions.Select(condition => Substitute(condition, symbol, value)), .. Definedness.Needs(value)],
            [.. Solved.Select(earlier => (earlier.Symbol, Substitute(earlier.Value, symbol, value))), (symbol, value)]
        );
    }

    /// <summary>A value or condition in terms of the free variables.</summary>
    public Expr Apply(Expr value) => Solved.Aggregate(value, (result, solved) => Substitute(result, solved.Symbol, solved.Value));

    // A model's formula takes its limit at a rate of zero. A printed one does not, but then the region excludes that point.
    private static Expr Substitute(Expr value, Symbol symbol, Expr replacement) =>
        Singularities.Substitute(value, symbol, replacement, new());

    /// <summary>What a comparison is about, with its first coefficient scaled to 1.</summary>
    private static Expr Subject(Expr condition) =>
        condition is Comparison { Value: var value } ? value / Product.Split(Sum.TermsOf(value)[0]).Coefficient : condition;

    // x >= 0 and x <= 0 make an equation, and x > 0 and x < 0 make nothing.
    private static Expr Merged(IEnumerable<Expr> alike) =>
        alike.First() switch
        {
            Comparison { Value.IsUndefined: true } => Truth.False,
            Comparison first => Comparison.Of(
                first.Value,
                alike.Cast<Comparison>().Aggregate(Sign.Any, (signs, other) => signs & other.Signs)
            ),
            var other => other,
        };

    // x^2 <= 0 is an equation too.
    private static Expr Unsquared(Expr condition) =>
        condition is Comparison { Signs: Sign.NonPositive, Value: Power { Exponent: Number { Value.AsInt: 2 } } square }
            ? Comparison.Of(square.Base, Sign.Zero)
            : condition;

    // For whole numbers, m > 1.5 and m > 1 both mean m >= 2.
    private Expr Tightened(Expr condition)
    {
        if (condition is not Comparison { Signs: not (Sign.Zero or Sign.NonZero) } comparison || !comparison.Symbols.All(IsInteger))
            return condition;
        var above = comparison.Signs.HasFlag(Sign.Positive) ? comparison.Value : -comparison.Value;
        var terms = Sum.TermsOf(above).Select(Product.Split).ToLookup(term => term.Factors == Expr.One);
        if (!terms[false].All(term => term.Factors is Symbol && term.Coefficient.Abs() == terms[false].First().Coefficient.Abs()))
            return condition;
        var (scale, constant) = (terms[false].First().Coefficient.Abs(), terms[true].FirstOrDefault().Coefficient);
        Rational least = comparison.Signs.HasFlag(Sign.Zero) ? -(constant / scale).Floor() : (-constant / scale).Floor() + 1;
        return Comparison.Of((above - constant) / scale, Sign.NonNegative, least);
    }
}
