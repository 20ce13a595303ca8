using ImperfectEpq.Algebra;
using ImperfectEpq.Compiler;
using ImperfectEpq.Language;

namespace ImperfectEpq.Checking;

/// <summary>Shows by how much a refuted identity fails.</summary>
internal static class Differences
{
    private const int MaxLength = 100;
    private const long Budget = 150_000;

    /// <summary>The factored difference, in the branch that the counterexample takes; null unless it is short.</summary>
    /// <param name="setting">The claim's setting.</param>
    /// <param name="refutation">The counterexample.</param>
    /// <param name="printed">The formula whose names are worth keeping.</param>
    /// <param name="bind">Binds the difference.</param>
    public static string? Text(Setting setting, Refutation refutation, ExpressionSyntax printed, Func<Expr> bind)
    {
        var (region, point) = (refutation.Walk.Goal.Region, refutation.Walk.Named(refutation.Reading));
        var plain = Work.Try(Budget, () => InBranch(bind(), point), null);
        return plain is null
            ? null
            : new[] { Work.Try(Budget, InNames, null), Work.Try(Budget, () => Short(plain, point), null) }
                .OfType<string>()
                .MinBy(text => text.Length);

        string? Short(Expr value, Dictionary<Symbol, double> at) =>
            Factoring.Of(Identities.WithMirroredNormals(value, new(_ => Sign.Any)), new()) is { IsUndefined: false, IsZero: false } factored
            && Tidy.Size(factored) < MaxLength
            && TextPrinter.Print(WithPositiveFactors(factored, at)) is { Length: <= MaxLength } text
                ? text
                : null;

        // A definition such as beta can stay a name, unless the claim differentiates through it.
        string? InNames()
        {
            var kept = Repairer
                .Definitions(setting, printed)
                .Select(own => own.Value)
                .Prepend(printed)
                .SelectMany(own => Declaration.Mentions(own))
                .Concat(
                    setting
                        .Declarations.All.Where(own => own.Statement is RandomSyntax)
                        .SelectMany(own => Declaration.MentionsOf(own.Statement))
                )
                .Select(setting.Declarations.Find)
                .OfType<Declaration>()
                .Distinct()
                .Where(own =>
                    own.Formula is not null
                    && !setting.IsPrinted(own)
                    && setting.Binder.ValueOf(own) is { IsCondition: false } and not Number
                )
                .ToDictionary(own => Symbol.Of(own.Name), own => setting.Binder.ValueOf(own));
            if (kept.Count == 0)
                return null;
            var (named, errors) = setting.Errors.Trial(() => setting.Binder.Holding(kept.Keys.Select(symbol => symbol.Name), bind));
            var withNames = point.Concat(kept.Select(own => KeyValuePair.Create(own.Key, Evaluator.At(own.Value, point)))).ToDictionary();
            named = InBranch(named, withNames);
            return
                errors.Count == 0
                && Short(named, withNames) is { } text
                && Identities.IsZeroAsWritten(InBranch(named.Substitute(kept), point) - plain, region.Facts)
                ? text
                : null;
        }
    }

    /// <summary>Turns each bracket so that it is positive at the point. The sign in front is then that of the whole.</summary>
    private static Expr WithPositiveFactors(Expr product, Dictionary<Symbol, double> point) =>
        Product.Of(
            Product
                .FactorsOf(product)
                .SelectMany(factor =>
                    Power.Split(factor) is (Sum sum, Number { Value.IsInteger: true } power) && Evaluator.At(sum, point) < 0
                        ? [Power.Of(-1, power), (-sum).Pow(power)]
                        : new[] { factor }
                )
        );

    private static Expr InBranch(Expr value, Dictionary<Symbol, double> point) =>
        value.Rewrite(
            (node, resolve) =>
                node is Choice choice && Evaluator.At(choice.Condition, point) is var holds && !double.IsNaN(holds)
                    ? resolve(holds == 1 ? choice.Then : choice.Else)
                    : node.Map(resolve)
        );
}
