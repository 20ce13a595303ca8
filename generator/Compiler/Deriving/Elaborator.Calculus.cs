using ImperfectEpq.Algebra;
using ImperfectEpq.Language;

namespace ImperfectEpq.Compiler;

// The forms that bind or vary a variable. Each hands the algebra a body that has no value outside its domain.
internal sealed partial class Elaborator
{
    private readonly Dictionary<(Facts, string), IReadOnlyDictionary<Symbol, Expr>> _solutions = [];

    private static Symbol TimeOf(Stated ode) => Symbol.Of(ode.Variables[0].Variable.Name);

    /// <summary>The result of calculus on bodies in some symbols, which keeps the part of their domains that is free of those.</summary>
    private static Derived Over(
        IReadOnlyList<Derived> bodies,
        HashSet<Symbol> symbols,
        Context inside,
        Context outside,
        Func<List<Expr>, Expr> calculus
    )
    {
        var all = Combine(bodies, 0);
        if (all.Value.IsUndefined)
            return all;
        var value = calculus([.. bodies.Select(body => Seal(body with { Domain = Part(body.Domain, true) }, inside))]);
        return new(value, Junction.And(Part(all.Domain, false), outside.Domain.Of(value)), Somewhere(all.Gap, symbols));

        Expr Part(Expr domain, bool varies) => Junction.And(Junction.Conjuncts(domain).Where(need => need.DependsOnAny(symbols) == varies));
    }

    /// <summary>A condition that holds wherever the given one does for some value of the symbols.</summary>
    private static Expr Somewhere(Expr condition, HashSet<Symbol> symbols) =>
        !condition.DependsOnAny(symbols) ? condition
        : condition is Junction ? condition.Map(part => Somewhere(part, symbols))
        : Truth.True;

    /// <summary>A function of a symbol at a value.</summary>
    private static Derived At(Derived function, Symbol x, Derived value, Context context)
    {
        if (value.Value == x)
            return Combine([function, value], function.Value);
        var there = function.Map(part => Singularities.Substitute(part, x, value.Value, context.Facts.Without(x)));
        var isUsed = function.Value.DependsOn(x) || function.Domain.DependsOn(x);
        return isUsed ? Combine([there, value], there.Value) : there;
    }

    private Derived OfIteration(Stated node, Context context)
    {
        var (from, to) = (WithLimits(node.Operands[1], context), WithLimits(node.Operands[2], context));
        if (Combine([from, to], 0) is { Value.IsUndefined: true } none)
            return none;
        var x = context.SymbolFor(node.Variables[0], node.Operands[0], from.Value, to.Value);
        var facts = context.Facts.Without(x);
        var range = new Bounds(from.Value, false, to.Value, false);
        var known = node.Form == Form.Integral ? facts.Between(x, from.Value, to.Value, isOpen: false) : facts.With(range.Contains(x));
        var isCounted = node.Form is Form.Summation or Form.Multiplication;
        if (isCounted && facts.IsWhole(from.Value))
            known = known.WithWhole(x);
        var inside = context.Running(node.Variables, [x], known);
        var body = WithLimits(node.Operands[0], inside);

        // An empty sum or product has a value whatever its body, so it is handed all of the domain.
        if (isCounted)
            body = body with { Value = Seal(body, inside), Domain = Truth.True };
        var result =
            isCounted && body.Value.IsUndefined
                ? Whole(
                    Choice.Guard(facts.Decide(Comparison.Of(to.Value, Sign.Negative, from.Value)), node.Form == Form.Summation ? 0 : 1),
                    context
                )
                : Over(
                    [body],
                    [x],
                    inside,
                    context,
                    bodies =>
                        node.Form == Form.Integral ? Integration.Integrate(bodies[0], x, from.Value, to.Value, facts)
                        : node.Form == Form.Root ? RunningOut.Solve(bodies[0], x, range, facts)
                        : node.Form == Form.ArgMin ? Minimisation.ArgMin(bodies[0], x, from.Value, to.Value, facts)
                        : node.Form == Form.Multiplication ? Multiplication.Of(bodies[0], x, from.Value, to.Value, facts)
                        : Summation.Of(bodies[0], x, from.Value, to.Value, facts)
                );
        return Combine([result, from, to], result.Value);
    }

    private Derived OfSolution(Stated node, Context context)
    {
        List<Symbol> symbols = [.. node.Variables.Select(variable => context.SymbolFor(variable, node))];
        var facts = symbols.Aggregate(context.Facts, (rest, x) => rest.Without(x));
        var inside = context.Running(node.Variables, symbols, facts);
        var ranges = node.Operands.Skip(symbols.Count).ToList();
        var ends = ranges.SelectMany(range => range.Operands).Select(end => Of(end, inside));
        List<Derived> operands = [.. node.Operands.Take(symbols.Count).Select(equation => WithLimits(equation, inside)), .. ends];
        return Over(
            operands,
            [.. symbols],
            inside,
            context,
            values =>
            {
                // Each unknown of a system asks for the same solution.
                var key = (facts, string.Join(",", values.Concat(symbols).Select(part => part.Hash).Concat(ranges.Select(OpenEnds))));
                var unknowns = symbols.Select(
                    (x, i) =>
                        (
                            x,
                            new Bounds(
                                values[symbols.Count + 2 * i],
                                ranges[i].Open.Lower,
                                values[symbols.Count + 2 * i + 1],
                                ranges[i].Open.Upper
                            )
                        )
                );
                if (symbols is [var only] && RunningOut.IsIn(values[0], only))
                    return RunningOut.Solve(values[0], only, unknowns.Single().Item2, facts);
                if (!_solutions.TryGetValue(key, out var solution))
                    _solutions[key] = solution = Equations.Solve([.. values.Take(symbols.Count)], [.. unknowns], facts);
                return solution[symbols[node.Index]];
            }
        );

        static ulong OpenEnds(Stated range) => (range.Open.Lower ? 1UL : 0) + (range.Open.Upper ? 2UL : 0);
    }

