using ImperfectEpq.Algebra;

namespace ImperfectEpq.Compiler;

/// <summary>
/// Safeguards the values that are ordinary although their parts overflow or underflow, such as exp(a)*normcdf(-b), exp(x)/(1 + exp(x)) and
/// ln(1 + exp(x)). The careful form carries each part as a <see cref="Scaled"/>, so that the scales cancel before any is raised.
/// </summary>
internal sealed class Scaling
{
    // A second derivative cubes a divisor, and a product may have several such factors. Each is ordinary between e^-138 and e^138.
    private const int LargestExponent = 138;
    private const int LargestDeviate = 16;
    private static readonly Rational Largest = Rational.Parse("1e60");

    // The slope of e^x/(1 + e^x) is a difference of terms e^x times its size, so half of its digits are lost at this exponent.
    private const int LargestCheapExponent = 18;

    // From LargestDeviate on, the first term left out of the series for Mills's ratio is below 1e-17.
    private const int TermsOfMills = 12;

    // The ends of a loop are sampled this far inside, as they may be singular.
    private static readonly Rational Inset = Rational.Parse("1e-9");

    private readonly Extremes _extremes;
    private readonly Func<Expr, Symbol> _freeze;
    private readonly Func<Expr, Expr> _inside;
    private readonly Func<Expr, Scaled> _scaled;

    /// <param name="extremes">What can overflow or underflow.</param>
    /// <param name="freeze">Gives a symbol that has an expression's value and no derivative.</param>
    public Scaling(Extremes extremes, Func<Expr, Symbol> freeze)
    {
        (_extremes, _freeze) = (extremes, freeze);
        Apply = Rewriter.Memoize<Expr>(
            (node, apply) =>
                node is Loop ? node
                : ComesBack(node) ? Guard(node)
                : node.Map(apply)
        );
        _inside = Rewriter.Memoize<Expr>((node, _) => _extremes.Of(node) == Extreme.None ? Apply(node) : WithinGuard(node));
        _scaled = Rewriter.Memoize<Scaled>((node, _) => Scale(node));
    }

    /// <summary>The value with its safeguards. Loops are left as they are.</summary>
    public Func<Expr, Expr> Apply { get; }

    private static bool IsExponential(Expr node) => node is Call call && call.Rules.Exponential != default;

    /// <summary>Whether a node, or its derivative, can be ordinary where an operand is not.</summary>
    private bool ComesBack(Expr node) =>
        node switch
        {
            Product => node.Operands.Any(large =>
                Can(large, Extreme.Overflow) && node.Operands.Any(small => small != large && Can(small, Extreme.Underflow))
            ),
            Power { Exponent: Number { Value: { IsInteger: true } n } } power => n.Sign < 0 && Can(power.Base, Extreme.Overflow),
            Power or Call { Function: Function.Ln or Function.LogTail } => Can(node.Operands[0], Extreme.Both),
            _ => false,
        };

    private bool Can(Expr node, Extreme extreme) => (_extremes.Of(node) & extreme) != Extreme.None;

    private Expr Guard(Expr node)
    {
        var plain = WithinGuard(node);
        var parts = node is Call { Function: Function.Ln } && plain is Call ? plain.Operands[0] : plain;
        var largestExponent = plain.LoopDepth == 0 ? LargestCheapExponent : LargestExponent;
        var tests = Rewriter.Memoize<Expr>((part, ofPart) => IsOrdinary(part, ofPart, largestExponent));
        return Safeguard.Of(tests(parts), plain, parts == plain ? _scaled(parts).Value : _scaled(parts).Logarithm);
    }

    // One safeguard serves all that it scales. An exponent is not scaled, and needs its own.
    private Expr WithinGuard(Expr node) =>
        node switch
        {
            Loop => node,
            Power power => _inside(power.Base).Pow(Apply(power.Exponent)),
            _ => node.Map(IsExponential(node) ? Apply : _inside),
        };

    private Expr IsOrdinary(Expr node, Func<Expr, Expr> isOrdinary, int largestExponent)
    {
        if (_extremes.Of(node) == Extreme.None)
            return Truth.True;
        if (node is Call { Rules.Scaled: not null })
            return new Bounds(-Largest, true, Largest, true).Contains(node);
        if (IsExponential(node))
        {
            Expr largest = node is Call { Function: Function.NormalCdf } ? LargestDeviate : largestExponent;
            return Junction.And(
                Can(node, Extreme.Overflow) ? Comparison.Of(node.Operands[0], Sign.Negative, largest) : Truth.True,
                Can(node, Extreme.Underflow) ? Comparison.Of(node.Operands[0], Sign.Positive, -largest) : Truth.True
            );
        }

        // Testing the arms of a choice would run the loops of both.
        return node is Loop or Choice { LoopDepth: > 0 } ? HasOrdinarySize(node)
            : Extremes.IsHighPower(node) ? Junction.And(HasOrdinarySize(node), isOrdinary(node.Operands[0]))
            : Junction.And(node.Operands.Select(isOrdinary));

        static Expr HasOrdinarySize(Expr value) =>
            Junction.Or(new[] { value, -value }.Select(new Bounds(1 / Largest, true, Largest, true).Contains));
    }

