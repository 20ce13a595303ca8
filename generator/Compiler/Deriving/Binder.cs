using ImperfectEpq.Algebra;
using ImperfectEpq.Language;

namespace ImperfectEpq.Compiler;

/// <summary>
/// Turns syntax into expressions in two steps: it resolves a stated formula, and derives its value under some facts. Each value that
/// it gives has none outside the formula's domain. An instance is for one thread.
/// </summary>
internal sealed class Binder(Resolver resolver, Facts facts, bool inDoubles = false)
{
    private readonly Elaborator _elaborator = new(resolver.Diagnostics) { InDoubles = inDoubles };
    private readonly Context _context = new(WithWholeInputs(facts, resolver.Declarations));
    private readonly HashSet<Expr> _gaps = [];

    public Binder(Declarations declarations, Facts facts, DiagnosticBag diagnostics, bool inDoubles = false)
        : this(new(declarations, diagnostics), facts, inDoubles) { }

    public Resolver Resolver => resolver;
    public Declarations Declarations => resolver.Declarations;
    public Facts Facts => _context.Facts;

    /// <summary>Where the algebra does not know the value of something that was bound.</summary>
    public Expr Gap => Junction.Or(_gaps);

    /// <summary>The declaration in hand, for an error that has no better place.</summary>
    public Location? Current => resolver.Values.Current ?? _elaborator.Current;

    /// <summary>A binder that may rely on other facts. It remembers this one's gap.</summary>
    public Binder Knowing(Facts known)
    {
        var binder = new Binder(resolver, known, inDoubles);
        binder._gaps.UnionWith(_gaps);
        return binder;
    }

    /// <summary>A number or a condition.</summary>
    public Expr Bind(ExpressionSyntax syntax, Locals? locals = null) => Derive(resolver.Resolve(syntax, Names(locals)));

    public Expr Number(ExpressionSyntax syntax, Locals? locals = null) => Derive(resolver.Number(syntax, Names(locals)));

    public Expr Condition(ExpressionSyntax syntax, Locals? locals = null) => Derive(resolver.Condition(syntax, Names(locals)));

    /// <summary>A number, <c>inf</c> or <c>-inf</c>.</summary>
    public Expr End(ExpressionSyntax syntax, Locals? locals = null) => Derive(resolver.End(syntax, Names(locals)));

    public Bounds Range(RangeSyntax? range, Locals? locals = null) => _elaborator.Range(resolver.Range(range, Names(locals)), _context);

    /// <summary>The comparisons of a chain, each as the signs that left - right may have.</summary>
    public IReadOnlyList<(Expr Left, Sign Signs, Expr Right)> Links(ComparisonSyntax chain, Locals? locals = null) =>
        [.. resolver.Links(chain, Names(locals)).Select(link => (Derive(link.Operands[0]), link.Signs, Derive(link.Operands[1])))];

    /// <summary>A declaration's value, with symbols for any variables that it has.</summary>
    public Expr ValueOf(Declaration declaration, params IEnumerable<Symbol> variables) =>
        Derive(resolver.Values.ValueOf(declaration, new(declaration.Location, declaration.Name), [.. variables.Select(Stand)]));

    /// <summary>The stated formula of each definition, root and ODE, and the law of each random variable.</summary>
    public Dictionary<string, Stated> StatedByName() =>
        Declarations
            .All.Where(own => own.Statement is RandomSyntax or OdeSyntax || own is { IsInput: false, Variables.Count: 0 })
            .ToDictionary(
                own => own.Name,
                own =>
                    own.Statement is RandomSyntax
                        ? resolver.Values.LawOf(own)
                        : resolver.Values.ValueOf(
                            own,
                            new(own.Location, own.Name),
                            [.. own.Variables.Select(_ => resolver.Make.Input("$time"))]
                        )
            );

    /// <summary>The laws of the random variables, less those with errors.</summary>
    public JointLaw Laws() =>
        new(
            [
                .. from random in Declarations.All
                where random.Statement is RandomSyntax && resolver.Chance.MeanOf(random).Form == Form.Mean
                let law = _elaborator.Law(resolver.Values.LawOf(random), _context)
                where law is not null
                select (Symbol.Of(random.Name), law),
            ],
            Facts
        );

    /// <summary>The mean of a random variable, which it need not have.</summary>
    public Expr MeanOf(Declaration random) => resolver.Diagnostics.Trial(() => Derive(resolver.Chance.MeanOf(random))).Result;

    /// <summary>Notes that the caller sees to it that a law has what it needs.</summary>
    public void Impose(Requirement requirement) => _elaborator.ValidLaws.UnionWith(Junction.Conjuncts(requirement.InDoubles));

    public Expr Derive(Stated formula)
    {
        var derived = _elaborator.WithLimits(formula, _context);
        _gaps.Add(derived.Gap);
        return Elaborator.Seal(derived, _context);
    }

    /// <summary>Binds something while some definitions stand as symbols of their own names.</summary>
    public T Holding<T>(IEnumerable<string> names, Func<T> bind) => resolver.Values.Holding([.. names.Select(resolver.Make.Input)], bind);

    /// <summary>Records an error, and gives the value to go on with.</summary>
    public Expr Error(Diagnostic diagnostic) => Derive(resolver.Error(diagnostic));

    public LocalNames? Names(Locals? locals) =>
        locals is null
            ? null
            : new(locals.Name, Stand(locals.Value), Names(locals.Outer)) { Time = locals.Time is { } t ? (t.Name, Stand(t)) : null };

    public static Facts WithWholeInputs(Facts facts, Declarations declarations) =>
        new(facts.Conditions)
        {
            Whole =
            [
                .. declarations
                    .All.Where(own => own.Statement is DecisionSyntax { IsInteger: true } or ParameterSyntax { IsInteger: true })
                    .Select(own => Symbol.Of(own.Name)),
            ],
        };

    /// <summary>A stated variable that stands for an expression.</summary>
    private Stated Stand(Expr value)
    {
        if (value is Symbol symbol)
            return resolver.Make.Input(symbol.Name);
        var variable = resolver.Make.Variable(new(FormattableString.Invariant($"$given{value.Hash}"), IsCondition: value.IsCondition));
        _elaborator.Given[variable] = value;
        return variable;
    }
}
