using ImperfectEpq.Algebra;

namespace ImperfectEpq.Checking;

/// <summary>A value along a line, as the formulas that it has between the points at which its conditions change.</summary>
internal sealed class Pieces
{
    private const int MostSwitches = 4;

    private readonly Prover _prover;
    private readonly Line _line;
    private readonly Expr _value;

    // Each rises strictly along the line, and so is zero at one point at most. The value tests it, or its negative.
    private readonly List<(Expr Rising, Expr Tested)> _switches;

    private Pieces(Prover prover, Line line, Expr value, List<(Expr, Expr)> switches) =>
        (_prover, _line, _value, _switches) = (prover, line, value, switches);

    public int Count => 1 << _switches.Count;

    /// <summary>Null unless each piece is continuous up to its ends and smooth between them.</summary>
    public static Pieces? Of(Prover prover, Line line, Expr value)
    {
        var x = line.X;
        var switches = new List<(Expr, Expr)>();
        foreach (var tested in new Convexity([x]).Switches(value))
        {
            if (
                switches.Count == MostSwitches
                || !IsRegular(prover, line, line.Whole, line.Interior, tested)
                || !prover.HasValue(line.Whole, tested)
            )
                return null;
            if (
                new[] { tested, -tested }.FirstOrDefault(own =>
                    prover.Holds(line.Interior, Comparison.Of(own.Derivative(x), Sign.Positive))
                )
                is not { } rising
            )
                return null;
            switches.Add((rising, tested));
        }

        var pieces = new Pieces(prover, line, value, switches);
        return pieces.All(
            (closed, open, piece) => IsRegular(prover, line, closed, open, piece) && (switches.Count == 0 || prover.HasValue(closed, piece))
        )
            ? pieces
            : null;
    }

    /// <summary>Whether something holds of each piece, given its part of the line with its ends and without them.</summary>
    public bool All(Func<Region, Region, Expr, bool> holds) =>
        Parts().All(part => holds(part.Closed, _line.Interior.With(Placed(part.Sides, Sign.Positive)), part.Piece));

    /// <summary>Whether every jump from left to right has one of some signs, with the value at the jump between its two sides.</summary>
    public bool Jump(Sign signs) =>
        Parts()
            .All(part =>
                _switches
                    .Select((own, i) => (Tie: part.Closed.With(Comparison.Of(own.Rising, Sign.Zero)), IsPast: IsPast(part.Sides, i)))
                    .All(edge =>
                        _prover.HasValue(edge.Tie, _value)
                        && _prover.Outline.Aside(() =>
                            _prover.Shows(edge.Tie, Comparison.Of(part.Piece, edge.IsPast ? signs : signs.Mirrored(), _value))
                        )
                    )
            );

    private static bool IsRegular(Prover prover, Line line, Region closed, Region open, Expr value) =>
        prover.IsSmooth(open, value, line.X) && prover.IsContinuous(closed, value, line.X) && !value.IsUndefined;

    private static bool IsPast(int sides, int i) => (sides >> i & 1) == 1;

    private IEnumerable<(int Sides, Region Closed, Expr Piece)> Parts() =>
        from sides in Enumerable.Range(0, Count)
        let closed = _line.Whole.With(Placed(sides, Sign.NonNegative))
        where Count == 1 || !_prover.Holds(closed, Truth.False)
        select (
            sides,
            closed,
            _switches
                .Select((own, i) => (own.Tested, Signs: IsPast(sides, i) == (own.Rising == own.Tested) ? Sign.Positive : Sign.Negative))
                .Aggregate(_value, (piece, own) => piece.Given(own.Tested, own.Signs))
        );

    private IEnumerable<Expr> Placed(int sides, Sign past) =>
        _switches.Select((own, i) => Comparison.Of(own.Rising, IsPast(sides, i) ? past : past.Mirrored()));
}
