using ImperfectEpq.Algebra;

namespace ImperfectEpq.Compiler;

/// <summary>
/// The best positive value of a decision, in the other decisions and the sides. The cost falls up to it and rises beyond it. It is zero
/// where the cost only rises, and has no value where the cost does not end up rising.
/// </summary>
internal sealed record BestReply(int Decision, Expr Value);

/// <summary>Finds decisions that have a best value in closed form, among those that no constraint or edge mentions.</summary>
internal static class BestReplies
{
    private const long Budget = 20_000;

    /// <summary>
    /// None, one or two. The second does not depend on the first decision, which it takes to be at its best over all positive values.
    /// </summary>
    /// <param name="cost">The cost, in terms of the sides.</param>
    /// <param name="candidates">The decisions to try, in order, with their places in the model.</param>
    public static IReadOnlyList<BestReply> Of(Expr cost, IReadOnlyList<(Symbol Symbol, int Index)> candidates)
    {
        List<BestReply> found = [];
        return Work.Try(Budget, Search, found);

        List<BestReply> Search()
        {
            foreach (var (t, index) in candidates)
            {
                if (Slope(cost, t) is not [var low, var high])
                    continue;
                if (found.Count == 0)
                    found.Add(Reply(index, low, high));

                // A + B/t + C*t is at best A + 2*sqrt(B*C), so a decision that A lacks has only to make B*C least.
                var rest = new Summands([t]).Of(cost).Where(term => term.Factors == Expr.One).ToList();
                foreach (var (m, other) in candidates.Where(own => own.Symbol != t && low.Power == -high.Power))
                {
                    // As sums of powers, B and C cannot change sign unless B*C comes down to zero.
                    var fits =
                        !rest.Exists(term => term.Coefficient.DependsOn(m))
                        && Slope(low.Coefficient, m) is not null
                        && Slope(high.Coefficient, m) is not null;
                    if (fits && Slope(-low.Coefficient * high.Coefficient, m) is [var a, var b])
                        return [Reply(index, low, high), Reply(other, a, b)];
                }
            }

            return found;
        }
    }

    // a*t^p + b*t^q, with p < q and b > 0, is negative below its one zero and positive above it.
    private static BestReply Reply(int decision, SlopeTerm low, SlopeTerm high) =>
        new(
            decision,
            Choice.Guard(
                Comparison.Of(high.Coefficient, Sign.Positive),
                Choice.Max(-low.Coefficient / high.Coefficient, 0).Pow(1 / (high.Power - low.Power))
            )
        );

    /// <summary>The terms of t times the slope, lowest power first; null unless the value is a sum of powers of t and of ln(t).</summary>
    private static List<SlopeTerm>? Slope(Expr value, Symbol t)
    {
        if (
            !value
                .Nodes(node => node.DependsOn(t))
                .All(node => node is Symbol or Sum or Product or Power or Choice or Call { Function: Function.Ln })
        )
            return null;
        List<SlopeTerm> terms = [];
        foreach (var (coefficient, factors) in new Summands([t]).Of(value).Where(term => term.Factors != Expr.One))
        {
            if (Power.Split(factors) is (Symbol, Number power))
                terms.Add(new(power * coefficient, power.Value));
            else if (
                factors is Call { Function: Function.Ln } log
                && Power.Split(new Summands([t]).Split(log.Argument).Factors) is (Symbol, Number inner)
            )
                terms.Add(new(inner * coefficient, 0));
            else
                return null;
        }

        return
        [
            .. terms
                .GroupBy(term => term.Power, term => term.Coefficient)
                .Select(same => new SlopeTerm(Sum.Of(same), same.Key))
                .OrderBy(term => term.Power),
        ];
    }

    private sealed record SlopeTerm(Expr Coefficient, Rational Power);
}
