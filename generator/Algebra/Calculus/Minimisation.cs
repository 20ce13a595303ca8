namespace ImperfectEpq.Algebra;

/// <summary>
/// Where a function is least on a range. The range is parted at the function's kinks, jumps and the edges of its domain, so that the
/// answer follows whichever of them it lies on. A smooth piece whose slope turns only once is settled by the slope at its ends, and any
/// other by a search.
/// </summary>
internal sealed class Minimisation(Symbol x)
{
    // Each part multiplies the regimes of a leader's problem.
    private const int MostInflections = 2;
    private const int MostCases = 2;

    private static readonly Best None = new(Constant.Undefined, Constant.Undefined);

    /// <summary>The smallest of the best points in a closed range, undefined if there is none. The facts say nothing of x.</summary>
    public static Expr ArgMin(Expr body, Symbol x, Expr from, Expr to, Facts facts) =>
        facts.Branch(
            Comparison.Of(to, Sign.NonNegative, from),
            there => new Minimisation(x).Of(new(body, new(from, from.IsInfinite, to, to.IsInfinite), []), there).At,
            _ => Constant.Undefined
        );

    private static Best Branch(Facts facts, Expr condition, Func<Facts, Best> then, Func<Facts, Best> otherwise) =>
        facts.Decide(condition) switch
        {
            Truth truth => truth.Value ? then(facts) : otherwise(facts),
            var open => Choose(open, then(facts.With(open)), otherwise(facts.With(Junction.Not(open)))),
        };

    private static Best Choose(Expr condition, Best then, Best otherwise) =>
        new(Choice.Of(condition, then.At, otherwise.At), Choice.Of(condition, then.Value, otherwise.Value));

    private static Best Better(Best left, Best right, Facts facts) =>
        Choose(facts.Decide(Comparison.Of(left.Value, Sign.NonPositive, right.Value)), left, right);

    private Best Of(Piece piece, Facts facts)
    {
        if (piece.Range.Lower == piece.Range.Upper)
            return At(piece, piece.Range.Lower, isReached: !piece.Range.LowerOpen && !piece.Range.UpperOpen);
        var edges = Junction.Conjuncts(new Domain(facts.With(piece.Range.Contains(x))).Of(piece.Body));
        var test = edges
            .Concat(piece.Body.Nodes(node => node is not Loop && node.DependsOn(x)))
            .OfType<Comparison>()
            .Where(own => own.Signs != Sign.Any && own.DependsOn(x) && !own.Value.HasBranches && !piece.Tried.Contains(own.Value))
            .Select(own => own.Value)
            .FirstOrDefault();
        return test is null ? Smooth(piece, facts) : ByDirection(piece with { Tried = [.. piece.Tried, test] }, test, facts);
    }

    private bool IsSmooth(Expr value, Facts inside) =>
        Kinks.First(value, x) is null
        && Domain.IsBounded(value, x, inside)
        && !Domain.Steps(value, x).Any()
        && !value.Nodes(node => node.DependsOn(x)).Any(node => node is Loop { Kind: not LoopKind.Integral });

    private Facts Inside(Piece piece, Facts facts) =>
        facts.With([(piece.Range with { LowerOpen = true, UpperOpen = true }).Contains(x), .. piece.Known]);

    // A test that is not monotone is parted by its slope first. Failing that it stays in the body, and no answer may lie on it.
    private Best ByDirection(Piece piece, Expr test, Facts facts)
    {
        var (slope, inside) = (test.Derivative(x), Inside(piece, facts));
        return !IsSmooth(test, inside) ? Of(piece, facts)
            : inside.SignOf(slope) is (Sign.Positive or Sign.Negative) and var direction ? Parted(piece, test, direction, facts)
            : slope.DependsOn(x)
                ? TurnsOnce() ? ByDirection(piece with { Tried = [.. piece.Tried.Except([test]), slope] }, slope, facts)
                    : Of(piece, facts)
            : Branch(
                facts,
                Comparison.Of(slope, Sign.Positive),
                rises => Parted(piece, test, Sign.Positive, rises),
                rest => Branch(rest, Comparison.Of(slope, Sign.Negative), falls => Parted(piece, test, Sign.Negative, falls), Level)
            );

        bool TurnsOnce() =>
            !piece.Tried.Contains(slope)
            && (Terms.Linear(slope, x) is not null || inside.SignOf(slope.Derivative(x)) is Sign.Positive or Sign.Negative);

        Best Level(Facts there) =>
            Branch(
                there,
                Comparison.Of(test.Substitute(x, 0), Sign.Positive),
                above => Of(Given(piece, test, Sign.Positive, above), above),
                rest =>
                    Branch(
                        rest,
                        Comparison.Of(test.Substitute(x, 0), Sign.Negative),
                        below => Of(Given(piece, test, Sign.Negative, below), below),
                        zero => Of(Given(piece, test, Sign.Zero, zero), zero)
                    )
            );
    }

