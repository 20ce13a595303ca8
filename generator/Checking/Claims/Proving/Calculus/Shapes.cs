using ImperfectEpq.Algebra;

namespace ImperfectEpq.Checking;

/// <summary>Proves a function convex, or that it has one valley, between any points of a region.</summary>
internal sealed class Shapes(IReadOnlyList<Symbol> variables, bool strictly)
{
    private const int MaxSwitches = 3;

    /// <summary>A convex region around the given one, in which the variables need not be whole.</summary>
    public static Region Hull(Prover prover, Region region, IReadOnlyList<Symbol> variables) =>
        variables is [var x]
            ? new Line(prover, region, x).Whole
            : variables.Aggregate(
                region.Where(own =>
                    !variables.Any(own.DependsOn)
                    || (own is Comparison test && !test.Signs.HasFlag(Sign.NonZero) && IsAffine(test.Value, variables))
                ),
                (part, own) => part.WithReal(own)
            );

    /// <summary>Whether a few points speak for convexity, so that a proof is worth its work.</summary>
    public static bool MayBeConvex(Region region, Expr function, IReadOnlyList<Symbol> variables) =>
        new Samples(region, function) is var samples
        && new Convexity(variables).Minors(function).All(minor => !samples.SignsOf(minor.Value).HasFlag(Sign.Negative));

    public bool IsConvex(Prover prover, Region region, Expr function)
    {
        if (AlongEquation(prover, region, function) is var (rest, part, restricted))
            return rest.IsConvex(prover, part, restricted);
        return prover.Tries(() =>
                Hull(prover, region, variables) is var hull && MayBeConvex(hull, function, variables) && ByHessian(prover, hull, function)
            ) || (variables is [var m] && region.IsInteger(m) && prover.Tries(() => BySecondDifferences(prover, region, function, m)));
    }

    public bool IsValley(Prover prover, Region region, Expr function)
    {
        var hull = Hull(prover, region, variables);
        return (variables is [var x] && new Monotony(prover).IsValley(region, function, x, strictly))
            || IsConvex(prover, hull, function)
            || Divisors(function).Any(divisor => prover.Tries(() => IsRatio(prover, hull, function, divisor)));
    }

    private static bool IsAffine(Expr value, IReadOnlyList<Symbol> variables) =>
        variables.All(x => Terms.Polynomial(value, x) is { Count: <= 2 } terms && (terms.Count == 1 || !variables.Any(terms[1].DependsOn)))
        && value.Nodes(node => variables.Any(node.DependsOn)).All(node => node is Symbol or Sum or Product);

    // Within a plane one variable follows from the others, and a function is convex there if it is so in those.
    private (Shapes Others, Region Region, Expr Function)? AlongEquation(Prover prover, Region region, Expr function)
    {
        foreach (var equation in region.Equations.Where(own => variables.Count > 1 && IsAffine(own.Value, variables)))
        {
            foreach (var x in variables.Where(equation.DependsOn))
            {
                if (
                    Terms.Linear(equation.Value, x) is not var (constant, slope)
                    || !prover.Holds(region, Comparison.Of(slope, Sign.NonZero))
                )
                    continue;
                var part = region.Without(equation).WithReal(x).Solve(x, -constant / slope);
                return (new([.. variables.Except([x])], strictly), part, part.Apply(function));
            }
        }

        return null;
    }

    /// <summary>Whether it is convex along every segment that lies in a region of real variables.</summary>
    public bool ByHessian(Prover prover, Region hull, Expr function)
    {
        var convexity = new Convexity(variables);
        return prover.Outline.Note(
                variables.Count == 1
                    ? "the second derivative has the right sign"
                    : "the principal minors of the Hessian have the right signs"
            )
            && (!strictly || IsNowhereFlat(prover, hull, function, convexity))
            && (function.LoopDepth > 0 && IsSmoothAndConvex(prover, hull, function) || convexity.IsProved(prover, hull, function));
    }

    private bool IsSmoothAndConvex(Prover prover, Region hull, Expr function) =>
        variables.Select(x => function.Derivative(x)).Append(function).All(value => prover.IsSmooth(hull, value, variables))
        && new Convexity(variables).Minors(function).All(minor => prover.Proves(hull, Comparison.Of(minor.Value, Sign.NonNegative)));

    // A convex function that is not strictly so is straight along some segment, and so along a part of that in one piece.
    private bool IsNowhereFlat(Prover prover, Region hull, Expr function, Convexity convexity)
    {
        if (variables is [var x])
        {
            return Pieces
                    .Of(prover, new(prover, hull, x), function)
                    ?.All(
                        (_, open, piece) =>
                            piece.Derivative(x) is var slope
                            && prover.IsSmooth(open, slope, x)
                            && new Monotony(prover).IsMostlyPositive(open, slope.Derivative(x), x)
                    ) == true;
        }

        var switches = convexity.Switches(function);
        return switches.Count <= MaxSwitches
            && variables.All(function.DependsOn)
            && switches.All(own => prover.HasValue(hull, own))
            && switches
                .Aggregate<Expr, IEnumerable<(Region Region, Expr Piece)>>(
                    [(hull, function)],
                    (parts, tested) =>
                        parts.SelectMany(part =>
                            new[] { Sign.Positive, Sign.Negative }.Select(side =>
                                (part.Region.With(Comparison.Of(tested, side | Sign.Zero)), part.Piece.Given(tested, side))
                            )
                        )
                )
                .All(part =>
                    variables.All(part.Piece.DependsOn)
                    && variables
                        .Select(own => part.Piece.Derivative(own))
                        .Append(part.Piece)
                        .All(value => prover.IsSmooth(part.Region, value, variables))
                    && prover.Shows(part.Region, Comparison.Of(convexity.Minors(part.Piece).Last().Value, Sign.Positive))
                );
    }

    private bool BySecondDifferences(Prover prover, Region region, Expr function, Symbol m)
    {
        Expr[] ends = [m - 1, m + 1];
        var inner = region.With(ends.SelectMany(end => region.Conditions.Select(condition => condition.Substitute(m, end))));
        var difference = Sum.Of(ends.Select(end => function.Substitute(m, end))) - 2 * function;
        return prover.Outline.Note("the second differences have the right sign")
            && prover.Proves(inner, Comparison.Of(difference, strictly ? Sign.Positive : Sign.NonNegative));
    }

    private IEnumerable<Expr> Divisors(Expr function) =>
        function
            .Nodes(node => node is not Loop)
            .OfType<Power>()
            .Where(power => power.Exponent == (Expr)(-1) && variables.Any(power.DependsOn) && IsAffine(power.Base, variables))
            .Select(power => power.Base);

    // A ratio is below c just where the numerator less c times the divisor is below zero, and that is a convex set.
    private bool IsRatio(Prover prover, Region hull, Expr function, Expr divisor) =>
        prover.Holds(hull, Comparison.Of(divisor, Sign.Positive))
        && prover.Outline.Note($"it is a function that curves the right way over the positive linear {Outline.Show(divisor, "divisor")}")
        && Sum.Of(Sum.TermsOf(function).Select(term => term * divisor)) is var numerator
        && MayBeConvex(hull, numerator, variables)
        && ByHessian(prover, hull, numerator);
}
