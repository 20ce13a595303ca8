using ImperfectEpq.Algebra;
using ImperfectEpq.Language;

namespace ImperfectEpq.Checking;

/// <summary>That a point is feasible, and that no feasible point is better. The decisions that it leaves out are held.</summary>
internal sealed class OptimumClaim : Claim
{
    private readonly OptimumAssertion _syntax;
    private readonly Dictionary<Symbol, Expr> _point = [];
    private readonly Stated _stated;
    private readonly Expr _objective;

    public OptimumClaim(OptimumAssertion syntax, Setting setting, DefaultOptimum optimum)
        : base(setting, optimum, syntax.Location)
    {
        (_syntax, _stated) = (syntax, Problem.ObjectiveOf(setting, syntax.Location));
        _objective = setting.Binder.Derive(_stated);
        ClauseRules.CheckPoint(syntax.Point, setting);
        foreach (var (name, value) in syntax.Point)
            _point[Symbol.Of(name.Name)] = setting.Finite(value);

        // One value may be written in terms of another.
        for (var round = 1; round < _point.Count; round++)
            _point = _point.ToDictionary(own => own.Key, own => own.Value.Substitute(_point));
        foreach (var name in syntax.Point.Select(own => own.Name).Where(name => _point.Keys.Any(_point[Symbol.Of(name.Name)].DependsOn)))
            setting.Errors.Add(ClaimErrors.CircularPoint.At(name.Location, name.Name));
    }

    protected override IEnumerable<Expr> Values => _point.Values.Append(_objective);
    protected override IEnumerable<ExpressionSyntax> Printed =>
        _syntax.Point.Select(own => own.Value).Where(value => !_point.Keys.Any(Setting.Number(value).DependsOn));

    protected override ClaimResult? Decide(Region region)
    {
        if (_point.Values.Any(value => value.IsUndefined))
            return null;
        region = region.With(_point.Values.SelectMany(Definedness.Needs));
        var problem = Problem.Of(Setting, region, _objective, [.. _point.Keys]);

        // Held decisions take only values that some feasible point has.
        var isHeld = Problem.DecisionsOf(Setting).Except(_point.Keys).Any(held => problem.Constraints.Any(own => own.DependsOn(held)));
        var parameters = isHeld
            ? region
            : new([.. region.Variables.Where(own => !_point.ContainsKey(own.Symbol))], problem.Given.Conditions);
        List<Goal> feasible =
        [
            .. problem.Constraints.Select(limit => Meets(parameters, limit)),
            .. _point.Keys.Where(region.IsInteger).SelectMany(x => IsWhole(parameters, x)),
        ];
        var best = IsBest(problem);

        // Nothing speaks for a point at which a part of the model has no value.
        var parts = problem.Constraints.Append(problem.Cost).Select(own => Definedness.PartsOf(own).Substitute(_point));
        List<Link> needs = [.. parts.Where(own => own is not (Number or Constant)).Select(own => new Link(own, Sign.Any, 0))];
        if (best.Sides.Any(side => side.IsUndefined))
            feasible.Add(new(parameters, Truth.False, [.. Exists]) { Meaning = "the objective has no value at the point" });
        return Decide(
            [.. feasible.Append(best).Select(goal => goal with { Links = [.. goal.Links, .. needs] })],
            prover =>
                prover.Outline.Aside(() => feasible.TrueForAll(goal => IsShown(prover, goal)))
                && prover.Outline.Note("the point is feasible")
                && problem.IsBest(prover, region, _point)
        );
    }

    // A constraint with no value at the point is not met there.
    private bool IsShown(Prover prover, Goal goal) =>
        prover.HasValue(goal.Region, goal.Condition, beside: Sum.Of(_point.Values.Select(value => value.Pow(2))))
        && prover.Proves(goal.Region, goal.Condition);

    private Goal Meets(Region parameters, Expr limit) =>
        new(
            parameters,
            limit.Substitute(_point),
            [.. MeritFunction.Comparisons(limit).Select(own => new Link(own.Value.Substitute(_point), own.Signs, 0)).Concat(Exists)]
        )
        {
            Meaning = $"the point is not feasible, as it breaks {Outline.Show(limit, "a constraint")}",
        };

    private IEnumerable<Link> Exists => _point.Values.Select(value => new Link(value, Sign.Any, 0));

    private IEnumerable<Goal> IsWhole(Region parameters, Symbol x) =>
        parameters.IsWhole(_point[x])
            ? []
            :
            [
                new(parameters, [new(_point[x], Sign.Zero, Call.Floor(_point[x]))])
                {
                    Meaning = $"the point is not feasible, as {x.Name} is not whole there",
                },
            ];

    private Goal IsBest(Problem problem)
    {
        var (make, isMaximised) = (Setting.Make, Setting.Declarations.Objective!.Maximize);
        var (objective, signs) = isMaximised ? (-problem.Cost, Sign.NonPositive) : (problem.Cost, Sign.NonNegative);
        var there = Enumerable
            .Repeat(_syntax.Point, _point.Count)
            .Aggregate(
                _stated,
                (value, point) =>
                    make.Of(
                        Form.Substitution,
                        null,
                        [value, .. point.Select(own => Setting.State(own.Value))],
                        [.. point.Select(own => make.Input(own.Name.Name))]
                    )
            );
        var stated = make.Compare(_stated, signs, there);
        return new(problem.Region, [new(objective, signs, objective.Substitute(_point)), .. Exists])
        {
            Statement = new(Setting.StatedRegion, stated, [stated]),
            Meaning = "the decisions shown do better: the left side is the objective there, and the right at the claimed point",
        };
    }
}