    private static Piece Given(Piece piece, Expr test, Sign sign, Facts facts) =>
        piece with
        {
            Body = new Domain(facts).Given(piece.Body, test, sign),
            Known = [.. piece.Known, Comparison.Of(test, sign)],
        };

    /// <summary>The best of the parts before, at and after the zero of a test that takes the given sign after it.</summary>
    private Best Parted(Piece piece, Expr test, Sign later, Facts facts)
    {
        var (range, rising) = (piece.Range, later == Sign.Positive ? test : -test);
        if ((IsPositive(rising, range.Lower, facts), IsPositive(-rising, range.Lower, facts)) is not ({ } startsAfter, { } startsBefore))
            return Of(piece, facts);
        if (
            (IsPositive(rising, range.Upper, facts, isUpper: true), IsPositive(-rising, range.Upper, facts, isUpper: true))
            is not
            ({ } endsAfter, { } endsBefore)
        )
            return Of(piece, facts);

        var turn = Zero(test, piece, facts);
        var (before, on, after) = (
            Given(piece, test, later.Mirrored(), facts),
            Given(piece, test, Sign.Zero, facts),
            Given(piece, test, later, facts)
        );
        var (closesBefore, closesAfter) = (Joins(before), Joins(after));
        return Branch(
            facts,
            closesAfter ? Junction.Not(startsBefore) : startsAfter,
            there => Of(after, there),
            rest => Branch(rest, closesBefore ? Junction.Not(endsAfter) : endsBefore, there => Of(before, there), Both)
        );

        Best Both(Facts there) =>
            closesBefore || closesAfter
                ? BestOf(there, true, true)
                : Branch(
                    there,
                    startsBefore,
                    left => Branch(left, endsAfter, f => BestOf(f, true, true), f => BestOf(f, true, false)),
                    rest => Branch(rest, endsAfter, f => BestOf(f, false, true), f => BestOf(f, false, false))
                );

        Best BestOf(Facts there, bool hasBefore, bool hasAfter)
        {
            var ordered = there.With((range with { LowerOpen = false, UpperOpen = false }).Contains(turn));
            Piece?[] parts =
            [
                hasBefore ? before with { Range = range with { Upper = turn, UpperOpen = !closesBefore } } : null,
                closesBefore || closesAfter ? null : on with { Range = new(turn, false, turn, false) },
                hasAfter ? after with { Range = range with { Lower = turn, LowerOpen = !closesAfter } } : null,
            ];
            return parts
                .OfType<Piece>()
                .Where(part => !part.Body.IsUndefined)
                .Select(part => Of(part, ordered))
                .DefaultIfEmpty(None)
                .Aggregate((left, right) => Better(left, right, ordered));
        }

        // Whether a side's formula also holds on the turn, as it does for min, max and abs.
        bool Joins(Piece side) =>
            !side.Body.IsUndefined
            && !on.Body.IsUndefined
            && (
                side.Body == on.Body
                || new ZeroTest(facts).IsZero((side.Body - on.Body).Substitute(x, turn))
                || piece
                    .Body.Nodes()
                    .OfType<Choice>()
                    .Where(choice => choice.Condition.Nodes().Any(node => node is Comparison own && own.Value == test))
                    .All(OwnDerivative.IsContinuous)
            );
    }

