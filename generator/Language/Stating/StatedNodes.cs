using ImperfectEpq.Algebra;

namespace ImperfectEpq.Language;

/// <summary>Makes stated nodes, each distinct one once, so that work grows with the graph and not the unfolded tree.</summary>
internal sealed class StatedNodes : IEqualityComparer<Stated>
{
    private readonly Dictionary<Stated, Stated> _known;

    public StatedNodes() => _known = new(this);

    public Stated Undefined => Of(Form.Undefined);

    public Stated Of(Form form, params IReadOnlyList<Stated> operands) => Of(form, null, operands);

    public Stated Of(Form form, object? data, IReadOnlyList<Stated> operands, IReadOnlyList<Stated>? variables = null, Location? at = null)
    {
        Work.Spend();
        var node = new Stated(form, data, operands, variables ?? [], at);
        return _known.TryGetValue(node, out var known) ? known : _known[node] = node;
    }

    public Stated Number(Rational value) => Of(Form.Number, value, []);

    public Stated Infinity(Sign sign) => Of(Form.Infinity, sign, []);

    public Stated Variable(VariableName name) => Of(Form.Variable, name, []);

    public Stated Input(string name) => Variable(new(name));

    /// <summary>A primitive function of its argument, and then of its parameter if it takes one.</summary>
    public Stated Call(Function function, params IReadOnlyList<Stated> operands) => Of(Form.Call, (function, 0), operands);

    public Stated Compare(Stated left, Sign signs, Stated right) => Of(Form.Comparison, signs, [left, right]);

    public Stated Difference(Stated a, Stated b) => Of(Form.Sum, a, Of(Form.Negation, b));

    public Stated Size(Stated x) => Of(Form.If, Compare(x, Sign.NonNegative, Number(0)), x, Of(Form.Negation, x));

    public Stated Raise(Stated x, Rational exponent) => Of(Form.Power, x, Number(exponent));

    /// <summary>That a value lies in a <see cref="Form.Range"/>.</summary>
    public Stated Contains(Stated range, Stated value) =>
        Of(
            Form.And,
            Compare(value, range.Open.Lower ? Sign.Positive : Sign.NonNegative, range.Operands[0]),
            Compare(value, range.Open.Upper ? Sign.Negative : Sign.NonPositive, range.Operands[1])
        );

    public bool Equals(Stated a, Stated b) =>
        a.Form == b.Form && Equals(a.Data, b.Data) && a.Operands.SequenceEqual(b.Operands) && a.Variables.SequenceEqual(b.Variables);

    public int GetHashCode(Stated node)
    {
        var hash = unchecked((int)node.Form + 31 * (node.Data?.GetHashCode() ?? 0));
        foreach (var operand in node.Operands)
            hash = unchecked(hash * 1_000_003 + operand.GetHashCode());
        return hash;
    }
}
