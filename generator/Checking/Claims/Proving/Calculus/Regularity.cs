using ImperfectEpq.Algebra;

namespace ImperfectEpq.Checking;

/// <summary>
/// Shows that a value exists, is continuous or is smooth throughout a region. Other proofs are silent where a value is missing, so
/// every argument that passes between two points starts here.
/// </summary>
internal static class Regularity
{
    extension(Prover prover)
    {
        /// <param name="region">Where the value is to exist. The roots that its conditions need are known to.</param>
        /// <param name="value">A number or a condition.</param>
        /// <param name="beside">Something that is known to have a value.</param>
        public bool HasValue(Region region, Expr value, Expr? beside = null) =>
            new Inspection(prover, [], [])
            {
                Known = value.LoopDepth == 0 ? [] : [.. region.Conditions.Append(beside ?? 0).SelectMany(Definedness.AlwaysNeeded)],
            }.Passes(region, value);

        /// <summary>Whether it is continuous in x, given that its parts which are free of x have values.</summary>
        public bool IsContinuous(Region region, Expr value, Symbol x) => new Inspection(prover, [x], []).Passes(region, value);

        /// <summary>Whether it has continuous derivatives all around each point, given the same.</summary>
        public bool IsSmooth(Region region, Expr value, params IReadOnlyList<Symbol> variables) =>
            new Inspection(prover, [.. variables], [.. variables]).Passes(region, value);
    }

    /// <param name="Prover">It proves what each node needs.</param>
    /// <param name="Moving">The value must be continuous in these.</param>
    /// <param name="Smooth">And differentiable in these of them.</param>
    private sealed record Inspection(Prover Prover, HashSet<Symbol> Moving, HashSet<Symbol> Smooth)
    {
        /// <summary>Set when every node is in question, and then the nodes that are not.</summary>
        public HashSet<Expr>? Known { get; init; }

        public bool Passes(Region region, Expr value) =>
            Rewriter.Memoize<bool>(
                (node, passes) =>
                    (!node.DependsOnAny(Moving) && Known?.Contains(node) != false)
                    || node switch
                    {
                        Constant => !node.IsUndefined,
                        Choice choice => passes(choice.Condition) && OfChoice(region, choice),
                        Loop loop => passes(loop.From) && passes(loop.To) && OfLoop(region, loop),
                        _ => node.Operands.All(passes) && Needs(node).Any(need => Prover.Holds(region, need)),
                    }
            )(value);

        /// <summary>Conditions of which any one is enough.</summary>
        private Expr[] Needs(Expr node) =>
            node switch
            {
                Power { Exponent: Number { Value.IsInteger: false } } root when root.DependsOnAny(Smooth) => [IsPositive(root.Base)],
                Power { Exponent: Number n } power => [Definedness.OfPower(power.Base, n.Value)],
                Power power when power.DependsOnAny(Smooth) => [IsPositive(power.Base)],
                Power power =>
                [
                    IsPositive(power.Base),
                    Junction.And(Comparison.Of(power.Base, Sign.NonNegative), IsPositive(power.Exponent)),
                ],
                Call { IsStep: true } step => [Truth.Of(!step.DependsOnAny(Moving))],
                Call call when !call.DependsOnAny(Smooth) && !call.Parameter.DependsOnAny(Moving) && call.DependsOnAny(Moving) =>
                [
                    call.Rules.ContinuousWhere(call.Site),
                ],
                Call call when call.DependsOnAny(Moving) => [call.Rules.AnalyticWhere(call.Site)],
                Call call => [Junction.And(call.Rules.InRange(call.Site), call.Rules.Unbroken(call.Site))],
                _ => [Truth.True],
            };

        private static Expr IsPositive(Expr value) => Comparison.Of(value, Sign.Positive);

        private bool OfChoice(Region region, Choice choice)
        {
            if (!choice.Condition.DependsOnAny(Moving))
            {
                return Arm(choice.Condition, choice.Then) && Arm(Junction.Not(choice.Condition), choice.Else);

                bool Arm(Expr condition, Expr arm) =>
                    arm.IsUndefined && Known is not null
                        ? Prover.Holds(region, Junction.Not(condition))
                        : Passes(region.With(condition), arm);
            }

            return choice.IsGuard
                && Junction.Conjuncts(choice.Condition).All(need => Prover.Holds(region, need.DependsOnAny(Smooth) ? Opened(need) : need))
                && Passes(region, choice.Then);

            static Expr Opened(Expr need) =>
                need is not Comparison test ? Truth.False
                : test.Signs == Sign.Any ? Truth.True
                : Comparison.Of(test.Value, test.Signs & Sign.NonZero);
        }

        // A continuous body has an integral over a finite range, and its derivatives may be taken under the sign.
        private bool OfLoop(Region region, Loop loop)
        {
            var (isIntegral, isEndless) = (loop.Kind == LoopKind.Integral, loop.IsEndless);
            var t = region.Unused("t", loop);
            var body = loop.Body.Substitute(loop.Variable, t);
            if (isEndless && (Known is not null || body.DependsOnAny(Moving)))
                return false;
            if (!isIntegral && (!loop.IsCounted || loop.From.DependsOnAny(Moving) || loop.To.DependsOnAny(Moving)))
                return false;
            var inside = region.WithVariable(new(t, Role.Free, 1));
            Bounds[] ranges = [new(loop.From, false, loop.To, false), new(loop.To, false, loop.From, false)];
            var rises = !isIntegral || Prover.Holds(region, Comparison.Of(loop.To, Sign.NonNegative, loop.From));
            var within = this with { Moving = [.. Moving, t] };
            return ranges.Take(rises ? 1 : 2).All(range => within.Passes(inside.With(range.Contains(t)), body));
        }
    }
}
