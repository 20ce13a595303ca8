using System.Text.RegularExpressions;

namespace ImperfectEpq.Tests;

// Formulas with the circular, special and step functions. They are the ordinary ones, with most calls given to other functions.
internal sealed partial class RandomFormulas
{
    public const int FirstFunctionSeed = 2_000_000;

    private string OfFunctions()
    {
        var formula = Pick(
            Whole,
            Whole,
            () => $"{Special()}{Plain(1)}) {Pick("+", "*", "/")} {Whole()}",
            () => Varied($"{Special()}{Plain(2)})")
        );
        for (var i = 0; i < _lines.Count; i++)
            _lines[i] = Swapped(_lines[i]);
        return Swapped(formula);
    }

    private string Swapped(string text) => Calls().Replace(text, call => _random.Next(4) == 0 ? call.Value : Special());

    /// <summary>A call up to its last argument.</summary>
    private string Special() =>
        Pick(
            () => Pick("sin(", "cos(", "sin(", "cos(", "tan(", "atan(", "sinh(", "cosh(", "tanh("),
            () => Pick("sin(", "cos(pi*", "exp(-r*x)*sin(", "erf(", "norminv(", "lambertw(", "lambertw(-0.125*"),
            () => Pick("floor(", "ceil("),
            () => Pick("gamma(", "factorial(", "loggamma(", "polygamma(1, ", $"gammainc({Plain(0)}, ", $"choose({Plain(0)}, ")
        );

    [GeneratedRegex(@"\b(exp|ln|sqrt|abs|normcdf|normpdf)\(")]
    private static partial Regex Calls();
}
