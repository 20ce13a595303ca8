using System.Globalization;

namespace ImperfectEpq.Algebra;

/// <summary>How a person would arrange an expression, whatever notation it is then printed in.</summary>
internal static class Layout
{
    // Halves and thirds read best as divisions, and 0.01 as a decimal.
    private const int LargestDivisor = 9;

    public static string NameOf(LoopKind kind) =>
        kind switch
        {
            LoopKind.Integral => "integral",
            LoopKind.Sum => "sum",
            LoopKind.Root => "root",
            LoopKind.Product => "prod",
            LoopKind.ArgMin => "argmin",
        };

    public static string VariableName(LoopKind kind, IEnumerable<string?> taken)
    {
        var letter = kind is LoopKind.Sum or LoopKind.Product ? "i" : "u";
        var used = new HashSet<string?>(taken);
        return Enumerable
            .Range(0, used.Count + 1)
            .Select(n => n == 0 ? letter : letter + n.ToString(CultureInfo.InvariantCulture))
            .First(name => !used.Contains(name));
    }

    /// <summary>The terms of a sum, simplest first, but starting with a positive one.</summary>
    public static IReadOnlyList<(bool IsNegative, Expr Size)> Terms(Expr sum)
    {
        var terms = Sum.TermsOf(sum)
            .OrderBy(term => Product.Split(term).Factors.Depth)
            .ThenBy(SortKey, StringComparer.OrdinalIgnoreCase)
            .ToList();
        if (terms.Find(term => !IsNegative(term)) is { } first)
            terms = [first, .. terms.Where(term => term != first)];
        return [.. terms.Select(term => IsNegative(term) ? (true, -term) : (false, term))];
    }

    /// <summary>A product as a sign and the factors above and below the line.</summary>
    public static (bool IsNegative, IReadOnlyList<Expr> Above, IReadOnlyList<Expr> Below) Quotient(Expr product, Func<Expr, int>? rank)
    {
        var (coefficient, rest) = Product.Split(product);
        var factors = Product
            .FactorsOf(rest)
            .OrderBy(factor => rank?.Invoke(Power.Split(factor).Base))
            .ThenBy(factor => Power.Split(factor).Base.Depth)
            .ThenBy(SortKey, StringComparer.OrdinalIgnoreCase)
            .ToLookup(factor => factor is Power { Exponent: Number { Value.Sign: < 0 } });
        var size = coefficient.Abs();
        var isDecimal = size.Denominator > LargestDivisor && !TextPrinter.Print(size).Contains("/") && !factors[true].Any();
        var (top, bottom) = isDecimal ? (size, Rational.One) : ((Rational)size.Numerator, (Rational)size.Denominator);
        return (
            coefficient.Sign < 0,
            [.. factors[false].Prepend(top).Where(factor => factor != Expr.One)],
            [.. factors[true].Select(factor => factor.Pow(-1)).Prepend(bottom).Where(factor => factor != Expr.One)]
        );
    }

    /// <summary>A comparison with positive terms on both sides, and any lone number on the right.</summary>
    public static (Expr Left, Sign Signs, Expr Right) Sides(Comparison comparison)
    {
        var terms = Sum.TermsOf(comparison.Value).ToLookup(IsNegative);
        var (left, right) = (Sum.Of(terms[false]), -Sum.Of(terms[true]));
        return left is Number ? (right, comparison.Signs.Mirrored(), left) : (left, comparison.Signs, right);
    }

    /// <summary>The min, max or abs that a choice amounts to.</summary>
    public static (string Name, IReadOnlyList<Expr> Arguments)? AsFunction(Choice choice) =>
        choice == Choice.Abs(choice.Then) ? ("abs", [choice.Then])
        : choice == Choice.Max(choice.Then, choice.Else) ? ("max", [choice.Then, choice.Else])
        : choice == Choice.Min(choice.Then, choice.Else) ? ("min", [choice.Then, choice.Else])
        : null;

    private static bool IsNegative(Expr term) => Product.Split(term).Coefficient.Sign < 0;

    private static string SortKey(Expr value) =>
        string.Join(" ", value.Symbols.Select(symbol => symbol.Name).OrderBy(name => name, StringComparer.OrdinalIgnoreCase));
}