    private Scaled Scale(Expr node) =>
        node switch
        {
            _ when _extremes.Of(node) == Extreme.None => Scaled.Plain(node),
            Sum => node
                .Operands.Select(_scaled)
                .GroupBy(term => term.Scale, (scale, terms) => new Scaled(Sum.Of(terms.Select(term => term.Mantissa)), scale))
                .Aggregate((a, b) => a + b),
            Product => node.Operands.Select(_scaled).Aggregate((a, b) => a * b),
            Power power => Extremes.IsHighPower(power)
                ? OfHighPower(_scaled(power.Base), power.Exponent)
                : _scaled(power.Base).Pow(power.Exponent),
            Call call => OfCall(call),
            Choice choice => new(
                Choice.Of(choice.Condition, _scaled(choice.Then).Mantissa, _scaled(choice.Else).Mantissa),
                choice.IsGuard
                    ? _scaled(choice.Then).Scale
                    : Choice.Of(choice.Condition, _scaled(choice.Then).Scale, _scaled(choice.Else).Scale)
            ),
            _ => OfLoop((Loop)node),
        };

    // Only a positive base has a logarithm. The others keep their power, and with it their domain.
    private static Scaled OfHighPower(Scaled @base, Expr exponent) =>
        Scaled.Where(Comparison.Of(@base.Mantissa, Sign.Positive), new(1, exponent * @base.Logarithm), @base.Pow(exponent));

    private Scaled OfCall(Call call)
    {
        var x = call.Argument;
        if (call.Function == Function.Exp)
            return new(1, x);
        if (call.Rules.Scaled?.Invoke(call.Site) is var (holds, mantissa, scale))
            return Scaled.Where(holds, new(mantissa, scale), Scaled.Plain(call));
        if (call.Function == Function.NormalCdf)
            return Scaled.Where(Comparison.Of(x + LargestDeviate, Sign.Positive), Scaled.Plain(call), FarNormalTail(x));

        // A tail that is written out cancels only while its argument is below about its order.
        var written = call.Function == Function.LogTail ? WithScaledLogarithm(call) : call.Written();
        return Scaled.Where(Comparison.Of(x, Sign.Positive, 2 * call.Order), _scaled(written), Scaled.Plain(call));
    }

    private Expr WithScaledLogarithm(Call tail) =>
        tail.Written()
            .Rewrite(
                (node, inner) =>
                    node == Call.Ln(1 + tail.Argument) ? Guard(node)
                    : node == tail.Argument ? node
                    : node.Map(inner)
            );

    // normcdf(x) = normpdf(x)/(-x) * (1 - 1/x^2*(1 - 3/x^2*(1 - ...))) far below zero
    private static Scaled FarNormalTail(Expr x)
    {
        var series = Enumerable.Range(0, TermsOfMills).Reverse().Aggregate(Expr.One, (inner, j) => 1 - (2 * j + 1) * x.Pow(-2) * inner);
        return new(-series / x * Call.NormalDensity(0), -x.Pow(2) / 2);
    }

    /// <summary>The scale of a loop is the greatest of its body's: at an end, or where that scale first turns.</summary>
    private Scaled OfLoop(Loop loop)
    {
        var (body, x) = (_scaled(loop.Body), loop.Variable);
        var step = loop.IsEndless ? Inset : Inset * (loop.To - loop.From);
        var (from, to) = (loop.From.IsInfinite ? loop.From : loop.From + step, loop.To.IsInfinite ? loop.To : loop.To - step);
        var turn = Loop.Of(LoopKind.Root, body.Scale.Derivative(x), x, from, to);
        var ends = new[] { from, to }.Where(end => !end.IsInfinite).DefaultIfEmpty(Expr.Zero);
        var atEnds = ends.Select(end => body.Scale.Substitute(x, end)).Aggregate(Greater);
        var turns = new Bounds(-Largest, true, Largest, true).Contains(turn);
        var greatest = turn.IsUndefined ? atEnds : Safeguard.Pick(turns, Greater(atEnds, body.Scale.Substitute(x, turn)), atEnds);

        // Any scale gives the same value, so its derivatives would only cancel.
        var scale = _freeze(greatest);
        return new(loop.Over(body.Mantissa * Call.Exp(body.Scale - scale)), scale);

        static Expr Greater(Expr a, Expr b) => Safeguard.Pick(Comparison.Of(b, Sign.Positive, a), b, a);
    }
}
