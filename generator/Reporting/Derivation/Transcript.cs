using System.Numerics;
using ImperfectEpq.Algebra;

namespace ImperfectEpq.Reporting;

/// <summary>Writes quantities down in sections, each once, and after each line the new quantities that it uses.</summary>
internal sealed class Transcript(FormulaReader reader)
{
    public const long SectionBudget = 6_000_000;

    private readonly List<DerivationSection> _sections = [];
    private HashSet<Symbol> _written = [];
    private List<DerivedLine> _lines = [];
    private List<string> _notes = [];

    public IReadOnlyList<DerivationSection> Sections => _sections;

    /// <summary>Writes a section, or says why it is left out when it is too much work. An empty one is dropped.</summary>
    public void Section(string title, Action write)
    {
        (_lines, _notes) = ([], []);
        var before = _written.ToHashSet();
        try
        {
            using var work = Work.Limit(SectionBudget);
            write();
        }
        catch (AlgebraLimitException limit)
        {
            (_written, _lines, _notes) = (before, [], [$"This is left out, because {limit.Message}."]);
        }

        if (_lines.Count + _notes.Count > 0)
            _sections.Add(new(title, _lines, _notes));
    }

    public void Note(string text) => _notes.Add(text);

    /// <summary>A note on the section's lines, if it has any.</summary>
    public void NoteIfAny(string text) => _notes.AddRange(_lines.Count > 0 ? [text] : []);

    /// <summary>The quantities' lines, and then those of what they use.</summary>
    public void Write(params IEnumerable<Symbol> quantities)
    {
        var fresh = quantities.Where(_written.Add).Select(quantity => (quantity, Formula: reader.Sheet.FormulaOf(quantity)!)).ToList();
        foreach (var (quantity, formula) in fresh)
            _lines.Add(
                new(
                    reader.Sheet.OriginOf(quantity) == Origin.Coined ? LineKind.Definition : LineKind.Identity,
                    quantity.Name,
                    Print(formula)
                )
            );
        if (fresh.Count > 0)
            WriteUsed(fresh.Select(line => line.Formula));
    }

    public void Write(LineKind kind, string left, Expr right, Expr? when = null, Symbol? variable = null)
    {
        _lines.Add(
            new(kind, left, Print(right))
            {
                When = when is null or Truth { Value: true } ? null : reader.Print(when),
                Variable = variable?.Name,
            }
        );
        WriteUsed(right);
    }

    private void WriteUsed(params IEnumerable<Expr> formulas) =>
        Write(formulas.SelectMany(Shapes.Names).Where(symbol => reader.Sheet.OriginOf(symbol) is Origin.Coined or Origin.Derivative));

    // The algebra keeps (a + b)/2 as a/2 + b/2.
    private string Print(Expr formula)
    {
        if (formula is Choice choice && Layout.AsFunction(choice) is null)
        {
            var then = choice.Then is Choice ? $"({Print(choice.Then)})" : Print(choice.Then);
            return $"if {reader.Print(choice.Condition)} then {then} else {Print(choice.Else)}";
        }

        return
            formula is Sum
            && formula.Operands.Select(term => Product.Split(term).Coefficient.Denominator).Distinct().ToList() is [var divisor]
            && divisor > BigInteger.One
            ? $"({reader.Print((Rational)divisor * formula)})/{TextPrinter.Print((Rational)divisor)}"
            : reader.Print(formula);
    }
}
