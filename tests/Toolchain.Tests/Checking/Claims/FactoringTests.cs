using ImperfectEpq.Algebra;

namespace ImperfectEpq.Tests.Checking;

public sealed class FactoringTests
{
    private static readonly Expr X = Symbol.Of("x"),
        Y = Symbol.Of("y"),
        Z = Symbol.Of("z");

    [Fact]
    public void RecoversTheFactorsOfExpandedProducts()
    {
        Expr[][] products =
        [
            [X + Y, X - Y],
            [X + 1, Y + 2, Z * X + 3],
            [X + Y + Z, X + Y + Z, X - Y * Z],
            [2 * X + Y + 1, X - 3 * Y + 2],
            [X - Y, X * X + X * Y + Y * Y],
            [X - 2, X + 3, 2 * X - 1],
            [X * X + Y * Y + 1],
        ];
        var form = new NormalForm(_ => Sign.Any);
        foreach (var factors in products)
        {
            var expanded = form.Of(6 * Product.Of(factors)).Numerator;
            var found = Factoring.Of(expanded);
            Assert.Equal(factors.Length, found.Factors.Sum(part => part.Power));
            Assert.Equal(expanded, form.Of(found.ToExpr()).Numerator);
        }
    }
}
