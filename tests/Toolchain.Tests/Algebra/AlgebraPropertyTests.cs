using CsCheck;
using ImperfectEpq.Algebra;
using ImperfectEpq.Analysis;
using ImperfectEpq.Compiler;
using ImperfectEpq.Numerics;
using static ImperfectEpq.Tests.ModelText;

namespace ImperfectEpq.Tests.Algebra;

public sealed class AlgebraPropertyTests
{
    private const int Bits = 400;

    private static readonly Symbol[] Xyz = [Symbol.Of("x"), Symbol.Of("y"), Symbol.Of("z")];
    private static readonly Gen<Expr> Formulas = Gen.Int.Select(seed => Formula(RandomModels.Formula(seed, 3, "x", "y", "z")));
    private static readonly Gen<Rational[]> Points = Gen
        .Int.Select(seed => new Random(seed))
        .Select(random => Xyz.Select(_ => Rational.FromDouble(4 * random.NextDouble() - 2)).ToArray());

    [Fact]
    public void DerivativesOfAnyOrderMatchDifferencesInHighPrecision() => Check(60, Gen.Select(Formulas, Points, Gen.Int[1, 4]), sample =>
        {
            var ((f, point, order), step) = (sample, Rational.Half.Pow(60));
            var difference = Enumerable
                .Range(0, order + 1)
                .Aggregate((Ball)0, (total, j) =>
                    total
                    + At(f, [point[0] + j * step, .. point[1..]])
                        * Ball.FromRational((-Rational.One).Pow(order - j) * Combinatorics.Binomial(order, j) / step.Pow(order), Bits)
                );
            AssertClose(difference.ToDouble(), At(f.Derivative(Xyz[0], order), point).ToDouble(), 1e-11, $"order {order} of {f}");
        });

    [Fact]
    public void PrintedTextReadsBackWithTheSameValue() => Check(150, Gen.Select(Formulas, Points), sample =>
        {
            var (f, point) = sample;
            AssertClose(At(f, point).ToDouble(), At(Formula($"{f}"), point).ToDouble(), 1e-15, $"{f}");
        });

    [Fact]
    public void TheOptimisedProgramIsThePlainExpression() => Check(100, Gen.Select(Gen.Int, Points), sample =>
        {
            var (seed, point) = sample;
            var compiled = Compile(
                $"model M\nparam x = 1\ndecide y\ndecide z\nminimize f = {RandomModels.Formula(seed, 4, "x", "y", "z")}"
            );
            var f = compiled.Model.Objective.Value;
            var (y, z) = (f.Derivative(Xyz[1]), f.Derivative(Xyz[2]));
            var plain = Run(Lowering.Plain(Xyz, [f, y, z, y.Derivative(Xyz[1]), y.Derivative(Xyz[2]), z.Derivative(Xyz[2])]), point);
            foreach (var (expected, actual) in plain.Zip(Run(compiled.Hessian, point)))
                AssertClose(expected.ToDouble(), actual.ToDouble(), 1e-15, $"{f}");
        });

    [Fact]
    public void ASignThatFollowsFromTrueFactsIsTrue() => Check(150, Gen.Select(Formulas, Formulas, Points), sample =>
        {
            var (f, g, point) = sample;
            Expr[] stated = [Xyz[0], Xyz[1] - Xyz[0], Xyz[2] + 2 * Xyz[1] - 1, g];
            var facts = new Facts(stated.Select(value => Comparison.Of(value, SignAt(value) ?? Sign.Any)));
            foreach (var node in (f * g + g).Nodes().Where(node => !node.IsCondition).Concat([Xyz[1], Xyz[2], Xyz[2] - Xyz[0], g - Xyz[0]]))
                Assert.True(SignAt(node)?.Within(facts.SignOf(node)) != false, $"{node} given {Junction.And(facts.Conditions)}");

            Sign? SignAt(Expr value) => At(value, point).Sign is { } sign ? ((Rational)sign).ToSign() : null;
        });

    [Fact]
    public void SubstitutionDoesNotCaptureARunningVariable() => Check(40, Gen.Select(Formulas, Formulas, Points), sample =>
        {
            var ((f, g, point), (x, y)) = (sample, (Xyz[0], Xyz[1]));
            var inner = Loop.Of(LoopKind.Sum, f, x, 1, 2);
            var running = inner is Loop loop ? loop.Variable : x;
            var nested = Loop.Of(LoopKind.Sum, inner.Substitute(y, g.Substitute(x, running)), running, 0, 1);
            var written = Sum.Of(
                from i in Enumerable.Range(0, 2)
                from j in Enumerable.Range(1, 2)
                select f.Substitute(x, j).Substitute(y, g.Substitute(x, i))
            );
            AssertClose(At(written, point).ToDouble(), At(nested, point).ToDouble(), 1e-15, $"{f} and {g}");
        });

    // A fixed stream, since CsCheck's own seed fixes only the first sample.
    private static void Check<T>(int count, Gen<T> samples, Action<T> check)
    {
        var stream = new PCG(1, 2013);
        for (var i = 0; i < count; i++)
            check(samples.Generate(stream, null, out _));
    }

    private static Ball At(Expr value, Rational[] point) => Run(Lowering.Plain(Xyz, [value]), point)[0];

    private static Ball[] Run(StraightLineProgram program, Rational[] point)
    {
        var outputs = new Ball[program.Outputs.Count];
        new Interpreter<Ball>(program, new BallArithmetic(Bits)).Run([.. point.Select(x => Ball.FromRational(x, Bits))], outputs);
        return outputs;
    }
}
