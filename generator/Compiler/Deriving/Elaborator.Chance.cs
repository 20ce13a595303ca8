using ImperfectEpq.Algebra;
using ImperfectEpq.Language;

namespace ImperfectEpq.Compiler;

// Laws, means and quantiles.
internal sealed partial class Elaborator
{
    /// <summary>Conditions of laws that the model itself imposes, so that a mean need not test them.</summary>
    public HashSet<Expr> ValidLaws { get; } = [];

    /// <summary>Whether the values are for computing in doubles, where a tie has to allow for rounding.</summary>
    public bool InDoubles { get; init; }

    /// <summary>Whether a mean stays an integral, though it may have a closed form.</summary>
    public bool KeepsMeans { get; init; }

    /// <summary>A law's rules; null after an error.</summary>
    public Distribution? Law(Stated law, Context context)
    {
        Distribution? found = null;
        Attempt(
            law,
            () =>
            {
                // Finding what it needs may be refused too.
                var rules = Law(law, context, []);
                var isValid = rules.IsValid;
                found = rules;
                return Derived.Of(isValid);
            }
        );
        return found;
    }

    /// <summary>A law's rules. Its arguments, apart from a density's formula, are added to a list.</summary>
    private Distribution Law(Stated law, Context context, List<Derived> arguments)
    {
        var form = law.Law.Form;
        var own = law.Operands.Skip(form is LawForm.OfLaw or LawForm.OfFormula ? 1 : 0).Select(x => WithLimits(x, context)).ToList();
        arguments.AddRange(own);
        var numbers = own.ConvertAll(argument => argument.Value);
        if (form != LawForm.OfFormula)
            return law.Law.Create(
                new(numbers, context.Facts) { Inner = form == LawForm.OfLaw ? Law(law.Operands[0], context, arguments) : null }
            );

        var x = context.SymbolFor(law.Variables[0], law.Operands[0], [.. numbers]);
        var inside = context.Running(
            law.Variables,
            [x],
            context.Facts.Without(x).With(new Bounds(numbers[0], true, numbers[1], true).Contains(x))
        );
        var density = WithLimits(law.Operands[0], inside);
        arguments.Add(new(0, Truth.True, Somewhere(density.Gap, [x])));
        return law.Law.Create(new([Seal(density, inside), .. numbers], context.Facts) { Variable = x });
    }

    private Derived OfMean(Stated mean, Context context) =>
        OverLaws(mean, mean.Operands[0], context, (laws, body) => (KeepsMeans ? AsIntegral(laws, body) : null) ?? laws.Expectation(body));

    // E[f(x)] is the integral of f(quantile(u)) over (0, 1). Tails are written out, since at infinity they make products of 0 and inf.
    private static Provided<Expr>? AsIntegral(JointLaw laws, Expr body)
    {
        if (laws.Symbols.ToList() is not [var x] || laws[x] is not { IsContinuous: true } law || Terms.Polynomial(body, x) is not null)
            return null;
        return law.Quantile(x, laws.Facts) is { LoopDepth: 0 } quantile
            ? new(Truth.True, Loop.Of(LoopKind.Integral, body.WithoutTails(x).Substitute(x, quantile), x, 0, 1))
            : null;
    }

    private Derived OfQuantile(Stated node, Context context)
    {
        var (below, q) = (node.Operands[0], WithLimits(node.Operands[1], context));
        var isLevel = context.Facts.Decide(new Bounds(0, true, 1, false).Contains(q.Value));
        if (q.Value.IsUndefined || isLevel == Truth.False)
            return Derived.Undefined;

        // The operand is the mean of "if value <= level then 1 else 0".
        var value = below.Operands[0].Operands[0].Operands[0];
        var quantile = OverLaws(
            below,
            value,
            context,
            (laws, body) => new(Truth.True, new Quantiles(laws, q.Value, InDoubles).Of(body)),
            q.Value
        );
        return Combine([quantile, q], quantile.Value, isLevel);
    }

    /// <summary>Some calculus on a formula in the variables of a mean.</summary>
    private Derived OverLaws(
        Stated mean,
        Stated formula,
        Context context,
        Func<JointLaw, Expr, Provided<Expr>> calculus,
        params Expr[] avoid
    )
    {
        List<Symbol> symbols = [.. mean.Variables.Select(own => context.SymbolFor(own, mean, avoid))];
        var facts = symbols.Aggregate(context.Facts, (rest, x) => rest.Without(x));
        var inside = context.Running(mean.Variables, symbols, facts);
        List<Derived> arguments = [];
        var laws = new JointLaw([.. symbols.Select((x, i) => (x, Law(mean.Operands[i + 1], inside, arguments)))], facts);
        if (Combine(arguments, 0) is { Value.IsUndefined: true } none)
            return none;
        var needs = symbols.SelectMany(laws.RequirementsOf).SelectMany(requirement => Junction.Conjuncts(requirement.InDoubles));
        var isValid = facts.Decide(Junction.And(needs.Where(need => !ValidLaws.Contains(need) || context.Runs(need))));
        if (isValid == Truth.False)
            return Derived.Undefined;

        // An argument that is random must have a value wherever the formula must.
        inside = context.Running(
            mean.Variables,
            symbols,
            symbols.Where(x => laws[x].IsWhole).Aggregate(facts, (known, x) => known.WithWhole(x))
        );
        var body = WithLimits(formula, inside);
        var exists = (Expr)Truth.True;
        var result = Over(
            [Combine([body, .. arguments], body.Value)],
            [.. symbols],
            inside,
            context,
            bodies =>
            {
                (exists, var value) = calculus(laws, bodies[0]);
                return value;
            }
        );
        return Combine([result], result.Value, Junction.And(isValid, exists));
    }
}
