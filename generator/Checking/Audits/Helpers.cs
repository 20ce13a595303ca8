using ImperfectEpq.Language;

namespace ImperfectEpq.Checking;

/// <summary>
/// Writes a claim out as its paper prints it. A check defines <c>slope(u)</c> only to spare typing, so its formula is put in its place.
/// A definition that is named like a symbol, as <c>G(T)</c> is, may be the paper's own, and stays.
/// </summary>
internal sealed class Helpers(Declarations section, AssertionSyntax assertion, ClausesSyntax clauses)
{
    private const int LongestText = 800;
    private const int MostHelpers = 40;

    private int _count;

    /// <summary>A name on the left of an equation says what the printed formula is for.</summary>
    private NameSyntax? Subject =>
        assertion is ConditionAssertion { Condition: ComparisonSyntax { Operators: [ComparisonOperator.Equal, ..] } equation }
            ? equation.Operands[0] as NameSyntax
            : null;

    /// <summary>The claim on one line, with no LaTeX and no helpers; null when that is how it was written.</summary>
    public string? Reading()
    {
        var plain = Clauses.OneLine(assertion.Location);
        var whole = Clauses.OneLine(Spliced(assertion.Location, assertion.Formulas(), null, []));
        var text = whole.Length <= LongestText && _count <= MostHelpers ? whole : plain;
        return text == Clauses.OneLine(assertion.Location.Written) ? null : text;
    }

    private static bool IsWord(string name) =>
        name.Count(char.IsLower) >= 3 && !TexWords.Greek.Any(letter => name.StartsWith(letter, StringComparison.Ordinal));

    private static bool BindsNames(ExpressionSyntax node) =>
        node is ReductionSyntax || (Screen.IsCalculus(node) && node is CallSyntax { Function.Name: not "E" });

    private static bool NeedsBrackets(ExpressionSyntax value, ExpressionSyntax place, ExpressionSyntax? parent) =>
        value is not (NameSyntax or NumberSyntax or GroupSyntax or CallSyntax or ExpectationSyntax)
        && parent switch
        {
            null or GroupSyntax or CallSyntax or ExpectationSyntax => false,
            ComparisonSyntax => value is not (SumSyntax or ProductSyntax or PowerSyntax or NegationSyntax),
            SumSyntax => value is not (ProductSyntax or PowerSyntax),
            ProductSyntax product => value is not PowerSyntax
                && (value is not ProductSyntax || product.Factors.Any(factor => factor.IsInverse && ReferenceEquals(factor.Value, place))),
            _ => true,
        };

    private string Spliced(
        Location whole,
        IEnumerable<ExpressionSyntax> parts,
        ExpressionSyntax? parent,
        Dictionary<string, Argument> arguments
    ) =>
        parts
            .Where(part => whole.Contains(part.Location))
            .DistinctBy(part => part.Location.Start)
            .OrderByDescending(part => part.Location.Start)
            .Aggregate(
                whole.Text,
                (text, part) =>
                    text[..(part.Location.Start - whole.Start)] + Text(part, parent, arguments) + text[(part.Location.End - whole.Start)..]
            );

    private string Text(ExpressionSyntax place, ExpressionSyntax? parent, Dictionary<string, Argument> arguments)
    {
        var value = place;
        while (Meaning(value, arguments) is { } meaning && ++_count <= MostHelpers)
            (value, arguments) = meaning;

        // Inside calculus a name may be a variable, or be captured by one.
        var text =
            BindsNames(value) || value is NameSyntax
                ? value.Location.Text
                : Spliced(value.Location, (value as CallSyntax)?.Arguments ?? value.Children, value, arguments);
        return !ReferenceEquals(value, place) && NeedsBrackets(value, place, parent) ? $"({text})" : text;
    }

    private Argument? Meaning(ExpressionSyntax syntax, Dictionary<string, Argument> arguments)
    {
        if (((syntax as CallSyntax)?.Function ?? syntax as NameSyntax) is not { Model: null, Name: var name })
            return null;
        if (syntax is NameSyntax && arguments.TryGetValue(name, out var argument))
            return argument;
        var values = (syntax as CallSyntax)?.Arguments ?? [];
        if (
            section.Find(name)?.Statement is not DefinitionSyntax helper
            || !section.Syntax.Statements.Contains(helper)
            || !IsWord(name)
            || helper.Parameters.Count != values.Count
            || clauses.NamesSet().Contains(name)
            || clauses.For.Any(free => free.Name.Name == name)
            || ReferenceEquals(syntax, Subject)
        )
        {
            return null;
        }

        var inCalculus = Declaration.Mentions(helper.Value.Descendants().Where(node => BindsNames(node) || Screen.IsCalculus(node)));
        return inCalculus.Intersect(helper.Parameters.Select(own => own.Name)).Any()
            ? null
            : new(
                helper.Value,
                helper
                    .Parameters.Zip(values)
                    .DistinctBy(own => own.First.Name)
                    .ToDictionary(own => own.First.Name, own => new Argument(own.Second, arguments))
            );
    }

    private sealed record Argument(ExpressionSyntax Value, Dictionary<string, Argument> Arguments);
}
