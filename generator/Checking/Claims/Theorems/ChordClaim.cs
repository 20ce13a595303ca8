using ImperfectEpq.Algebra;
using ImperfectEpq.Language;

namespace ImperfectEpq.Checking;

/// <summary>
/// A claim on the value between two points of the region: strict convexity, convexity in a whole variable, one valley, or their mirror
/// images.
/// </summary>
internal sealed class ChordClaim : Claim
{
    private const int MaxVariables = 6;

    private readonly ShapeAssertion _syntax;
    private readonly Expr _function;
    private readonly IReadOnlyList<Symbol> _variables;

    public ChordClaim(ShapeAssertion syntax, Setting setting, DefaultOptimum optimum)
        : base(setting, optimum, syntax.Location) =>
        (_syntax, _function, _variables) = (
            syntax,
            setting.Finite(syntax.Function),
            ClauseRules.VariablesOf(syntax, setting, setting.Finite(syntax.Function))
        );

    protected override IEnumerable<Expr> Values => [_function, .. _variables];
    protected override IEnumerable<ExpressionSyntax> Printed => [_syntax.Function];

    private bool IsQuasi => _syntax is UnimodalityAssertion;
    private bool Sags => _syntax is CurvatureAssertion { IsConvex: true } or UnimodalityAssertion { IsValley: true };

    /// <summary>The signs of the middle value less the bound that the two ends give.</summary>
    private Sign Gap => (Sags ? Sign.Negative : Sign.Positive) | (_syntax.IsStrict ? Sign.None : Sign.Zero);

    /// <summary>Whether a claim of curvature says something other than that the Hessian has a sign.</summary>
    public static bool Suits(CurvatureAssertion syntax, Setting setting, DefaultOptimum optimum) =>
        syntax.IsStrict
        || (!syntax.LooksBetweenWholeValues && IsInWholeSteps(syntax, setting.Declarations))
        || setting
            .RegionFor([], [], optimum)
            .Equations.Any(equation => ClauseRules.VariablesOf(syntax, setting.Declarations).Any(equation.DependsOn));

    public static bool IsInWholeSteps(CurvatureAssertion syntax, Declarations section) =>
        syntax.Variables is [var only]
        && section.Find(only.Name)?.Statement is DecisionSyntax { IsInteger: true } or ParameterSyntax { IsInteger: true };

    protected override ClaimResult? Decide(Region region)
    {
        if (_variables.Count > MaxVariables)
            return new(Verdict.Undecided, $"it has more than {MaxVariables} variables");
        var function = Setting.Within(Setting.WithLimits(_function, region.Facts), region.Facts);
        var (goals, shapes) = (
            IsQuasi && _variables is [var only] ? [ThreePoints(region, function, only)] : Chords(region, function),
            new Shapes(_variables, _syntax.IsStrict)
        );
        var sagging = Sags ? function : -function;
        var whole = new Region(region.Variables, Setting.RegionFor(Values, [], Optimum).Conditions);
        var result = Decide(goals, prover => IsQuasi ? shapes.IsValley(prover, whole, sagging) : shapes.IsConvex(prover, whole, sagging));
        if (result?.Verdict is Verdict.Proved or Verdict.Refuted || IsQuasi || _variables.Any(region.IsInteger))
            return result;

        // A short stretch that curves the wrong way is easier to find by the Hessian, where that looks along the region.
        var pointwise = new CurvatureClaim((CurvatureAssertion)_syntax with { IsStrict = false }, Setting, Optimum);
        if (!region.Equations.Any(equation => _variables.Any(equation.DependsOn)))
            return pointwise.Decide() is { Verdict: Verdict.Refuted } refuted ? refuted : result;
        return result is { Verdict: Verdict.Agrees } || _syntax.IsStrict ? result
            : pointwise.Decide() is { Verdict: Verdict.Proved } proved ? proved
            : Setting.Errors.HasErrors ? null
            : new(Verdict.Undecided, "no segment was found that lies in its region");
    }

