using ImperfectEpq.Algebra;
using ImperfectEpq.Numerics;

namespace ImperfectEpq.Checking;

/// <summary>A box around a region, from its linear conditions.</summary>
internal sealed class Ranges
{
    private const int Rounds = 3;

    private readonly Dictionary<Expr, Interval> _ranges = [];

    public Ranges(Region region)
    {
        var linear = region
            .Conditions.OfType<Comparison>()
            .Where(condition => condition.Signs != Sign.NonZero)
            .Select(condition => (condition.Signs, Terms: Sum.TermsOf(condition.Value).Select(Product.Split).ToList()))
            .Where(condition => condition.Terms.All(term => term.Factors is Symbol or Number))
            .Select(condition =>
                (condition.Signs, Terms: condition.Terms.ConvertAll(term => (Interval.FromRational(term.Coefficient), term.Factors)))
            )
            .ToList();
        for (var round = 0; round < Rounds; round++)
            linear.ForEach(condition => Narrow(condition.Signs, condition.Terms));
    }

    public Interval this[Expr symbol] => symbol == Expr.One ? 1 : _ranges.GetValueOrDefault(symbol, Interval.Whole);

    private void Narrow(Sign signs, List<(Interval Coefficient, Expr Symbol)> terms)
    {
        var total = new Interval(
            signs.HasFlag(Sign.Negative) ? double.NegativeInfinity : 0,
            signs.HasFlag(Sign.Positive) ? double.PositiveInfinity : 0
        );
        foreach (var (coefficient, symbol) in terms.Where(term => term.Symbol is Symbol))
        {
            var rest = terms
                .Where(term => term.Symbol != symbol)
                .Aggregate(total, (left, term) => left - term.Coefficient * this[term.Symbol]);
            if (Interval.Intersect(this[symbol], rest / coefficient) is { IsUndefined: false } narrowed)
                _ranges[symbol] = new(narrowed.Lower, narrowed.Upper);
        }
    }
}
