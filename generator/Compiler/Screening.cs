using ImperfectEpq.Algebra;

namespace ImperfectEpq.Compiler;

/// <summary>Bounds an objective without its nested integrals, so that the solver computes those only at samples that may matter.</summary>
internal static class Screening
{
    /// <summary>A value that the objective cannot beat where it has one. It is infinite where nothing is known.</summary>
    /// <param name="model">The model.</param>
    /// <param name="rows">Its objective and its constraints, as they are computed.</param>
    /// <param name="facts">What holds at every sample.</param>
    public static Expr Bound(Model model, IReadOnlyList<Expr> rows, Facts facts)
    {
        var (objective, maximize) = (rows[0], model.Objective.Maximize);
        Expr unknown = maximize ? Constant.Infinity : Constant.NegativeInfinity;
        var nested = Loop.Outermost(objective).Where(loop => loop.Body.LoopDepth > 0).ToList();
        var signs = nested.ConvertAll(loop => SignOf(loop, facts));
        if (nested.Count == 0 || signs.Contains(Sign.Any))
            return unknown;

        // The objective must be a + b*n in each integral n. Then it cannot beat a wherever b*n works against it.
        var standIns = nested.Select((_, i) => Symbol.Of(FormattableString.Invariant($"$integral{i}"))).ToList();
        var all = new HashSet<Symbol>(standIns);
        var linear = objective.Rewrite((node, replace) => node is not Loop loop ? node.Map(replace) : StandIn(loop));
        if (linear.Nodes().Any(node => node is { IsCondition: true } or Call { IsStep: true } && node.DependsOnAny(all)))
            return unknown;
        var slopes = standIns.ConvertAll(standIn => linear.Derivative(standIn));
        var harms = Junction.And(slopes.Zip(signs, (slope, sign) => Comparison.Of(slope, maximize ? sign.Mirrored() : sign)));
        if (slopes.Exists(slope => slope.DependsOnAny(all)))
            return unknown;

        // A sample that misses a constraint needs no bound.
        var isFeasible = Junction.And(model.Constraints.Select((constraint, i) => Comparison.Of(rows[1 + i], constraint.Signs)));
        var bound = linear.Substitute(standIns.ToDictionary(standIn => standIn, _ => Expr.Zero));
        return Choice.Of(isFeasible, Choice.Of(harms, bound, unknown), unknown);

        Expr StandIn(Loop loop) => nested.IndexOf(loop) is >= 0 and var i ? standIns[i] : loop;
    }

    /// <summary>Whether an integral is known to be at least zero, or at most zero, or neither.</summary>
    private static Sign SignOf(Loop loop, Facts facts)
    {
        if (loop.Kind != LoopKind.Integral || facts.Decide(Comparison.Of(loop.To, Sign.NonNegative, loop.From)) != Truth.True)
            return Sign.Any;
        var x = Symbol.Fresh([loop, .. facts.Conditions]);
        var (body, inside) = (loop.Body.Substitute(loop.Variable, x), facts.Between(x, loop.From, loop.To, isOpen: true));
        return inside.With(Loop.Outermost(body).Select(inner => Comparison.Of(inner, SignOf(inner, inside)))).SignOf(body) | Sign.Zero;
    }
}
