namespace ImperfectEpq.Language;

/// <summary>What to tell someone who calls a function that does not exist.</summary>
internal static class FunctionHints
{
    // Many of these are one letter from a function that is something else: cot is not cos, nor erfc erf.
    private static readonly Dictionary<string, string> Elsewhere = new(StringComparer.OrdinalIgnoreCase)
    {
        ["cot"] = "cos(x)/sin(x)",
        ["sec"] = "1/cos(x)",
        ["csc"] = "1/sin(x)",
        ["sinc"] = "sin(x)/x",
        ["asin"] = "2*atan(x/(1 + sqrt(1 - x^2)))",
        ["acos"] = "pi/2 - 2*atan(x/(1 + sqrt(1 - x^2)))",
        ["arctan"] = "atan(x)",
        ["atan2"] = "2*atan(y/(sqrt(x^2 + y^2) + x))",
        ["coth"] = "1/tanh(x)",
        ["sech"] = "1/cosh(x)",
        ["csch"] = "1/sinh(x)",
        ["asinh"] = "ln(x + sqrt(x^2 + 1))",
        ["acosh"] = "ln(x + sqrt(x^2 - 1))",
        ["atanh"] = "ln((1 + x)/(1 - x))/2",
        ["log2"] = "ln(x)/ln(2)",
        ["log10"] = "ln(x)/ln(10)",
        ["log1p"] = "ln(1 + x)",
        ["expm1"] = "exp(x) - 1",
        ["exp2"] = "2^x",
        ["pow"] = "x^y",
        ["cbrt"] = "x^(1/3)",
        ["sign"] = "if x > 0 then 1 else if x < 0 then -1 else 0",
        ["sgn"] = "if x > 0 then 1 else if x < 0 then -1 else 0",
        ["ceiling"] = "ceil(x)",
        ["round"] = "floor(x + 1/2)",
        ["mod"] = "x - y*floor(x/y)",
        ["erfc"] = "1 - erf(x)",
        ["erfinv"] = "norminv((1 + x)/2)/sqrt(2)",
        ["lgamma"] = "loggamma(x)",
        ["gammaln"] = "loggamma(x)",
        ["digamma"] = "polygamma(0, x)",
        ["gammaincc"] = "1 - gammainc(a, x)",
        ["beta"] = "gamma(a)*gamma(b)/gamma(a + b)",
        ["binom"] = "choose(n, k)",
        ["binomial"] = "choose(n, k)",
    };

    /// <param name="name">What was called.</param>
    /// <param name="declared">The model's own functions.</param>
    public static string For(string name, IEnumerable<string> declared)
    {
        if (Elsewhere.TryGetValue(name, out var formula))
            return $"Write it as {formula}.";

        // Any name of one or two letters is within a letter of E or ln.
        var builtIn = Builtins.Functions.Keys.Where(own => name.Length > 2 || own.Equals(name, StringComparison.OrdinalIgnoreCase));
        return Spelling.Suggest(name, declared.Concat(builtIn), $"Define it, as in '{name}(x) = x^2'.");
    }
}
