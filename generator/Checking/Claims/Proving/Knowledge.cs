using ImperfectEpq.Algebra;

namespace ImperfectEpq.Checking;

/// <summary>That a polynomial is positive, or at least zero.</summary>
internal sealed record Inequality(Polynomial Value, bool IsStrict);

/// <summary>A region's conditions, as the signs of polynomials.</summary>
internal sealed class Knowledge
{
    private readonly Dictionary<Polynomial, Sign> _signs = [];
    private readonly List<Inequality> _inequalities = [];

    public IReadOnlyList<Inequality> Inequalities => _inequalities;

    public Sign SignOf(Polynomial value) => _signs.GetValueOrDefault(value, Sign.Any);

    public void Add(Polynomial value, Sign signs)
    {
        signs &= SignOf(value);
        if (signs == Sign.None)
            return;
        foreach (var (side, own) in new[] { (value, signs), (value.Negated(), signs.Mirrored()) })
        {
            _signs[side] = own;
            _inequalities.RemoveAll(earlier => earlier.Value.Equals(side));
            if (!own.HasFlag(Sign.Negative))
                _inequalities.Add(new(side, own == Sign.Positive));
        }
    }
}
