using System.Globalization;
using System.Numerics;

namespace ImperfectEpq.Algebra;

/// <summary>Prints an expression in the model language, so that it parses back to the same value.</summary>
/// <param name="nameOf">A name to print in place of a node, or null.</param>
/// <param name="reserved">Names that the variable of an integral, sum or root must not take.</param>
/// <param name="rank">Factors of lower rank come first in a product.</param>
internal sealed class TextPrinter(Func<Expr, string?> nameOf, IEnumerable<string>? reserved = null, Func<Expr, int>? rank = null)
{
    private readonly Dictionary<Symbol, string> _variables = [];

    private enum Binding
    {
        If,
        Or,
        And,
        Comparison,
        Sum,
        Product,
        Power,
        Atom,
    }

    public static string Print(Expr value) => new TextPrinter(_ => null).Text(value);

    /// <summary>A number as a whole number, a short decimal or a fraction.</summary>
    public static string Print(Rational value)
    {
        const int maxPlaces = 30;
        var places = Enumerable.Range(1, maxPlaces).FirstOrDefault(n => (BigInteger.Pow(10, n) % value.Denominator).IsZero);
        if (value.IsInteger || places == 0)
            return value.ToString();
        var digits = (value.Abs() * BigInteger.Pow(10, places)).Numerator.ToString(CultureInfo.InvariantCulture).PadLeft(places + 1, '0');
        return (value.Sign < 0 ? "-" : "") + digits.Insert(digits.Length - places, ".");
    }

    public string Text(Expr value) => Render(value).Text;

    private static string Operator(Sign signs) =>
        signs switch
        {
            Sign.Positive => ">",
            Sign.NonNegative => ">=",
            Sign.Negative => "<",
            Sign.NonPositive => "<=",
            Sign.Zero => "=",
            _ => "!=",
        };

    private string Within(Expr value, Binding least) => Render(value) is var (text, binding) && binding < least ? $"({text})" : text;

    private (string Text, Binding Binding) Render(Expr value)
    {
        // The text of a shared graph can be exponentially long.
        Work.Spend();
        return value switch
        {
            _ when nameOf(value) is { } name => (name, Binding.Atom),
            Number { Value: var number } when Print(number) is var text => (
                text,
                number.Sign < 0 ? Binding.Sum
                : text.Contains("/") ? Binding.Product
                : Binding.Atom
            ),
            Symbol symbol => (_variables.TryGetValue(symbol, out var variable) ? variable : symbol.Name, Binding.Atom),
            Constant constant => (constant.Name, value == Constant.NegativeInfinity ? Binding.Sum : Binding.Atom),
            Sum => (OfSum(value), Binding.Sum),
            Product or Power { Exponent: Number { Value.Sign: < 0 } } => OfProduct(value),
            Power { Exponent: Number half } power when half.Value == Rational.Half => ($"sqrt({Text(power.Base)})", Binding.Atom),
            Power power => ($"{Within(power.Base, Binding.Atom)}^{Within(power.Exponent, Binding.Atom)}", Binding.Power),
            Call { Rules.Spelling: { } spell } call => (spell(call.Site, Text), Binding.Atom),
            Call { Rules.Name: null } unnamed => Render(unnamed.Written()),
            Call call => ($"{call.Rules.Name}({string.Join(", ", call.Operands.Reverse().Select(Text))})", Binding.Atom),
            Truth truth => (truth.Value ? "0 = 0" : "0 != 0", Binding.Comparison),
            Comparison { Signs: Sign.Any } exists => ($"{Within(exists.Value, Binding.Sum)} < inf", Binding.Comparison),
            Comparison comparison when Layout.Sides(comparison) is var (left, signs, right) => (
                $"{Within(left, Binding.Sum)} {Operator(signs)} {Within(right, Binding.Sum)}",
                Binding.Comparison
            ),
            Junction junction => (
                string.Join(junction.IsAnd ? " and " : " or ", value.Operands.Select(part => Within(part, Binding.And))),
                junction.IsAnd ? Binding.And : Binding.Or
            ),
            Choice choice when Layout.AsFunction(choice) is var (name, arguments) => (
                $"{name}({string.Join(", ", arguments.Select(Text))})",
                Binding.Atom
            ),
            Choice choice => ($"if {Text(choice.Condition)} then {Within(choice.Then, Binding.Or)} else {Text(choice.Else)}", Binding.If),
            _ => (OfLoop((Loop)value), Binding.Atom),
        };
    }

    private string OfSum(Expr sum) =>
        string.Concat(
            Layout
                .Terms(sum)
                .Select(
                    (term, i) =>
                        (
                            term.IsNegative
                                ? i == 0
                                    ? "-"
                                    : " - "
                                : i == 0
                                    ? ""
                                    : " + "
                        ) + Within(term.Size, Binding.Product)
                )
        );

    private (string, Binding) OfProduct(Expr product)
    {
        var (isNegative, above, below) = Layout.Quotient(product, rank);
        var text = above.Count == 0 ? "1" : Join(above);
        if (below.Count > 0)
            text += below.Count == 1 ? "/" + Join(below) : $"/({Join(below)})";
        return isNegative ? ("-" + text, Binding.Sum) : (text, Binding.Product);

        string Join(IReadOnlyList<Expr> factors) => string.Join("*", factors.Select(factor => Within(factor, Binding.Power)));
    }

    private string OfLoop(Loop loop)
    {
        var (from, to) = (Text(loop.From), Text(loop.To));
        var shadowed = _variables.TryGetValue(loop.Variable, out var outer);
        var taken = loop.Nodes().Select(node => nameOf(node) ?? (node as Symbol)?.Name).Concat(_variables.Values).Concat(reserved ?? []);
        var name = _variables[loop.Variable] = Layout.VariableName(loop.Kind, taken);
        var text = $"{Layout.NameOf(loop.Kind)}({Text(loop.Body)}, {name}, {from}, {to})";
        if (shadowed)
            _variables[loop.Variable] = outer!;
        else
            _variables.Remove(loop.Variable);
        return text;
    }
}
