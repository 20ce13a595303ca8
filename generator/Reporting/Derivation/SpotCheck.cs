using ImperfectEpq.Algebra;
using ImperfectEpq.Analysis;
using ImperfectEpq.Compiler;
using ImperfectEpq.Language;
using ImperfectEpq.Numerics;

namespace ImperfectEpq.Reporting;

/// <summary>
/// Compares an objective that was built step by step with the model's own. The steps take a limit inside an expectation and
/// solve a system one statement at a time, which is right for all but contrived models; this catches those.
/// </summary>
internal static class SpotCheck
{
    private const double Tolerance = 1e-7;
    private const int Precision = 200;

    private static readonly Rational[] Shares = [new(1, 11), new(3, 7), new(8, 9)];

    public static bool DiffersFromObjective(Expr steps, Model model)
    {
        List<Symbol> inputs =
        [
            .. model.Parameters.Select(parameter => parameter.Symbol),
            .. model.Decisions.Select(decision => decision.Symbol),
        ];
        if (steps.Symbols.Except(inputs).Any())
            return true;
        var both = Lowering.Plain(inputs, [steps, model.Objective.Value]);
        var defaults = model.Parameters.ToDictionary(parameter => parameter.Symbol, parameter => parameter.Default);
        return Shares
            .Select(share =>
                Lowering
                    .Plain(
                        [],
                        [
                            .. model.Parameters.Select(parameter => parameter.Default),
                            .. model.Decisions.Select(
                                (decision, i) => Inside(decision, share * (i + 1) / model.Decisions.Count).Substitute(defaults)
                            ),
                        ]
                    )
                    .Evaluate()
            )
            .Any(point =>
                both.Evaluate(point) is [var a, var b] && Math.Abs(a - b) > Tolerance * Math.Abs(b) && IsMoreThanRounding(both, point)
            );
    }

    private static Expr Inside(Decision decision, Rational share) =>
        decision.Range switch
        {
            { IsAll: true } => decision.IsInteger ? 1 : share,
            { Lower.IsInfinite: true } range => range.Upper - (decision.IsInteger ? 1 : share),
            var range when decision.IsInteger => range.Lower + 1,
            var range => range.Lower + share * (range.Upper.IsInfinite ? 1 : range.Upper - range.Lower),
        };

    private static bool IsMoreThanRounding(StraightLineProgram both, double[] point)
    {
        var values = new Ball[2];
        new Interpreter<Ball>(both, new BallArithmetic(Precision)).Run([.. point.Select(x => Ball.FromDouble(x, Precision))], values);
        return (values[0] - values[1]).Sign is 1 or -1 && Math.Abs((values[0] / values[1]).ToDouble() - 1) > Tolerance;
    }
}
