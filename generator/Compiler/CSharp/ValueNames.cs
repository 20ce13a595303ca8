using ImperfectEpq.Algebra;
using ImperfectEpq.Language;

namespace ImperfectEpq.Compiler;

/// <summary>Names the temporaries of one method: by the model's name where there is one, otherwise by what they are.</summary>
internal sealed class ValueNames(IReadOnlyDictionary<Expr, string> declared, Identifiers scope)
{
    private const int LongestRemark = 72;
    private const long RemarkBudget = 300;

    private readonly Dictionary<Expr, string> _stems = [];
    private readonly HashSet<Expr> _named = [];

    /// <summary>The formula of a value in the model's terms, when it is short.</summary>
    public static string? Remark(Origin? origin, IReadOnlyDictionary<Expr, string> declared)
    {
        if (origin is not { By.Length: 0, Value: { Operands.Count: > 0 } value } || value.Symbols.Any(symbol => symbol.Name[0] == '$'))
            return null;
        var printer = new TextPrinter(node => node != value && declared.TryGetValue(node, out var name) ? name : null);
        return Work.Try<string?>(RemarkBudget, () => printer.Text(value), null) is { Length: <= LongestRemark } text
            ? UserText.Escape(text)
            : null;
    }

    /// <summary>A derivative is named after its value and variables, as in <c>beta_r</c>.</summary>
    public string For(Instruction instruction, IReadOnlyList<Code> operands)
    {
        if (instruction.Operation == Operation.Multiply && PowerOf(operands[0].Text, operands[1].Text) is { } power)
            return scope.Claim(power);
        if (instruction.Origin is not { } origin)
            return scope.Number(
                instruction.Operation switch
                {
                    Operation.Call when instruction.IsTail => "tail",
                    Operation.Divide => "ratio",
                    Operation.Panel => "panel",
                    _ => "part",
                }
            );
        var stem = StemOf(origin.Value);
        return origin.By.Length == 0 && _named.Add(origin.Value)
            ? stem
            : scope.Claim(string.Join("_", [stem.TrimStart('@'), .. origin.By.Select(variable => variable.Name)]));
    }

    private static string? PowerOf(string a, string b) =>
        !a.All(c => char.IsLetterOrDigit(c) || c == '_') || a[0] == '_' ? null
        : a == b ? a + "_squared"
        : b == a + "_squared" ? a + "_cubed"
        : null;

    private static string KindOf(Expr value) =>
        value switch
        {
            { IsCondition: true } => "test",
            Sum => "sum",
            Product => "term",
            Power { Exponent: Number { Value.Sign: < 0 } } => "inverse",
            Power => "power",
            Call { IsTail: true } => "tail",
            Call call => call.Rules.Name ?? call.Rules.Method,
            Loop loop => Layout.NameOf(loop.Kind),
            _ => "value",
        };

    private string StemOf(Expr value) =>
        _stems.TryGetValue(value, out var known)
            ? known
            : _stems[value] = value switch
            {
                _ when declared.TryGetValue(value, out var name) => scope.Claim(name),
                Power { Base: Symbol symbol, Exponent: Number n } when n.Value == -1 => scope.Claim("inverse_" + symbol.Name),
                _ => scope.Number(KindOf(value)),
            };
}
