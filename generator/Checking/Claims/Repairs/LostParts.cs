using ImperfectEpq.Algebra;
using ImperfectEpq.Language;

namespace ImperfectEpq.Checking;

/// <summary>
/// Solves an equation by algebra for a lost factor or term that is too long to guess. Adding the difference would mend any claim, so only
/// what looks like one part of a formula is offered: a factor that is one sum, or a term such as <c>c*k*(T - M)</c>.
/// </summary>
/// <param name="setting">The claim's setting.</param>
/// <param name="other">The side that is not edited.</param>
internal sealed class LostParts(Setting setting, ExpressionSyntax other)
{
    private const int MostNames = 9;
    private const long PlaceBudget = 20_000;

    private static readonly Symbol Hole = Symbol.Of("$" + Edit.Hole);

    /// <summary>The changes of a side, shortest first.</summary>
    public IEnumerable<Change> Of(Target target) =>
        from open in target.Edits() is var edits ? edits.LostFactors().Concat(edits.LostTerms()) : []
        let filling = Work.Try(PlaceBudget, () => Filling(open), null)
        where filling is not null
        orderby filling.Length
        let edit = open.Filled(filling)
        let formula = Target.Parse(edit.Text)
        where formula is not null
        select new Change(target, formula, edit.Description);

    private static int NamesIn(Expr value) => value is Symbol ? 1 : value.Operands.Sum(NamesIn);

    private static bool IsPairOfNames(Expr sum) =>
        sum.Operands.Count == 2 && sum.Operands.All(term => Product.Split(term) is ({ } number, Symbol) && number.Abs().IsOne);

    /// <summary>The sum, or its opposite if most of its terms are negative.</summary>
    private static IEnumerable<Expr> Upright(Expr factor) => factor is Sum && Balance(factor) < 0 ? [-1, -factor] : [factor];

    private static int Balance(Expr sum) => sum.Operands.Sum(term => Product.Split(term).Coefficient.Sign);

    private string? Filling(Edit open)
    {
        if (Solved(open) is not { } part)
            return null;
        var all = Product.FactorsOf(part).SelectMany(Upright).ToLookup(factor => factor is Number);
        var number = all[true].Aggregate(Rational.One, (product, factor) => product * ((Number)factor).Value);
        var factors = all[false].Select(Power.Split).ToList();
        var sums = factors.FindAll(factor => factor.Base is Sum);
        if (
            number.Sign < 0
            && sums is [{ Exponent: Number { Value.IsOne: true } } only]
            && (open.Gap == Gap.Factor || Balance(only.Base) == 0)
        )
            (number, factors[factors.IndexOf(only)]) = (-number, (-only.Base, only.Exponent));
        var isOnePart =
            open.Gap == Gap.Term
                ? sums.Count < factors.Count && sums.TrueForAll(sum => IsPairOfNames(sum.Base))
                : sums is [{ Exponent: Number { Value.IsOne: true } }];
        if (!isOnePart || factors.Exists(factor => factor.Exponent is not Number { Value.AsInt: not null }))
            return null;
        var texts = factors
            .OrderBy(factor => factor.Base is Sum)
            .Select(factor =>
                (
                    factor.Base is Sum ? $"({TextPrinter.Print(factor.Base)})" : TextPrinter.Print(factor.Base),
                    (int)((Number)factor.Exponent).Value.AsInt!
                )
            )
            .ToList();
        return open.Gap == Gap.Term ? Fitting.AsTerm(number, texts) : Fitting.AsFactors(number, texts);
    }

    /// <summary>What the hole must be, in factors; null unless that is short and plain.</summary>
    private Expr? Solved(Edit open)
    {
        if (Target.Parse(open.Text) is not { } formula)
            return null;
        var (gap, errors) = setting.Errors.Trial(() =>
            setting.Number(formula, new(Edit.Hole, Hole, setting.Locals)) - setting.Number(other)
        );
        if (errors.Count > 0 || Terms.Linear(gap, Hole) is not var (rest, slope))
            return null;
        var part = Factoring.Of(-rest / slope, new());
        return part.Nodes().All(node => node is Sum or Product or Power or Number or Symbol) && !part.IsZero && NamesIn(part) <= MostNames
            ? part
            : null;
    }
}
