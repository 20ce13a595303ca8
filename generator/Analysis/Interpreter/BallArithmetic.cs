using System.Diagnostics;
using ImperfectEpq.Algebra;
using ImperfectEpq.Compiler;
using ImperfectEpq.Numerics;

namespace ImperfectEpq.Analysis;

/// <summary>
/// Balls of a given precision in bits, which the inputs should have too. Integrals and roots are estimated, to many digits.
/// One instance can serve many interpreters and threads.
/// </summary>
internal class BallArithmetic(int precision) : Arithmetic<Ball>
{
    private const int MaxTerms = 100_000;
    private const int MaxEndlessTerms = 20_000;

    private readonly Lazy<BallIntegral> _integral = new(() => new(precision));

    public override Ball Pi => BallMaths.Pi(precision);
    public override Ball Infinity => Ball.Infinity;
    public override Ball Undefined => Ball.Undefined;

    protected int Precision => precision;

    public override Ball Constant(Rational value) => Ball.FromRational(value, precision);

    public override bool? Decide(Ball condition) => condition.Truth;

    public override void Execute(ReadOnlySpan<Step> steps, Ball[] registers)
    {
        foreach (ref readonly var step in steps)
        {
            Ball a = registers[step.A],
                b = Operand(registers, step.B),
                c = Operand(registers, step.C);
            registers[step.Result] = Apply(step, a, b, c)
                .EstimatedIf(a.IsEstimated || (b.IsEstimated && step.Operation != Operation.Select));
        }
    }

    public override Ball Loop(in Step step, Interpreter<Ball> body, Ball from, Ball to, Span<Ball> captured)
    {
        var estimated = from.IsEstimated || to.IsEstimated;
        if (from.IsUndefined || to.IsUndefined)
            return Ball.Undefined.EstimatedIf(estimated);
        if (from.Kind == BallKind.Unknown || to.Kind == BallKind.Unknown)
            return Ball.Unknown;

        body.SetParameters(captured);
        var result = step.Loop switch
        {
            LoopKind.Integral => Integral(step, body, from, to, captured),
            LoopKind.Sum when to is { Kind: BallKind.Infinite, Sign: > 0 } => EndlessSum(step, body, from, captured),
            LoopKind.Sum => Counted(body, from, to, 0, static (a, b) => a + b),
            LoopKind.Product => Counted(body, from, to, 1, static (a, b) => a * b),
            LoopKind.ArgMin => ArgMin(step, body, from, to, captured),
            LoopKind.Root => Root(step, body, from, to, captured),
        };
        return result.EstimatedIf(estimated);
    }

    // The body of each of these has been given the captured values.
    protected virtual Ball Integral(in Step step, Interpreter<Ball> body, Ball from, Ball to, Span<Ball> captured) =>
        _integral.Value.Integrate(body.ValueAt, from, to);

    protected virtual Ball Root(in Step step, Interpreter<Ball> body, Ball from, Ball to, Span<Ball> captured) =>
        new BallRoot(body.ValueAndSlopeAt, precision).Find(from, to, monotone: step.Index == 1);

    // Its terms fall at least geometrically in the end, so it is estimated to stop where a run of them no longer counts.
    protected virtual Ball EndlessSum(in Step step, Interpreter<Ball> body, Ball from, Span<Ball> captured)
    {
        const int run = 16;
        var (sum, largest, small) = (Constant(0), long.MinValue / 2, 0);
        for (var i = 0; i < MaxEndlessTerms && sum.IsFinite; i++)
        {
            var term = body.ValueAt(from + Constant(i));
            sum += term;
            largest = term.IsFinite && !term.IsZero ? Math.Max(largest, term.SizeBits) : largest;
            small = term.IsFinite && !term.IsZero && term.SizeBits < largest - precision ? small + 1 : 0;
            if (small == run)
                return sum.Widen(term.Scale(run)).EstimatedIf(true);
        }

        return sum.IsUndefined ? sum : Ball.Unknown;
    }

    protected virtual Ball ArgMin(in Step step, Interpreter<Ball> body, Ball from, Ball to, Span<Ball> captured) =>
        new BallMinimum(body.ValueAndSlopeAt, precision).Find(from, to);

    /// <summary>The sign of a - b, or null when it is in doubt. Equal infinities are equal.</summary>
    private static int? Order(Ball a, Ball b) => a.Kind == BallKind.Infinite && b.Kind == a.Kind ? a.Sign - b.Sign : (a - b).Sign;

    private static Ball Compare(Ball a, Ball b, Func<int, bool> holds) =>
        Ball.FromTruth(
            a.IsUndefined || b.IsUndefined ? false
            : Order(a, b) is { } order ? holds(order)
            : null
        );

    private static Ball Apply(in Step step, Ball a, Ball b, Ball c) =>
        step.Operation switch
        {
            Operation.Negate => -a,
            Operation.Add => a + b,
            Operation.Subtract => a - b,
            Operation.Multiply => a * b,
            Operation.Divide => a / b,
            Operation.MultiplyAdd => a * b + c,
            Operation.Sqrt => a.Sqrt(),
            Operation.Power => BallMaths.Pow(a, b),
            Operation.Call => step.Function!.Ball(step.Index, a, b),
            Operation.Greater => Compare(a, b, static order => order > 0),
            Operation.GreaterOrEqual => Compare(a, b, static order => order >= 0),
            Operation.Equal => Compare(a, b, static order => order == 0),
            Operation.And => Ball.FromTruth(a.Truth & b.Truth),
            Operation.Or => Ball.FromTruth(a.Truth | b.Truth),
            Operation.Not => Ball.FromTruth(!a.Truth),
            Operation.Select => a.Truth switch
            {
                true => b,
                false => c,
                null => Ball.Hull(b, c),
            },
            Operation.WhereDefined => b.Kind <= BallKind.Infinite || a.IsUndefined ? a : b,
            Operation.Input or Operation.Constant or Operation.Pi or Operation.Infinity or Operation.Undefined =>
                throw new UnreachableException(),
            Operation.Integral or Operation.Sum or Operation.Root or Operation.Product or Operation.ArgMin =>
                throw new UnreachableException(),
            Operation.Panel or Operation.Part => throw new UnreachableException(),
        };

    private Ball Counted(Interpreter<Ball> body, Ball from, Ball to, int empty, Func<Ball, Ball, Ball> join)
    {
        if ((to - from - MaxTerms).Sign is not < 0)
            return Ball.Unknown;

        // Where rounding leaves it open whether a term is the last, the result covers both.
        var total = Constant(empty);
        for (var i = 0; ; i++)
        {
            var index = from + Constant(i);
            var order = Order(index, to);
            if (order > 0)
                return total;
            if (i > MaxTerms)
                return Ball.Unknown;
            var term = body.ValueAt(index);
            total = join(total, order is null ? Ball.Hull(empty, term) : term);
        }
    }
}
