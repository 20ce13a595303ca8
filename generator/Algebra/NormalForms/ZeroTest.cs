namespace ImperfectEpq.Algebra;

/// <summary>Tells, within a small budget, that an expression is zero wherever it is defined. "No" only means "not shown".</summary>
internal sealed class ZeroTest(Facts facts)
{
    private const long Budget = 200_000;

    private readonly NormalForm _form = new(facts.SignOf);

    public bool IsZero(Expr value) =>
        value.IsZero
        || (value is not (Number or Symbol or Constant) && !Probe.ShowsNonzero(value) && Work.Try(Budget, () => InEveryCase(value), false));

    private bool InEveryCase(Expr value)
    {
        var comparison = value.Nodes(node => node is not Loop).OfType<Comparison>().FirstOrDefault();
        if (comparison is null)
            return _form.Simplify(value).IsZero || Recurrences.ShowZero(value, facts, _form);
        return new[] { Sign.Positive, Sign.Negative, Sign.Zero }
            .Select(sign => value.Given(comparison.Value, sign))
            .Distinct()
            .All(branch => branch.IsUndefined || InEveryCase(branch));
    }
}