    private Derived OfDerivative(Stated node, Context context)
    {
        var (body, variable) = (node.Operands[0], node.Operands[1]);
        if (OrderOf(node, node.Operands[2], "diff", context) is not { } order)
            return Derived.Undefined;

        // A derivative looks to both sides, so of the facts about the variable only the strict ones hold.
        var (x, here) = (context.SymbolFor(variable, body), Of(variable, context));
        var closed = context.Facts.Conditions.Where(fact => fact.DependsOn(x) && fact.Nodes().OfType<Comparison>().Any(IsClosed)).ToList();
        var facts =
            here.Value != x ? context.Facts.Without(x)
            : closed.Count > 0 ? new(context.Facts.Conditions.Except(closed)) { Whole = context.Facts.Whole }
            : context.Facts;
        var (result, errors) = diagnostics.Trial(() => Differentiate(facts, Truth.True));

        // Calculus that needs the closed facts is still right away from their edges.
        if (errors.Count > 0 && here.Value == x && closed.Count > 0)
            result = Differentiate(context.Facts, Junction.And(closed.SelectMany(Edges)));
        else
            diagnostics.AddRange(errors);
        return At(result, x, here, context);

        Derived Differentiate(Facts known, Expr inside)
        {
            var scope = context.Running([variable], [x], known);
            var function = WithLimits(body, scope);
            for (var i = 0; i < order && !function.Value.IsUndefined; i++)
            {
                var slope = OwnDerivative.Of(function.Value, x, known);
                function = Combine([function, slope], slope.Value, scope.Domain.Of(slope.Value));
            }

            return Combine([function, new(0, inside, Junction.Not(inside))], function.Value);
        }

        static bool IsClosed(Comparison test) => test.Signs.HasFlag(Sign.Zero);

        static IEnumerable<Expr> Edges(Expr fact) =>
            fact.Nodes().OfType<Comparison>().Select(test => Comparison.Of(test.Value, Sign.NonZero));
    }

    private Derived OfExpansion(Stated node, Context context)
    {
        var isLimit = node.Form == Form.Limit;
        var (body, variable) = (node.Operands[0], isLimit ? node.Variables[0] : node.Operands[1]);
        var point = WithLimits(node.Operands[isLimit ? 1 : 2], context);
        if ((isLimit ? 0 : OrderOf(node, node.Operands[3], "series", context)) is not { } order || point.Value.IsUndefined)
            return Derived.Undefined;

        // The assumptions choose the side, and say nothing more of the way to the point.
        var x = context.SymbolFor(variable, body, point.Value);
        var sides = Series.SidesOf(Symbol.Of(variable.Variable.Name), point.Value, context.Facts);
        var facts = context.Facts.Without(x);
        var inside = context.Running([variable], [x], point.Value.IsInfinite ? facts : facts.With(Comparison.Of(x, sides, point.Value)));
        var gap = (Expr)Truth.False;
        var result = Over(
            [WithLimits(body, inside)],
            [x],
            inside,
            context,
            bodies =>
            {
                var found = isLimit
                    ? Series.Limit(bodies[0], x, point.Value, sides, facts)
                    : Series.Expand(bodies[0], x, point.Value, order, sides, facts);
                gap = found.Gap;
                return found.Value;
            }
        );
        result = Combine([result, point with { Gap = Junction.Or(point.Gap, gap) }], result.Value);
        return isLimit ? result : At(result, x, Of(variable, context), context);
    }

    // At its start a solution has a value, whatever its slope is there.
    private Derived OfOdeValue(Stated ode, Derived time, Context context)
    {
        var solution = Of(ode, context);
        if (time.Value != WithLimits(ode.Operands[1], context).Value)
            return At(solution, TimeOf(ode), time, context);
        var initial = WithLimits(ode.Operands[2], context);
        return Combine([initial, time], initial.Value);
    }

    private Derived OfOde(Stated node, Context context)
    {
        List<Symbol> symbols = [.. node.Variables.Select(variable => Symbol.Of(variable.Variable.Name))];
        var inside = context.Running(node.Variables, symbols, context.Facts);
        var (slope, start, initial) = (
            Of(node.Operands[0], inside),
            WithLimits(node.Operands[1], context),
            WithLimits(node.Operands[2], context)
        );

        return Over(
            [slope, start, initial],
            [.. symbols],
            inside,
            context,
            x => new Odes(symbols[1], symbols[0], x[1], x[2]).Solve(x[0], context.Facts)
        );
    }

    private int? OrderOf(Stated node, Stated order, string function, Context context)
    {
        var isWhole = Of(order, context).Value is Number { Value.AsInt: >= 0 };
        var total = isWhole ? ((Number)Of(order, context).Value).Value : 0;
        for (var inner = node.Operands[0]; inner.Form == Form.Derivative && inner.Location == node.Location; inner = inner.Operands[0])
            total += (Of(inner.Operands[2], context).Value as Number)?.Value ?? 0;
        if (isWhole && total <= Limits.Order)
            return ((Number)Of(order, context).Value).Value.AsInt;
        var location = node.Location!.Value;
        Error(
            isWhole ? ModelErrors.TooLarge.At(location, $"its order is above {Limits.Order}") : Builtins.WrongArguments(function, location)
        );
        return null;
    }
}
