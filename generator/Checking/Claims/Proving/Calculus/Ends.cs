using ImperfectEpq.Algebra;

namespace ImperfectEpq.Checking;

/// <summary>
/// What a value does as its variable comes to an end of its range. Each is null unless it is known throughout the region.
/// </summary>
internal static class Ends
{
    private const long Budget = 150_000;

    extension(Prover prover)
    {
        /// <summary>The limit from inside, or 1 or -1 for an infinite one. So it has the sign of the limit.</summary>
        public Expr? LimitSign(Line line, Expr value, End end) =>
            Known(prover, line, () => Series.LimitOrSign(value, line.X, end.At, end.Inward, line.Rest.Facts));

        /// <summary>The sign, as 1, 0 or -1, at all points near enough.</summary>
        public Expr? SignNear(Line line, Expr value, End end) =>
            Known(prover, line, () => Series.SignBeside(value, line.X, end.At, end.Inward, line.Rest.Facts));
    }

    private static Expr? Known(Prover prover, Line line, Func<Derived> find)
    {
        try
        {
            return
                Work.Try<Derived?>(Budget, find, null) is { } found
                && prover.Holds(line.Rest, Junction.Not(found.Gap))
                && prover.HasValue(line.Rest, found.Value)
                ? found.Value
                : null;
        }
        catch (CalculusException)
        {
            return null;
        }
    }
}
