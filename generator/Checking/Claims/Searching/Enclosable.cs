using ImperfectEpq.Algebra;
using ImperfectEpq.Numerics;

namespace ImperfectEpq.Checking;

/// <summary>
/// Rewrites integrals and roots around the points that only exact arithmetic can place. An interval around 0.3 cannot tell on which
/// side of it sqrt(0.3 - t) ends, nor that (t - 0.3)^2 reaches zero.
/// </summary>
internal static class Enclosable
{
    private const long Budget = 200_000;
    private const int MaxCandidates = 12;
    private const int CandidateDigits = 5;

    /// <summary>The same value, with each singular point of an integral moved to zero, and each root's zero made plain.</summary>
    public static Expr Of(Expr value) => value.LoopDepth == 0 ? value : Work.Try(Budget, () => value.Rewrite(Rewritten), value);

    /// <summary>Whether enclosures show that a value without symbols is positive.</summary>
    public static bool IsPositive(Expr value)
    {
        var evaluator = new Evaluator([], [Of(value)]);
        return (evaluator.Enclose([], Precisions.Usual)[0].Sign ?? evaluator.Enclose([], Precisions.Usual, finely: true)[0].Sign) > 0;
    }

    private static Expr Rewritten(Expr node, Func<Expr, Expr> rewrite) =>
        (node.LoopDepth == 0 ? node : node.Map(rewrite)) switch
        {
            Loop { Kind: LoopKind.Integral } integral => FromSingularities(integral),
            Loop { Kind: LoopKind.Root } root => root.Over(WithSameZeros(root.Body)) is var plainer && plainer is Loop same
                ? UpToZero(same) ?? same
                : plainer,
            var other => other,
        };

    /// <summary>Doubles are densest at zero, so each stretch is measured from its own singular end.</summary>
    private static Expr FromSingularities(Loop integral)
    {
        var t = integral.Variable;
        var bases = Own(integral).Where(HasSingularity).Select(node => node.Operands[0]).ToHashSet();
        bool IsSingular(Expr at) => !at.IsInfinite && !at.IsZero && bases.Any(own => Simplified(own.Substitute(t, at)).IsZero);

        List<Expr> points = [integral.From, .. LinearZeros(integral).Where(IsSingular), integral.To];
        return points.Exists(IsSingular) ? Sum.Of(points.Zip(points.Skip(1), Between)) : integral;

        Expr Between(Expr from, Expr to)
        {
            var middle =
                from.IsInfinite ? from
                : to.IsInfinite ? to
                : (from + to) / 2;
            return Outwards(from, middle) - Outwards(to, middle);
        }

        Expr Outwards(Expr start, Expr end) =>
            start == end ? 0 : Loop.Of(LoopKind.Integral, Shifted(start), t, 0, end.IsInfinite ? end : end - start);

        // In sqrt(9 - (3 + t)^2) the nines have to cancel exactly.
        Expr Shifted(Expr start) =>
            integral
                .Body.Substitute(t, start + t)
                .Rewrite((node, shift) => HasSingularity(node) && node.DependsOn(t) ? node.Map(Simplified) : node.Map(shift));
    }

    private static bool HasSingularity(Expr node) =>
        node is Power { Exponent: not Number { Value: { IsInteger: true, Sign: > 0 } } } or Call { Function: Function.Ln };

    /// <summary>A body with the same zeros and domain, which crosses zero where this one touches it, and does not underflow.</summary>
    private static Expr WithSameZeros(Expr body) =>
        body switch
        {
            Product => body.Map(WithSameZeros),
            Power { Exponent: Number { Value: { IsInteger: true, Sign: > 0 } } } power => WithSameZeros(power.Base),
            Choice { Condition: Comparison test } size
                when size.Else == -size.Then && (test.Value == size.Then || test.Value == size.Else) => WithSameZeros(size.Then),
            Call { Function: Function.Exp } call => 1 + call.Argument.Pow(2),
            _ => body,
        };

    /// <summary>The root of a body that stays zero from a known zero on, which shows in any interval. Null when none is known.</summary>
    private static Expr? UpToZero(Loop root)
    {
        var t = root.Variable;
        if (root.Symbols.Count > 0 || root.LoopDepth > 1 || !IsBelow(root.From, root.To))
            return null;

        // The enclosure starts where the body first comes near zero.
        var first = new Evaluator([], [root]).Run(Array.Empty<Interval>())[0];
        var rounded = Decimals.Round(first.Lower, CandidateDigits);
        if (first.IsContinuous || !double.IsFinite(rounded))
            return null;
        Expr[] near = [0, Decimals.Exact(rounded), .. LinearZeros(root)];
        var candidates = near.Where(at => IsBelow(root.From, at) && IsBelow(at, root.To)).Concat([root.From, root.To]).OfType<Number>();
        return candidates.OrderBy(at => at.Value).FirstOrDefault(IsZero) is not { } zero ? null
            : zero == root.From ? zero
            : Loop.Of(LoopKind.Root, Choice.Of(Comparison.Of(t, Sign.Negative, zero), root.Body, 0), t, root.From, zero + 1);

        // Simplifying may give a value to what has none.
        bool IsZero(Number at) =>
            Simplified(root.Body.Substitute(t, at)).IsZero
            && new Evaluator([t], [root.Body]).Enclose([at.Value], Precisions.Usual)[0].IsFinite;
    }

    /// <summary>The zeros of the body's linear parts that lie between its ends, in rising order.</summary>
    private static IEnumerable<Expr> LinearZeros(Loop loop) =>
        Own(loop)
            .Where(node => node is Sum { LoopDepth: 0, Symbols.Count: 1 })
            .Select(line => (Slope: line.Derivative(loop.Variable), Start: line.Substitute(loop.Variable, 0)))
            .Where(line => line is (Number { IsZero: false }, Number))
            .Select(line => (Number)(-line.Start / line.Slope))
            .Distinct()
            .Where(zero => IsBelow(loop.From, zero) && IsBelow(zero, loop.To))
            .OrderBy(zero => zero.Value)
            .Take(MaxCandidates);

    private static IReadOnlyList<Expr> Own(Loop loop) => loop.Body.Nodes(node => node is not Loop && node.DependsOn(loop.Variable));

    private static Expr Simplified(Expr value) => new NormalForm(new Facts().SignOf).Simplify(value);

    private static bool IsBelow(Expr a, Expr b) =>
        (a is Number || a == Constant.NegativeInfinity)
        && (b == Constant.Infinity || (b is Number high && (a is not Number low || low.Value < high.Value)));
}