    private Goal ThreePoints(Region region, Expr function, Symbol x)
    {
        var points = new Points(region, x, 3);
        var names = points.Names.Select(name => name.Name).ToList();
        return GoalOf(
            points.Region,
            points.All(function),
            points.All(Setting.Make, Setting.State(_syntax.Function)),
            $"at {names[1]} and the right the {Bound} of those at {names[0]} and {names[2]}"
        );
    }

    private string Bound =>
        !IsQuasi ? "mean"
        : Sags ? "larger"
        : "smaller";

    /// <summary>
    /// The point, with another a step to each side. A flat direction is thin, so the likely ones have goals of their own.
    /// </summary>
    private List<Goal> Chords(Region region, Expr function)
    {
        var (make, chords, steps) = (Setting.Make, region, new List<Symbol>());
        foreach (var variable in _variables.Select(region.VariableOf))
        {
            steps.Add(chords.Unused(_variables.Count == 1 ? "step" : $"step of {variable.Symbol.Name}"));
            var start =
                variable.IsInteger ? 1
                : variable.Start.IsZero ? new(1, 10)
                : variable.Start.Abs() / 10;
            chords = chords.WithVariable(new(steps[^1], Role.Free, start) { IsInteger = variable.IsInteger });
        }

        Expr Beside(Expr value, int side) =>
            value.Substitute(_variables.Zip(steps).ToDictionary(own => own.First, own => own.First + side * own.Second));
        Stated StatedBeside(int side) =>
            _variables
                .Zip(steps)
                .Aggregate(
                    Setting.State(_syntax.Function),
                    (value, own) =>
                        make.With(
                            value,
                            own.First,
                            make.Of(
                                Form.Sum,
                                make.Input(own.First.Name),
                                make.Of(Form.Product, make.Number(side), make.Input(own.Second.Name))
                            )
                        )
                );

        chords = chords.With([.. region.Conditions.SelectMany(own => new[] { Beside(own, -1), Beside(own, 1) })]);
        chords =
            steps is not [var step] ? chords.With(Comparison.Of(Sum.Of(steps.Select(own => own.Pow(2))), Sign.Positive))
            : region.IsInteger(_variables[0]) ? chords.Solve(step, 1)
            : chords.With(Comparison.Of(step, Sign.Positive));
        var goal = GoalOf(
            chords,
            [Beside(function, -1), function, Beside(function, 1)],
            [StatedBeside(-1), StatedBeside(0), StatedBeside(1)],
            $"at the point and the right the {Bound} of those a step to each side"
        );
        var slope = function.Derivative(_variables[0]);
        IEnumerable<Expr> flats =
            steps.Count == 1 || !_syntax.IsStrict ? [] : [.. steps, Sum.Of(_variables.Zip(steps, (x, own) => slope.Derivative(x) * own))];
        return [goal.On(chords), .. flats.Select(flat => goal with { Region = chords.With(Comparison.Of(flat, Sign.Zero)) })];
    }

    private Goal GoalOf(Region region, IReadOnlyList<Expr> values, IReadOnlyList<Stated> stated, string places)
    {
        var make = Setting.Make;
        var bound =
            !IsQuasi ? (values[0] + values[2]) / 2
            : Sags ? Choice.Max(values[0], values[2])
            : Choice.Min(values[0], values[2]);
        var statedBound = IsQuasi
            ? make.Of(Form.If, make.Compare(stated[0], Sags ? Sign.NonNegative : Sign.NonPositive, stated[2]), stated[0], stated[2])
            : make.Of(Form.Product, make.Number(Rational.Half), make.Of(Form.Sum, stated[0], stated[2]));
        var comparison = make.Compare(stated[1], Gap, statedBound);
        return new(region, [new(values[1], Gap, bound), new(values[0], Sign.Any, 0), new(values[2], Sign.Any, 0)])
        {
            Statement = new(Setting.StatedRegion, comparison, [comparison]),
            Meaning = $"the left side is its value {places}",
        };
    }
}
