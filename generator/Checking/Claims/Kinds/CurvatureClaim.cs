using ImperfectEpq.Algebra;
using ImperfectEpq.Compiler;
using ImperfectEpq.Language;
using ImperfectEpq.Numerics;

namespace ImperfectEpq.Checking;

/// <summary>
/// That a function is convex or concave: it curves the right way at each point, and has no jump and no kink the wrong way.
/// </summary>
internal sealed class CurvatureClaim : Claim
{
    private const int MaxVariables = 6;
    private const int MaxTies = 4;

    private static readonly Rational ShortStep = Rational.Parse("1e-6");
    private static readonly Rational TinyStep = Rational.Parse("1e-30");

    private readonly CurvatureAssertion _syntax;
    private readonly Expr _function;
    private readonly List<Symbol> _variables;

    public CurvatureClaim(CurvatureAssertion syntax, Setting setting, DefaultOptimum optimum)
        : base(setting, optimum, syntax.Location)
    {
        (_syntax, _function) = (syntax, setting.Finite(syntax.Function));
        _variables = [.. ClauseRules.VariablesOf(syntax, setting, _function)];
    }

    protected override IEnumerable<Expr> Values => [_function];
    protected override IEnumerable<ExpressionSyntax> Printed => [_syntax.Function];

    private StatedNodes Make => Setting.Make;
    private Stated Function => Setting.State(_syntax.Function);

    /// <summary>The signs of the value less the middle of a chord.</summary>
    private Sign Sag => _syntax.IsConvex ? Sign.NonPositive : Sign.NonNegative;

    protected override ClaimResult? Decide(Region region)
    {
        region = new(
            [.. region.Variables.Select(own => _variables.Contains(own.Symbol) ? own with { IsInteger = false } : own)],
            region.Conditions
        );
        var function = Setting.WithLimits(_function, region.Facts);
        var variables = _variables.FindAll(function.DependsOn);
        if (variables.Count > MaxVariables)
            return new(Verdict.Undecided, $"it has more than {MaxVariables} variables");

        var convexity = new Convexity(variables);
        var minors = convexity.Minors(function).ToList();
        var links = minors.ConvertAll(minor => new Link(
            minor.Value,
            _syntax.IsConvex || minor.Variables.Count % 2 == 0 ? Sign.NonNegative : Sign.NonPositive,
            0
        ));

        // On a tie the second derivative is that of one branch, and says nothing of the function.
        var ties = convexity
            .Switches(function)
            .Where(tie => region.Facts.SignOf(tie).HasFlag(Sign.NonZero))
            .Select(tie => Comparison.Of(tie, Sign.NonZero));
        var whole = Setting.RegionFor(Values, [], Optimum).Conditions;
        List<Stated> stated =
        [
            .. minors.Zip(
                links,
                (minor, link) => Make.Compare(Make.Minor(Function, minor.Variables, _syntax.Location), link.Signs, Make.Number(0))
            ),
        ];
        var regular = convexity.WhereRegular(function, region.Facts);
        var pointwise = new Goal(region.With(ties.Append(regular)), [.. links, new(function, Sign.Any, 0)])
        {
            Statement = new(Setting.StatedRegion, Make.Of(Form.And, stated), stated),
        };
        var result = Decide(
            new(pointwise),
            ShortChords(),
            region,
            prover =>
                new Shapes(variables, strictly: false).ByHessian(
                    prover,
                    new(region.Variables, whole),
                    _syntax.IsConvex ? function : -function
                )
        );

        // The Hessian speaks for every direction, so a point counts only if the region has room all around it.
        var interior = Junction.And(region.Conditions.Where(own => variables.Exists(own.DependsOn)).Select(own => Opened(own, variables)));
        if (Refutation is { } onEdge && !HoldsAround(interior, onEdge))
        {
            var inside = Decide(new(pointwise with { Region = pointwise.Region.With(interior) }), ShortChords(), region, _ => false);
            result = Refutation is null ? new(Verdict.Undecided, "the Hessian has the wrong sign only where the region is thin") : inside;
        }

        if (Refutation?.Link is { } failed)
        {
            var names = minors[links.IndexOf(failed)].Variables.Select(symbol => symbol.Name).ToList();
            var what = names is [var only]
                ? $"the second derivative in {only}"
                : $"the determinant of the Hessian in {string.Join(" and ", names)}";
            return result! with { Reason = $"{what} has the wrong sign" };
        }

        if (result is null ? regular != Truth.True : result.Verdict == Verdict.Agrees && regular.LoopDepth > 0)
            result = new(Verdict.Undecided, "an integral in it may have a kink or a jump that moves");
        if (result is null && ties.Any() && !Inquiry.IsEmpty(region.With(Definedness.Needs(function))))
            result = new(Verdict.Undecided, "its region lies on a tie, where the Hessian says nothing");
        if (result is not { Verdict: Verdict.Agrees or Verdict.Undecided })
            return result;
        var chords =
            from tie in convexity.Switches(function).Take(MaxTies).Concat(FirstSteps(function, variables)).Prepend(null)
            from x in variables
            where tie?.DependsOn(x) != false
            select ByChord(region, function, x, tie);
        return chords.FirstOrDefault(own => own is not null) ?? result;
    }