    private Best Smooth(Piece piece, Facts facts)
    {
        var (body, range, inside) = (piece.Body, piece.Range, Inside(piece, facts));
        if (body.IsUndefined)
            return None;
        if (!IsSmooth(body, inside))
            return Search(piece);
        var test = FixedTest(piece);
        if (test is not null)
            return Branch(
                facts,
                test,
                there => Of(Side(test.Signs, there), there),
                there => Of(Side(Sign.Any & ~test.Signs, there), there)
            );
        var (first, last) = (At(piece, range.Lower, !range.LowerOpen), At(piece, range.Upper, !range.UpperOpen));
        var slope = body.Derivative(x);
        if (SignOf(slope) is (Sign.Negative or Sign.Positive or Sign.NonNegative or Sign.Zero) and var direction)
            return direction == Sign.Negative ? last : first;

        var curvature = slope.Derivative(x);
        var bend = SignOf(curvature);
        var hasEnds = !first.Value.IsUndefined && !last.Value.IsUndefined;
        if (bend is Sign.Negative or Sign.NonPositive && hasEnds)
            return Better(first, last, facts);
        var isConvex = bend.Within(Sign.NonNegative);
        if (!isConvex && Isolation.Candidates(slope, x, inside) is not { Count: 1 })
        {
            // Parted where its bend turns, a piece has a comparison for each jump of its best point.
            var mayPart = hasEnds && !piece.Tried.Contains(curvature) && piece.Known.Count < MostInflections;
            return mayPart ? ByDirection(piece with { Tried = [.. piece.Tried, curvature] }, curvature, facts) : Search(piece);
        }

        if (
            IsPositive(-slope, range.Lower, facts) is not { } startsFalling
            || IsPositive(slope, range.Upper, facts, isUpper: true) is not { } endsRising
            || IsPositive(-slope, range.Upper, facts, isUpper: true) is not { } endsFalling
        )
        {
            return Search(piece);
        }

        return Branch(
            facts,
            startsFalling,
            falls => Branch(falls, endsRising, there => At(piece, Zero(slope, piece, there), isReached: true), _ => last),
            rest => isConvex ? first : Branch(rest, endsFalling, there => hasEnds ? Better(first, last, there) : Search(piece), _ => first)
        );

        Sign SignOf(Expr value) => inside.SignOf(value) & inside.SignOf(Terms.Of(value, x).ToExpr());

        Piece Side(Sign signs, Facts there) =>
            piece with
            {
                Body = new Domain(there).Given(body, test.Value, signs),
                Cases = piece.Cases + 1,
            };
    }

    /// <summary>A condition that is free of x and chooses between formulas in x, whose shapes show only one at a time.</summary>
    private Comparison? FixedTest(Piece piece) =>
        piece
            .Body.Nodes(node => node is not Loop && node.DependsOn(x))
            .OfType<Choice>()
            .Where(choice => !choice.IsGuard && piece.Cases < MostCases)
            .Select(choice => choice.Condition)
            .OfType<Comparison>()
            .FirstOrDefault(test => test.Signs != Sign.Any);

    // The loop runs between numbers, so that it needs no rule for an end that moves.
    private Best Search(Piece piece)
    {
        // A search goes by slopes, so it cannot tell where a level starts.
        if (Domain.Steps(piece.Body, x).Any())
            throw new CalculusException(CalculusFault.UnknownKink, "the best point may lie on a step of a floor or a ceiling");
        var (from, to) = (piece.Range.Lower, piece.Range.Upper);
        var (origin, unit) = from.IsInfinite ? (to.IsInfinite ? 0 : to, 1) : (from, to.IsInfinite ? 1 : to - from);
        var range = piece.Range with
        {
            Lower = from.IsInfinite ? from : 0,
            Upper =
                to.IsInfinite ? to
                : from.IsInfinite ? 0
                : 1,
        };
        var share = Loop.Of(LoopKind.ArgMin, piece.Body.Substitute(x, origin + unit * x), x, range.Lower, range.Upper);
        var isReached = Junction.And(
            range.LowerOpen ? Comparison.Of(share, Sign.Positive, range.Lower) : Truth.True,
            range.UpperOpen ? Comparison.Of(share, Sign.Negative, range.Upper) : Truth.True
        );
        return new(Choice.Guard(isReached, origin + unit * share), piece.Body.Substitute(x, origin + unit * share));
    }

    private Best At(Piece piece, Expr point, bool isReached) =>
        point.IsInfinite ? None : new(isReached ? point : Constant.Undefined, piece.Body.Substitute(x, point));

    private Expr Zero(Expr value, Piece piece, Facts facts) =>
        Isolation.Candidates(value, x, Inside(piece, facts)) is [var single]
            ? single
            : Loop.Of(LoopKind.Root, value, x, piece.Range.Lower, piece.Range.Upper);

    /// <summary>That a value is positive at an end, or just inside if it has none there; null when that cannot be said.</summary>
    private Expr? IsPositive(Expr value, Expr end, Facts facts, bool isUpper = false)
    {
        try
        {
            return Kinks.IsPositiveAt(end, isUpper ? Sign.Negative : Sign.Positive, value, x, facts);
        }
        catch (CalculusException)
        {
            return null;
        }
    }

    /// <summary>The lowest value, and the first point that has it. A value that is only approached has no point.</summary>
    private sealed record Best(Expr At, Expr Value);

    /// <summary>A function on a range, and the tests that have parted that range already.</summary>
    private sealed record Piece(Expr Body, Bounds Range, IReadOnlyList<Expr> Tried)
    {
        /// <summary>The signs that those tests have inside.</summary>
        public IReadOnlyList<Expr> Known { get; init; } = [];

        /// <summary>How many conditions that are free of x it has been split on.</summary>
        public int Cases { get; init; }
    }
}
