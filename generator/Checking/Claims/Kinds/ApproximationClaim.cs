using ImperfectEpq.Algebra;
using ImperfectEpq.Language;

namespace ImperfectEpq.Checking;

/// <summary>That a/b tends to 1: from each side and in each branch, the two series start with the same term.</summary>
internal sealed class ApproximationClaim(ApproximationAssertion syntax, Setting setting, DefaultOptimum optimum)
    : Claim(setting, optimum, syntax.Location)
{
    private const int MaxCases = 128;
    private const int OrdersSought = 4;

    private const long OrderBudget = 1_000_000;
    private const long SeriesBudget = 3_000_000;
    private const long CaseBudget = 200_000;
    private const long ZeroCaseBudget = 100_000;
    private static readonly Rational TinyStep = Rational.Parse("1e-20");

    private readonly Symbol _x = Symbol.Of(syntax.Variable.Name);
    private readonly Expr _left = setting.Number(syntax.Left);
    private readonly Expr _right = setting.Number(syntax.Right);
    private readonly Expr _point = setting.Number(syntax.Limit);
    private int _cases;

    protected override IEnumerable<Expr> Values => [_left, _right, _point];
    protected override IEnumerable<ExpressionSyntax> Printed => [syntax.Left, syntax.Right];

    protected override ClaimResult? Decide(Region region)
    {
        if (_left.IsInfinite || _right.IsInfinite)
            return null;
        if (!Setting.CanVary(_x, Values) || Moves(_point))
        {
            Setting.Errors.Add(ClaimErrors.NotAVariable.At(syntax.Variable.Location, _x.Name));
            return null;
        }

        // A definition that stands as a variable keeps the sign that its formula has.
        if (Setting.ValueOfHeld(_x) is not (Symbol or Number) and var formula)
            region = region.With(Comparison.Of(_x, region.Facts.SignOf(formula)));
        int[] sides =
            _point == Constant.Infinity ? [-1]
            : _point.IsInfinite ? [1]
            : [1, -1];
        var result = Weakest(sides.SelectMany(side => InCases(region, _left, _right, _point, side)));
        return result is null ? null : result with { ErrorAtOptimum = ErrorAtOptimum() };
    }

    private static ClaimResult? Weakest(IEnumerable<ClaimResult> cases)
    {
        var results = new List<ClaimResult>();
        foreach (var result in cases)
        {
            if (result.Verdict == Verdict.Refuted)
                return result;
            results.Add(result);
        }

        return results.MaxBy(result => (result.Verdict, result.Reason.Length)) is { } weakest
            ? weakest with
            {
                ErrorOrder = results.Min(result => result.ErrorOrder),
            }
            : null;
    }

    /// <summary>The verdict in each branch, and for each sign that the series depend on.</summary>
    private IEnumerable<ClaimResult> InCases(Region region, Expr left, Expr right, Expr point, int side) =>
        Branches(region, left, right, point)
            .TakeWhile(_ => _cases <= MaxCases)
            .SelectMany(branch =>
            {
                if (++_cases > MaxCases)
                    return [new(Verdict.Undecided, $"it has more than {MaxCases} cases")];
                try
                {
                    return FromSide(branch.Region, branch.Left, branch.Right, branch.Point, side) is { } result ? [result] : [];
                }
                catch (OpenSignException open)
                {
                    return open
                        .Cases.Select(signs => branch.Region.With(Comparison.Of(open.Value, signs)))
                        .Where(part => !Inquiry.IsEmpty(part))
                        .SelectMany(part => InCases(part, branch.Left, branch.Right, branch.Point, side));
                }
            });

    private bool Moves(Expr value) => value.DependsOn(_x);

    private IEnumerable<(Region Region, Expr Left, Expr Right, Expr Point)> Branches(Region region, Expr left, Expr right, Expr point)
    {
        if (region.IsPlainlyEmpty || left.IsUndefined || right.IsUndefined)
            return [];
        var cases =
            Cases.OfChoice(region, left, Moves)
            ?? Cases.OfChoice(region, right, Moves)
            ?? (region.Conditions.Any(condition => condition is Junction) ? Cases.OfConditions(region, Moves) : null)
            ?? (
                region.Equations.Any()
                    ? Work.Try(CaseBudget, () => Cases.OfEquation(region, new(region, new(region, 0), new()), _x), null)
                    : null
            );
        return cases is null
            ? [(region, left, right, point)]
            : cases.SelectMany(part => Branches(part.Region, part.Resolve(left), part.Resolve(right), part.Resolve(point)));
    }

    /// <summary>Null when the region does not reach the point from this side.</summary>
    private ClaimResult? FromSide(Region region, Expr left, Expr right, Expr point, int side)
    {
        var rest = new Region(
            [.. region.Free.Where(variable => variable.Symbol != _x)],
            region.Conditions.Where(condition => !Moves(condition))
        );
        var expansion = new Expansion(_x, point, side, rest);
        var moving = region.Conditions.Where(Moves).OrderBy(Tidy.Size).ToList();
        var outer = rest;
        for (var i = 0; i < moving.Count && !outer.IsPlainlyEmpty; i++)
            outer = outer.With(expansion.InTheLimit(moving[i], isEnough: false));
        if (outer.IsPlainlyEmpty || Inquiry.IsEmpty(outer))
            return null;

        var inner = rest.With(moving.Select(condition => expansion.InTheLimit(condition, isEnough: true)));
        var statement = StatementFrom(side);
        var found =
            BySeries(expansion, inner, outer, left, right, statement)
            ?? BySeries(expansion, inner, outer, left / right, 1, statement)
            ?? BySeries(expansion.InHalfPowers, inner, outer, left, right, statement);
        if (found is not var (result, lead))
            return ByNumbers(expansion, inner, left, right);
        if (result.Verdict == Verdict.Refuted)
            return result with { Counterexample = WithSolved(result.Counterexample, region) };
        if (
            result.Verdict != Verdict.Proved
            || Work.Try(CaseBudget, () => new Prover().Proves(outer, Comparison.Of(lead, Sign.NonZero)), false)
        )
            return result;

        // Where a plain factor of the leading term is zero, later terms decide. Longer sums may cancel by chance, and are left out.
        var zeros = Product
            .FactorsOf(lead)
            .Select(factor => Power.Split(factor).Base)
            .Where(factor =>
                Sum.TermsOf(factor) is { Count: <= 2 } terms && terms.All(term => Product.Split(term).Factors is Symbol or Number)
            )
            .Where(factor => outer.Facts.SignOf(factor).HasFlag(Sign.Zero))
            .Select(factor => region.With(Comparison.Of(factor, Sign.Zero)));
        return zeros
                .Select(part => Work.Try(ZeroCaseBudget, () => Weakest(InCases(part, left, right, point, side)), null))
                .FirstOrDefault(later => later?.Verdict == Verdict.Refuted)
            ?? result with
            {
                Reason = $"{result.Reason}, wherever the leading term is not zero",
            };
    }

    private Statement StatementFrom(int side)
    {
        var (make, point) = (Setting.Make, Setting.State(syntax.Limit));
        Stated Near(Stated formula, Stated step) =>
            make.With(
                formula,
                _x,
                point.Form == Form.Infinity
                    ? make.Of(Form.Product, make.Number(-side), make.Of(Form.Reciprocal, step))
                    : make.Of(Form.Sum, point, make.Of(Form.Product, make.Number(side), step))
            );
        var step = make.Input(Statement.Step);
        var alike = make.AreAlike(Near(Setting.State(syntax.Left), step), Near(Setting.State(syntax.Right), step));
        return new([.. Setting.StatedRegion.Select(condition => Near(condition, make.Number(TinyStep)))], alike, [])
        {
            Digits = StatedForms.DigitsOfLimit,
        };
    }

    /// <summary>The verdict wherever the right side's leading term is not zero, and that term; null when no series is found.</summary>
    private (ClaimResult Result, Expr Lead)? BySeries(
        Expansion expansion,
        Region inner,
        Region outer,
        Expr left,
        Expr right,
        Statement statement
    )
    {
        if (
            Attempt(SeriesBudget, () => expansion.Leading(right)) is not var (power, lead)
            || Attempt(SeriesBudget, () => expansion.Terms(left, power)) is not { } terms
        )
            return null;
        var nonZero = Comparison.Of(lead, Sign.NonZero);
        var goal = new Goal(
            inner.With(nonZero),
            [
                .. terms.Where(term => term.Power < power).Select(term => new Link(term.Coefficient, Sign.Zero, 0)),
                new(Sum.Of(terms.Where(term => term.Power == power).Select(term => term.Coefficient)), Sign.Zero, lead),
            ]
        )
        {
            Statement = statement,
        };
        var result = Decide(new(goal), statement, goal.Region, prover => prover.Proves(outer.With(nonZero), goal.Condition));
        return result?.Verdict switch
        {
            null => null,
            Verdict.Refuted => (result with { Reason = $"the leading terms in {_x.Name} differ" }, lead),
            Verdict.Undecided => (result, lead),
            _ => (result with { ErrorOrder = ErrorOrder(), Reason = result.Verdict == Verdict.Proved ? "by series" : result.Reason }, lead),
        };

        int? ErrorOrder()
        {
            try
            {
                return expansion.InSteps(Attempt(OrderBudget, () => expansion.Leading(left - right, power + OrdersSought))?.Power - power);
            }
            catch (OpenSignException)
            {
                return null;
            }
        }
    }

    /// <summary>Numbers can support a limit, but no finite step refutes one.</summary>
    private ClaimResult ByNumbers(Expansion expansion, Region inner, Expr left, Expr right)
    {
        const int points = 12;
        const double small = 0.05;
        var walks = Slices.Of(inner).Select(slice => new Walk(new(slice, Truth.True, []))).Where(walk => walk.Home is not null);
        var errors = walks
            .SelectMany(walk =>
                walk.Wander(points).Prepend(walk.Home!).Select(reading => Errors(expansion, left, right, walk.Named(reading)))
            )
            .Where(own => own.All(double.IsFinite))
            .ToList();
        return errors.Count > 0 && errors.TrueForAll(own => own[1] < small && own[1] <= own[0] / 1.5)
            ? new(Verdict.Agrees, $"the error falls at each point tried; the sides have no power series in {_x.Name}")
            : new(Verdict.Undecided, $"the sides have no power series in {_x.Name}, and their ratio does not seem to tend to 1");
    }

    /// <summary>The size of left/right - 1 at a small step and at a far smaller one.</summary>
    private static double[] Errors(Expansion expansion, Expr left, Expr right, IReadOnlyDictionary<Symbol, double> point)
    {
        var step = Symbol.Of("$size");
        var error = expansion.At(left, step) / expansion.At(right, step) - 1;
        var evaluator = new Evaluator([step, .. point.Keys], [error]);
        var bits = error.LoopDepth > 0 ? Precisions.Usual : 4 * Precisions.Usual;
        string[] sizes = error.LoopDepth > 0 ? ["1e-8", "1e-12"] : ["1e-15", "1e-45"];
        return
        [
            .. sizes.Select(size =>
                evaluator.Run([Rational.Parse(size), .. point.Values.Select(Decimals.Exact)], bits)[0] is var value
                && value is { IsFinite: true, Sign: null }
                    ? 0
                    : Math.Abs(value.ToDouble())
            ),
        ];
    }

    private static IReadOnlyList<Coordinate> WithSolved(IReadOnlyList<Coordinate> coordinates, Region region)
    {
        var point = coordinates.ToDictionary(coordinate => Symbol.Of(coordinate.Name), coordinate => coordinate.Value);
        var solved = region
            .Solved.Select(own => (own.Symbol.Name, Value: Evaluator.At(own.Value, point)))
            .Where(own => coordinates.Count > 0 && double.IsFinite(own.Value));
        return
        [
            .. coordinates,
            .. solved.Select(own => new Coordinate(own.Name, own.Value, TextPrinter.Print(Decimals.Exact(own.Value)), false)),
        ];
    }

    private static T? Attempt<T>(long budget, Func<T?> expand)
    {
        try
        {
            return Work.Try(budget, expand, default);
        }
        catch (CalculusException)
        {
            return default;
        }
    }

    private double? ErrorAtOptimum()
    {
        var point = Setting.UsualValues(Optimum).Where(own => double.IsFinite(own.Value)).ToDictionary();
        var error = _right / _left - 1;
        if (
            !Optimum.Exists
            || !error.Symbols.All(symbol => point.ContainsKey(symbol) && Setting.RoleOf(symbol) != Role.Free)
            || Evaluator.At(Setting.When, point) != 1
        )
            return null;
        var size = new Evaluator(point.Keys, [error]).Run(point.Values.Select(Decimals.Exact), Precisions.Usual)[0];
        return size.IsFinite
            ? size.Sign is null
                ? 0
                : size.ToDouble()
            : null;
    }
}