    /// <summary>A condition without the ties that the variables can leave.</summary>
    private static Expr Opened(Expr condition, List<Symbol> variables) =>
        !variables.Exists(condition.DependsOn) ? condition
        : condition is Comparison test ? Comparison.Of(test.Value, test.Signs == Sign.Any ? Sign.Any : test.Signs & Sign.NonZero)
        : condition.Map(part => Opened(part, variables));

    private static bool HoldsAround(Expr condition, Refutation refutation)
    {
        const double blur = 1e-12;
        var point = refutation.Walk.Named(refutation.Reading);
        var box = point.Values.Select(value => value * new Interval(1 - blur, 1 + blur));
        return new Evaluator(point.Keys, [condition]).Run(box.ToArray())[0].Truth == true;
    }

    /// <summary>Values that are zero where a sum gains one of its first terms.</summary>
    private static IEnumerable<Expr> FirstSteps(Expr function, IEnumerable<Symbol> variables) =>
        from sum in variables.SelectMany(x => Loop.Outermost(function, x)).Distinct()
        where sum.IsCounted && !sum.To.IsInfinite
        from count in Enumerable.Range(0, MaxTies)
        select sum.To - sum.From - count;

    /// <summary>That each short chord whose ends are in the region lies on the right side.</summary>
    private Statement ShortChords()
    {
        var chords =
            from x in _variables
            let step = Make.Number(Setting.Binder.Facts.IsWhole(x) ? 1 : ShortStep)
            let inside = Make.Of(Form.And, Make.Ends(Make.Of(Form.And, Setting.StatedRegion), x, step))
            select Make.Of(Form.Or, Make.Of(Form.Not, inside), Make.Chord(Function, x, step, Sag));
        return new(Setting.StatedRegion, Make.Of(Form.And, [.. chords]), [Make.Compare(Function, Sign.Any, Make.Number(0))]);
    }

    /// <summary>
    /// A jump, a kink or a pole shows as a midpoint on the wrong side of a chord. A slight one needs a tiny chord across its tie.
    /// </summary>
    private ClaimResult? ByChord(Region region, Expr function, Symbol x, Expr? tie)
    {
        var name = Enumerable
            .Range(1, int.MaxValue)
            .Select(n => n == 1 ? "step" : $"step{n}")
            .First(own => region.Variables.All(other => other.Symbol.Name != own));
        var (step, start) = (Symbol.Of(name), region.Variables.First(variable => variable.Symbol == x).Start);
        Expr[] ends = [x - step, x + step];
        var chords = new Region(
            [
                .. region.Variables,
                new(
                    step,
                    Role.Free,
                    tie is not null ? TinyStep
                        : start.IsZero ? new(1, 10)
                        : start.Abs() / 100
                ),
            ],
            [
                .. region.Conditions,
                Comparison.Of(step, Sign.Positive),
                Comparison.Of(tie ?? Expr.Zero, Sign.Zero),
                .. ends.SelectMany(end => region.Conditions.Select(condition => condition.Substitute(x, end))),
            ]
        );
        var mean = Sum.Of(ends.Select(end => function.Substitute(x, end))) / 2;
        var stated = Make.Chord(Function, x, Make.Input(name), Sag);
        var inquiry = new Inquiry(new(chords, [new(function, Sag, mean)]) { Statement = new(Setting.StatedRegion, stated, [stated]) });
        return inquiry.Refutes()
            ? inquiry.Refutation!.Result with
            {
                Reason =
                    $"the value is {(_syntax.IsConvex ? "above" : "below")} the mean of those at {x.Name} - {name} and {x.Name} + {name}",
            }
            : null;
    }
}
