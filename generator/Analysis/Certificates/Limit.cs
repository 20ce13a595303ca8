using ImperfectEpq.Algebra;
using ImperfectEpq.Compiler;
using ImperfectEpq.Numerics;

namespace ImperfectEpq.Analysis;

/// <summary>That a row, a constraint or a switch, has one of some signs.</summary>
internal readonly record struct Limit(int Row, Sign Signs)
{
    /// <summary>
    /// The limits of each regime, or null for one that contradicts a constraint. That takes algebra: however small a box across the
    /// edge is, intervals cannot tell that no point in it has both x > c and x &lt;= c.
    /// </summary>
    public static Limit[]?[] OfRegimes(CompiledModel compiled, IReadOnlyCollection<int> relaxed)
    {
        var constraints = compiled.Model.Constraints;
        Sign[] required = [.. constraints.Select((constraint, i) => relaxed.Contains(i) ? Sign.Any : constraint.Signs)];
        return
        [
            .. compiled.Regimes.All.Select(regime =>
                IsContradicted(regime)
                    ? null
                    : required
                        .Concat(regime)
                        .Select((signs, i) => new Limit(1 + i, signs))
                        .Where(limit => limit.Signs != Sign.Any)
                        .ToArray()
            ),
        ];

        bool IsContradicted(IReadOnlyList<Sign> regime)
        {
            var facts = new Facts(compiled.Regimes.WrittenSwitches.Zip(regime, Comparison.Of));
            return regime.Count > 0
                && constraints.Where((constraint, i) => (facts.SignOf(compiled.Stable(constraint.Value)) & required[i]) == Sign.None).Any();
        }
    }

    public bool MayHold(Interval value) => (SignsOf(value) & Signs) != Sign.None;

    public bool Holds(Interval value) => !value.MayBeUndefined && SignsOf(value).Within(Signs);

    /// <summary>The nearest weight with which the row adds nothing positive to the cost wherever the limit holds.</summary>
    public double Clip(double weight) =>
        (Signs & Sign.NonZero) switch
        {
            Sign.Positive => Math.Min(weight, 0),
            Sign.Negative => Math.Max(weight, 0),
            _ => weight,
        };

    /// <summary>Whether the limit goes on holding when its row changes by some amount in an interval.</summary>
    public bool Survives(Interval change) => !change.IsUndefined && SignsOf(change).Within(Signs | Sign.Zero);

    private static Sign SignsOf(Interval value) =>
        (value.Lower < 0 ? Sign.Negative : 0) | (value.Contains(0) ? Sign.Zero : 0) | (value.Upper > 0 ? Sign.Positive : 0);
}
