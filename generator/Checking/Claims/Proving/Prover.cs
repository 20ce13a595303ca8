using ImperfectEpq.Algebra;

namespace ImperfectEpq.Checking;

/// <summary>
/// Proves that a condition fails nowhere in a region. It splits the region until no choice or solvable equation is left, and
/// hands each case to the algebra of identities, the algebra of signs, and intervals. "No" only means "not shown".
/// </summary>
internal sealed partial class Prover(bool triesEmptiness = true)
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
    private int _thrift = 1;

    public Outline Outline { get; } = new();

    /// <summary>The parts of the region in which the proof failed, where a counterexample is likeliest.</summary>
    public IReadOnlyList<Region> OpenCases => _open;

    public IReadOnlyList<IReadOnlyDictionary<Symbol, double>> Suspects => _boxes.Suspects;
    public string Method => _boxes.WasUsed ? "by interval arithmetic" : "by exact algebra";

    public bool Proves(Region region, Expr condition) =>
        condition switch
        {
            Truth truth => truth.Value || Proves(region, 0, Sign.Positive, MaxOptionalSplits),
            Comparison comparison => Proves(region, comparison.Value, comparison.Signs, MaxOptionalSplits),
            Junction { IsAnd: true } => condition.Operands.All(part => Proves(region, part)),
            _ => condition.Operands.Any(option => Option(region.With(condition.Operands.Except([option]).Select(Junction.Not)), option)),
        };

    private bool Option(Region region, Expr option) =>
        _depth > 0 ? Tries(() => Proves(region, option)) : Outline.Attempt(() => Proves(region, option));

    private bool Proves(Region region, Expr value, Sign signs, int splits)
    {
        Work.Spend(region.Conditions.Count);
        if (region.IsPlainlyEmpty || value.IsUndefined || (value is Number number && number.Value.ToSign().Within(signs)))
            return true;
        value = _depth > 0 ? Splits.WithFewerTies(value) : value;
        if (Cases.OfChoice(region, value) is { } branches)
            return (branches.Count < 2 || Outline.Note(() => BranchStep(value))) && InEvery(branches, splits);
        if (
            value.LoopDepth > 0
            && value.Nodes().Any(IsInverse)
            && Equations.WithExactRoots(value, region.Facts) is var closed
            && closed != value
        )
            return Proves(region, closed, signs, splits);
        if (signs.HasFlag(Sign.Zero) && Work.Try(FormBudget, () => IsZeroByRecurrences(region, value), false))
            return true;
        if (
            signs == Sign.Zero
                ? Work.Try(FormBudget, () => Identities.IsZeroAsWritten(value, region.Facts), false)
                : region.Facts.SignOf(value).Within(signs)
        )
        {
            return Outline.Note(signs == Sign.Zero ? "the difference simplifies to zero" : "the sign follows from those of the terms");
        }

        if (_depth == FullDepth && Cases.WithoutTieGuards(region) is { } wider && Tries(() => Proves(wider, value, signs, splits)))
            return true;
        region = region.With(region.Conditions.Append(value).SelectMany(Definedness.Needs));
        if (region.IsPlainlyEmpty)
            return true;
        if (splits > 0 && Cases.OfConditions(region) is { } options)
            return InEvery(options, splits - (options.Count > 1 ? 1 : 0));

        var samples = new Samples(region, value);
        if (!samples.SignsOf(value).Within(signs) && (_depth == 0 || !region.Equations.Any()))
            return Fails(region);
        var prover = new SignProver(region, samples, _boxes);
        if (Attempt(() => Cases.OfEquation(region, prover)) is { } solved)
            return Outline.Note("an equation of the region is solved") && InEvery(solved, splits);
        if (_depth > 0 && !samples.SignsOf(value).Within(signs))
            return Fails(region);
        if (samples.IsEmpty && IsEmpty(region))
            return true;

        var boxesFirst = SuitsBoxes(region, value);
        if (boxesFirst && ByBoxes(region, value, signs))
            return true;
        if (splits > 0 && Attempt(() => Splits.AtHole(region, Identities.Relations(value, region).Prepend(value), prover)) is { } holes)
            return InEvery(holes, splits - 1);
        if (
            ByAlgebra(region, value, signs, prover)
            || (!boxesFirst && ByBoxes(region, value, signs))
            || ByCalculus(region, value, signs, samples)
        )
            return true;
        return splits > 0 && Attempt(() => Splits.LastResort(region, value, prover)) is { } halves
            ? InEvery(halves, splits - 1)
            : Fails(region);

        bool InEvery(IReadOnlyList<Case> cases, int left) => cases.All(part => Proves(part.Region, part.Resolve(value), signs, left));
    }

    private static bool IsZeroByRecurrences(Region region, Expr value) =>
        Recurrences.ShowZero(
            value,
            new(region.Conditions) { Whole = [.. value.Symbols.Where(region.IsInteger)] },
            new(region.Facts.SignOf)
        );

    private static bool IsInverse(Expr node) =>
        node is Call { Function: Function.LambertW or Function.LowerLambertW or Function.NormalQuantile };

    private static IReadOnlyList<Case>? Attempt(Func<IReadOnlyList<Case>?> split) => Work.Try(SignBudget, split, null);

    // A large formula with functions in it is seldom within the reach of algebra.
    private static bool SuitsBoxes(Region region, Expr value) =>
        Tidy.Size(value) > LargeFormula
        && value.Nodes().Any(node => node is Call)
        && new Ranges(region) is var ranges
        && value.Symbols.All(symbol => ranges[symbol].IsBounded);

    private static string BranchStep(Expr value) =>
        $"the cases of {Outline.Show(Definedness.AlwaysNeeded(value).OfType<Choice>().First().Condition, "a condition")} are taken apart";

    private bool ByAlgebra(Region region, Expr value, Sign signs, SignProver prover) =>
        (
            signs.HasFlag(Sign.Zero)
            && Work.Try(
                FormBudget / _thrift,
                () => prover.Samples.SignsOf(value).Within(Sign.Zero) && Identities.IsZero(value, region, prover),
                false
            )
            && Outline.Note("the difference reduces to zero by the signs and equations of the region")
        )
        || (
            signs != Sign.Zero
            && Work.Try(SignBudget / 2 / _thrift, () => prover.ShowsByExponentiating(value, signs), false)
            && Outline.Note("undoing a logarithm leaves a value of known sign")
        )
        || (
            Work.Try((signs == Sign.Zero ? SignBudget / 8 : SignBudget) / _thrift, () => prover.Shows(value, signs), false)
            && Outline.Note(() => FactorStep(value, prover))
        );

    private static string FactorStep(Expr value, SignProver prover) =>
        Work.Try(SignBudget / 8, () => prover.Factor(value), null) is { Factors.Count: > 1 } factored
            ? $"the sign is that of {Outline.Show(factored.ToExpr(), "a product")}, whose factors are bounded in turn"
            : $"the sign of {Outline.Show(value, "the difference")} follows from the bounds on its variables and functions";

    private bool ByBoxes(Region region, Expr value, Sign signs) =>
        signs != Sign.Zero
        && Work.Try(
            value.Symbols.Count > 2 ? BoxBudget / (_thrift * _thrift) : BoxBudget / _thrift,
            () =>
                _boxes.Shows(
                    region,
                    signs == Sign.NonZero ? value.Pow(2)
                        : signs.HasFlag(Sign.Positive) ? value
                        : -value,
                    strictly: !signs.HasFlag(Sign.Zero)
                ),
            false
        )
        && Outline.Note("the region is halved into boxes until interval arithmetic clears each");

    private bool Fails(Region region)
    {
        if (_open.Count < MaxOpenCases)
            _open.Add(region);
        return false;
    }

    /// <summary>Whether one condition contradicts the others. The latest are the likeliest to.</summary>
    private bool IsEmpty(Region region) =>
        triesEmptiness
        && region
            .Conditions.OfType<Comparison>()
            .Reverse()
            .Any(condition =>
            {
                // Those that need it to have a value would only bring it back.
                var rest = region.Where(other =>
                    other != condition
                    && !Definedness
                        .Needs(other)
                        .Any(need => need is Comparison own && own.Value == condition.Value && own.Signs != Sign.NonZero)
                );
                return Work.Try(
                    EmptinessBudget / _thrift,
                    () => new Prover(triesEmptiness: false).Proves(rest, condition.Value, Sign.Any & ~condition.Signs, 1),
                    false
                );
            });
}
