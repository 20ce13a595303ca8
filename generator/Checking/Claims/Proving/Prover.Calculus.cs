using ImperfectEpq.Algebra;

namespace ImperfectEpq.Checking;

// The methods that go beyond algebra. Each reduces a claim to simpler ones, which may use such methods in turn, to a limited depth.
internal sealed partial class Prover
{
    private const int FullDepth = 5;
    private const long SideBudget = 120_000;

    // What one attempt may take, by the depth that is left.
    private static readonly long[] AttemptBudgets = [300_000, 400_000, 700_000, 1_200_000, 2_500_000, 5_000_000];

    private readonly Dictionary<(Region, Expr), bool> _held = [];
    private int _depth;

    /// <summary>Where a variable is expected to make a value least.</summary>
    public IReadOnlyDictionary<Symbol, Expr> Hints { get; set; } = new Dictionary<Symbol, Expr>();

    /// <summary>
    /// A prover that also uses calculus and induction. It has many small things to prove, so it gives algebra less work on each.
    /// </summary>
    public static Prover WithCalculus() => new() { _depth = FullDepth, _thrift = 4 };

    /// <summary>A side condition, by algebra alone and with little work.</summary>
    public bool Holds(Region region, Expr condition)
    {
        if (region.Facts.Decide(condition) == Truth.True)
            return true;
        if (!_held.TryGetValue((region, condition), out var holds))
            _held[(region, condition)] = holds = Work.Try(SideBudget, () => Outline.Aside(() => AtDepth(0, region, condition)), false);
        return holds;
    }

    /// <summary>A step of a longer proof.</summary>
    public bool Shows(Region region, Expr condition) => Tries(() => AtDepth(_depth - 1, region, condition));

    /// <summary>One of several ways to a proof, which must leave work for the others.</summary>
    public bool Tries(Func<bool> proof) => Work.Try(AttemptBudgets[_depth], () => Outline.Attempt(proof), false);

    public SignProver SignsIn(Region region, Expr value) => new(region, new(region, value), _boxes);

    private bool AtDepth(int depth, Region region, Expr condition)
    {
        var before = _depth;
        try
        {
            _depth = Math.Max(depth, 0);
            return Proves(region, condition);
        }
        finally
        {
            _depth = before;
        }
    }

    private bool ByCalculus(Region region, Expr value, Sign signs, Samples samples)
    {
        if (_depth == 0)
            return false;
        if (signs == Sign.NonZero)
            signs = samples.SignsOf(value).HasFlag(Sign.Negative) ? Sign.Negative : Sign.Positive;
        if (signs.HasFlag(Sign.Negative))
            (value, signs) = (-value, signs.Mirrored());

        if (
            value.LoopDepth > 0
            && Work.Try(SideBudget, () => new KnownLoops(this, region).Opened(value), value) is var opened
            && opened != value
        )
        {
            if (Tries(() => Outline.Note("a sum or an integral is put in a known form") && Shows(region, Comparison.Of(opened, signs))))
                return true;
        }

        if (Accumulations.Aligned(this, region, value) is var aligned && aligned != value)
            return Outline.Attempt(() =>
                Outline.Note("the sums are brought to one range") && Proves(region, Comparison.Of(aligned, signs))
            );
        if (
            InEvery(
                () => Unknowns.OfRoot(region, value) is var (part, _, _) ? [part] : null,
                "the root is taken as any solution of its equation"
            )
        )
            return true;
        if (
            region.Conditions.Count(HasRadical) is > 0 and var radicals
            && WithPlainConditions(region, value) is var plain
            && plain.Conditions.Count(HasRadical) < radicals
        )
            return Proves(plain, Comparison.Of(value, signs));
        if (this.Core(region, value) is var core && core.Symbols.Count < value.Symbols.Count)
            return Proves(region, Comparison.Of(core, signs));
        var sums = new Accumulations(this, region, signs);
        var split = Splits.AtZero(
            region,
            value,
            there => signs == Sign.Positive && (there.IsUndefined || new ZeroTest(region.Facts).IsZero(there))
        );

        // A sum can be too long to sample in a region that has points.
        return split is not null
            ? InEvery(() => split, "the end of a range is taken apart")
            : InEvery(() => Unknowns.OfStep(this, region, value), "a rounded number is taken as a whole one beside it")
                || InEvery(() => Unknowns.OfEquation(this, region, _ => true), "an equation of the region is solved")
                || InEvery(() => Unknowns.OfWholeOrder(region, value), "two whole numbers are equal, or differ by at least 1")
                || (
                    samples.IsEmpty
                        ? (value.LoopDepth > 0 && sums.ByInduction(value)) || IsEmptyByCalculus(region)
                        : Tries(() => sums.TermByTerm(value))
                            || sums.ByInduction(value)
                            || new Extremes(this, region, samples, signs).Show(value)
                )
                || (_depth == FullDepth && InEvery(() => Splits.AtZero(region, value, _ => true), "the end of a range is taken apart"));

        // These make the region simpler, and so cost no depth.
        bool InEvery(Func<IReadOnlyList<Case>?> split, string step) =>
            Tries(() =>
                split() is { } cases
                && Outline.Note(step)
                && cases.All(part => Proves(part.Region, Comparison.Of(part.Resolve(value), signs)))
            );
    }

    private static bool HasRadical(Expr condition) =>
        condition.Nodes(node => node is not Loop).Any(node => node is Power { Exponent: Number { Value.IsInteger: false } });

    // In one form, two conditions that meet only at their edge become an equation.
    private Region WithPlainConditions(Region region, Expr value)
    {
        var plain = region
            .Conditions.Where(own => own.Symbols.Count > 1 && own.LoopDepth == 0)
            .Aggregate(region, (rest, own) => rest.Without(own) is var others ? others.With(this.Plainer(others, own)) : rest);
        return plain.With(plain.Conditions.Append(value).SelectMany(Definedness.Needs));
    }

    private bool IsEmptyByCalculus(Region region)
    {
        const int mostConditions = 2;
        return triesEmptiness
            && region
                .Conditions.OfType<Comparison>()
                .Where(condition => condition.Signs != Sign.Any)
                .OrderByDescending(Tidy.Size)
                .Take(mostConditions)
                .Any(condition => Outline.Aside(() => Shows(region.Without(condition), Junction.Not(condition))));
    }
}
