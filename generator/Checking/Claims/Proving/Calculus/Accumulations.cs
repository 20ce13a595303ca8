using ImperfectEpq.Algebra;

namespace ImperfectEpq.Checking;

/// <summary>Proves signs of sums and integrals: term by term, or by induction on a whole variable.</summary>
/// <param name="prover">It proves the simpler claims that result.</param>
/// <param name="region">A region in which the value has no choices left.</param>
/// <param name="wanted">Positive, not negative, or zero.</param>
internal sealed class Accumulations(Prover prover, Region region, Sign wanted)
{
    private const int MostTermsApart = 4;

    /// <summary>
    /// The same value, with each sum or product that it needs counted from zero, and those that differ by a few last terms made one.
    /// </summary>
    public static Expr Aligned(Prover prover, Region region, Expr value)
    {
        var sums = Outer(value).Where(loop => loop.IsCounted && !loop.To.IsInfinite && region.IsWhole(loop.To - loop.From)).ToList();
        if (sums.Count == 0)
            return value;
        var i = Symbol.Fresh([value, .. region.Conditions]);
        var parts = sums.ToDictionary(
            sum => (Expr)sum,
            sum => (Term: sum.Body.Substitute(sum.Variable, sum.From + i), Count: sum.To - sum.From + 1)
        );
        return value.Rewrite(
            (node, align) =>
                parts.TryGetValue(node, out var own) ? Parted(((Loop)node).Kind, own.Term, own.Count)
                : node is Loop ? node
                : node.Map(align)
        );

        Expr Parted(LoopKind kind, Expr term, Expr count)
        {
            var apart = parts
                .Values.Select(other => other.Count)
                .Append(0)
                .Select(shorter => (count - shorter as Number)?.Value.AsInt ?? 0)
                .Where(gap => gap is > 0 and <= MostTermsApart && prover.Holds(region, Comparison.Of(count - gap, Sign.NonNegative)))
                .DefaultIfEmpty()
                .Max();
            var last = Enumerable.Range(1, apart).Select(k => term.Substitute(i, count - k));
            var all = (count - apart).IsZero ? last : last.Append(Loop.Of(kind, term, i, 0, count - apart - 1));
            return kind == LoopKind.Sum ? Sum.Of(all) : Product.Of(all);
        }
    }

    /// <summary>With n terms, a + b*sum(f) is the sum of a/n + b*f. An integral is the same, with its length for n.</summary>
    public bool TermByTerm(Expr value)
    {
        var loops = Outer(value).Where(loop => loop.Kind is LoopKind.Sum or LoopKind.Integral).ToList();
        if (loops is not [var first, ..] || loops.Exists(loop => (loop.Kind, loop.From, loop.To) != (first.Kind, first.From, first.To)))
            return false;
        var isSum = first.Kind == LoopKind.Sum;
        if (first.IsEndless || (isSum && !region.IsWhole(first.To - first.From)))
            return false;
        var (size, t) = (first.To - first.From + (isSum ? 1 : 0), region.Unused("t", value));
        var marks = loops.Select((loop, k) => (Loop: loop, Mark: Symbol.Of(FormattableString.Invariant($"$loop{k}")))).ToList();
        var marked = value.Rewrite((node, mark) => marks.Find(own => own.Loop == node).Mark ?? (node is Loop ? node : node.Map(mark)));
        var isLinear = marks.TrueForAll(own =>
            Terms.Linear(marked, own.Mark) is var (_, slope) && !marks.Exists(other => slope.DependsOn(other.Mark))
        );
        if (!isLinear || !prover.Holds(region, Comparison.Of(size, Sign.Positive)))
            return false;

        // The value is the mean of what it would be if every term were like the one at t.
        var alike = marked.Substitute(marks.ToDictionary(own => own.Mark, own => size * own.Loop.Body.Substitute(own.Loop.Variable, t)));
        var inside = region
            .WithVariable(new(t, Role.Free, 1) { IsInteger = isSum && region.IsWhole(first.From) })
            .With(new Bounds(first.From, !isSum, first.To, !isSum).Contains(t));
        return !alike.IsUndefined
            && prover.Outline.Note(isSum ? "the sums are compared term by term" : "the integrals are compared by their integrands")
            && prover.Shows(inside, Comparison.Of(alike, wanted));
    }

    /// <summary>It holds at the least value of a whole variable, and no step from there lowers it.</summary>
    public bool ByInduction(Expr value) =>
        region
            .Free.Where(variable =>
                variable.IsInteger && value.DependsOn(variable.Symbol) && Terms.Polynomial(value, variable.Symbol) is null
            )
            .Any(variable =>
                prover.FormsOf(region, value, variable.Symbol).Any(form => prover.Tries(() => ByInduction(form, variable.Symbol)))
            );

    private bool ByInduction(Expr value, Symbol n)
    {
        if (new Ranges(region)[n].Lower is var low && !double.IsFinite(low))
            return false;
        Expr first = Rational.FromDouble(Math.Ceiling(low));
        var rest = region.Where(condition => !condition.DependsOn(n));
        var onward = rest.With(Comparison.Of(n, Sign.NonNegative, first));
        return prover.HasValue(onward, value)
            && prover.Outline.Note(() => $"by induction on {n.Name}, from {n.Name} = {first}")
            && prover.Outline.Aside(() => prover.Shows(rest, Comparison.Of(Aligned(prover, rest, value.Substitute(n, first)), wanted)))
            && prover.Shows(onward, Comparison.Of(Step(onward, value, n), wanted | Sign.Zero));
    }

    /// <summary>The next value less this one, or less f times this one where the step gives a product a factor f > 0.</summary>
    private Expr Step(Region onward, Expr value, Symbol n)
    {
        var factor =
            Outer(value).Where(loop => loop.DependsOn(n)).ToList() is [{ Kind: LoopKind.Product } product] && product.To == n
                ? product.Body.Substitute(product.Variable, n + 1)
                : 1;
        var isPositive =
            factor != Expr.One && prover.HasValue(onward, factor) && prover.Holds(onward, Comparison.Of(factor, Sign.Positive));
        return Aligned(prover, onward, value.Substitute(n, n + 1) - (isPositive ? factor : 1) * value);
    }

    private static IEnumerable<Loop> Outer(Expr value) => Definedness.AlwaysNeeded(value).OfType<Loop>();
}
