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
            new[] { value, WithUpperTails(value) }
                .Distinct()
                .Select(form => Known(prover, line, () => Series.LimitOrSign(form, line.X, end.At, end.Inward, line.Rest.Facts)))
                .FirstOrDefault(limit => limit is not null);

        /// <summary>The sign, as 1, 0 or -1, at all points near enough.</summary>
        public Expr? SignNear(Line line, Expr value, End end) =>
            Known(prover, line, () => Series.SignBeside(value, line.X, end.At, end.Inward, line.Rest.Facts));
    }

    // How fast 1 - normcdf(z) vanishes shows only when it is written as normcdf(-z).
    private static Expr WithUpperTails(Expr value) => Identities.Mirrored(value, _ => true);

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
