using ImperfectEpq.Algebra;

namespace ImperfectEpq.Checking;

/// <summary>
/// Proves that a condition fails nowhere in a region. It splits the region until no choice or solvable equation is left, and
/// hands each case to the algebra of identities, the algebra of signs, and intervals. "No" only means "not shown".
/// </summary>
internal sealed class Prover(bool triesEmptiness = true)
{
    private const long FormBudget = 1_000_000;
    private const long SignBudget = 400_000;
    private const long BoxBudget = 2_000_000;
    private const long EmptinessBudget = 100_000;
    private const int MaxOptionalSplits = 6;
    private const int MaxOpenCases = 3;
    private const int LargeFormula = 40;

    private readonly BoxSearch _boxes = new();
    private readonly List<Region> _open = [];

    /// <summary>The parts of the region in which the proof failed, where a counterexample is likeliest.</summary>
    public IReadOnlyList<Region> OpenCases => _open;

    public IReadOnlyList<IReadOnlyDictionary<Symbol, double>> Suspects => _boxes.Suspects;
    public string Method => _boxes.WasUsed ? "by interval arithmetic" : "by exact algebra";

    public bool Proves(Region region, Expr condition) => condition switch
    {
        Truth truth => truth.Value || Proves(region, 0, Sign.Positive, MaxOptionalSplits),
        Comparison comparison => Proves(region, comparison.Value, comparison.Signs, MaxOptionalSplits),
        Junction { IsAnd: true } => condition.Operands.All(part => Proves(region, part)),
        _ => condition.Operands.Any(option => Proves(region.With(condition.Operands.Except([option]).Select(Junction.Not)), option)),
    };

    private bool Proves(Region region, Expr value, Sign signs, int splits)
    {
        Work.Spend(region.Conditions.Count);
        if (region.IsPlainlyEmpty || value.IsUndefined || (value is Number number && number.Value.ToSign().Within(signs)))
            return true;
        if (Cases.OfChoice(region, value) is { } branches)
            return InEvery(branches, splits);
        if (signs == Sign.Zero
            ? Work.Try(FormBudget, () => Identities.IsZeroAsWritten(value, region.Facts), false)
            : region.Facts.SignOf(value).Within(signs))
        {
            return true;
        }

        region = region.With(region.Conditions.Append(value).SelectMany(Definedness.Needs));
        if (region.IsPlainlyEmpty)
            return true;
        if (splits > 0 && Cases.OfConditions(region) is { } options)
            return InEvery(options, splits - (options.Count > 1 ? 1 : 0));

        var samples = new Samples(region, value);
        if (samples.SignsOf(value).Within(signs))
        {
            var prover = new SignProver(region, samples, _boxes);
            if (Work.Try(SignBudget, () => Cases.OfEquation(region, () => prover), null) is { } solved)
                return InEvery(solved, splits);
            if ((samples.IsEmpty && IsEmpty(region)) || Directly(region, value, signs, prover))
                return true;
            if (splits > 0 && Work.Try(SignBudget, () => Splits.Of(region, value, prover), null) is { } halves)
                return InEvery(halves, splits - 1);
        }

        if (_open.Count < MaxOpenCases)
            _open.Add(region);
        return false;

        bool InEvery(IReadOnlyList<Case> cases, int left) => cases.All(part => Proves(part.Region, part.Resolve(value), signs, left));
    }

    private bool Directly(Region region, Expr value, Sign signs, SignProver prover)
    {
        if (signs.HasFlag(Sign.Zero) && Work.Try(FormBudget, () => prover.Samples.SignsOf(value).Within(Sign.Zero) && Identities.IsZero(value, region, prover), false))
            return true;

        var above = signs == Sign.NonZero ? value.Pow(2) : signs.HasFlag(Sign.Positive) ? value : -value;
        bool ByAlgebra() => Work.Try(SignBudget, () => prover.Shows(value, signs), false);
        bool ByBoxes() => signs != Sign.Zero && Work.Try(BoxBudget, () => _boxes.Shows(region, above, strictly: !signs.HasFlag(Sign.Zero)), false);

        // A large formula with functions in it is seldom within the reach of algebra.
        var ranges = new Ranges(region);
        var suitsBoxes = Tidy.Size(value) > LargeFormula && value.Nodes().Any(node => node is Call) && value.Symbols.All(symbol => ranges[symbol].IsBounded);
        return suitsBoxes ? ByBoxes() || ByAlgebra() : ByAlgebra() || ByBoxes();
    }

    /// <summary>Whether one condition contradicts the others. The latest are the likeliest to.</summary>
    private bool IsEmpty(Region region) => triesEmptiness && region.Conditions.OfType<Comparison>().Reverse().Any(condition =>
    {
        var other = new Prover(triesEmptiness: false);
        return Work.Try(EmptinessBudget, () => other.Proves(region.Without(condition), condition.Value, Sign.Any & ~condition.Signs, 1), false);
    });
}
