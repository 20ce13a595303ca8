using ImperfectEpq.Algebra;
using ImperfectEpq.Language;

namespace ImperfectEpq.Compiler;

/// <summary>Says what a value that the constructor computes is, in the model's terms.</summary>
internal sealed class Coefficients(StraightLineProgram program, IReadOnlyList<Symbol> inputs, IReadOnlyDictionary<Expr, string> declared)
{
    private const int LongestFormula = 100;
    private const long Budget = 2_000;

    private readonly Dictionary<int, Expr?> _formulas = [];

    /// <summary>Its formula, or where that is too long for a line, what it is for and the names that it is made from.</summary>
    public string Explain(int value, string purpose)
    {
        var printer = new TextPrinter(node => declared.TryGetValue(node, out var name) ? name : null);
        var text = Work.Try(Budget, () => FormulaOf(value) is { } formula ? printer.Text(formula) : null, null);
        if (text is { Length: <= LongestFormula })
            return UserText.Escape(text);
        var used = DeadCode.Remove(program with { Outputs = [value] }).InputPositions().Select(input => input.Index).OrderBy(i => i);
        var names = string.Join(", ", used.Select(index => inputs[index].Name));
        var kind = program.Instructions[value].IsCondition ? "a test" : "a coefficient";
        return UserText.Escape($"{kind} in {purpose}{(names.Length is > 0 and <= LongestFormula ? ", made from " + names : "")}");
    }

    // The steps of differentiation have no origin, so their formulas are rebuilt from the arithmetic.
    private Expr? FormulaOf(int value)
    {
        if (_formulas.TryGetValue(value, out var known))
            return known;
        Work.Spend();
        var instruction = program.Instructions[value];
        if (instruction.Origin is { By.Length: 0, Value: var stated } && stated.Symbols.All(inputs.Contains))
            return stated;
        return _formulas[value] = (instruction.Operation, Array.ConvertAll(instruction.Operands, FormulaOf)) switch
        {
            (Operation.Input, _) => inputs[instruction.Index],
            (Operation.Constant, _) => instruction.Number,
            (Operation.Negate, [{ } x]) => -x,
            (Operation.Sqrt, [{ } x]) => x.Sqrt(),
            (Operation.Add, [{ } x, { } y]) => x + y,
            (Operation.Subtract, [{ } x, { } y]) => x - y,
            (Operation.Multiply, [{ } x, { } y]) => x * y,
            (Operation.Divide, [{ } x, { } y]) => x / y,
            _ => (Expr?)null,
        };
    }
}
