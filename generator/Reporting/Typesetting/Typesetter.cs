using ImperfectEpq.Algebra;
using ImperfectEpq.Language;

namespace ImperfectEpq.Reporting;

/// <summary>Markup, with about how many letters wide it is and whether it is taller than a line.</summary>
internal readonly record struct Box(string Markup, double Width, bool IsTall = false);

/// <summary>Sets a formula as it was written, in any notation: the order of terms and factors is the text's own.</summary>
/// <param name="notation">The markup to write.</param>
/// <param name="lineWidth">The letters that fit on a line.</param>
internal sealed partial class Typesetter(Notation notation, double lineWidth)
{
    private const double ScriptSize = 0.7;
    private const double LongestExponent = 14;

    // Breaking lines measures a part at each level above it.
    private readonly Dictionary<ExpressionSyntax, Box> _boxes = new(ReferenceEqualityComparer.Instance);

    public Box Of(ExpressionSyntax syntax) => _boxes.TryGetValue(syntax, out var known) ? known : _boxes[syntax] = Set(syntax);

    private Box Set(ExpressionSyntax syntax) =>
        syntax switch
        {
            NumberSyntax number => Number(TextPrinter.Print(number.Value)),
            InfinitySyntax => Sign('∞', 1),
            NameSyntax { Model: { } model } name => Scripts(Subscripted(name), null, Words(model)),
            NameSyntax name => Subscripted(name),
            GroupSyntax group => Fence('(', Of(group.Inner), ')'),
            NegationSyntax negation => Row(new(notation.Negation, 1), Of(negation.Operand)),
            SumSyntax sum => Row(
                sum.Terms.SelectMany<OperandSyntax, Box>(term =>
                    term.Operator is null ? [Of(term.Value)] : [SignOf(term), Term(term.Value)]
                )
            ),
            ProductSyntax product => Quotient(product),
            PowerSyntax { Base: NameSyntax { Model: null } name } power => Subscripted(name, Bare(power.Exponent)),
            PowerSyntax power => Scripts(Base(power.Base), null, Bare(power.Exponent)),
            ComparisonSyntax chain => Row(
                chain.Operators.SelectMany((sign, i) => new[] { SignOf(sign), Of(chain.Operands[i + 1]) }).Prepend(Of(chain.Operands[0]))
            ),
            LogicalSyntax logical => Joined(logical.Operands.Select(Of), Words(logical.IsAnd ? " and " : " or ")),
            NotSyntax not => Row(Words("not "), Of(not.Operand)),
            ImplicationSyntax own => Row(Of(own.Premise), Words(own.IsMutual ? " if and only if " : " implies "), Of(own.Conclusion)),
            IfSyntax choice => Cases(choice),
            ExpectationSyntax mean => Mean(mean.Operand),
            StatisticSyntax statistic => Statistic(statistic.Name.Name, statistic.Operand, statistic.Given),
            ReductionSyntax total => Row(Operator(total), Space, Operand(total.Term)),
            _ => Call((CallSyntax)syntax),
        };

    /// <summary>A name as results spell it. The members of one such as Q[bolt] are text.</summary>
    public Box Name(string name, Box? raised = null) =>
        name.Split('[', 2) is [[_, ..] family, [.. var members, ']']] ? Name(family, raised, [Member(members)]) : Name(name, raised, []);

    private Box Name(string name, Box? raised, List<Box> subscripts)
    {
        var (stem, subscript) = NameParts.Of(name);
        var letter = new Box(notation.Identifier(stem), stem.Length * (char.IsUpper(stem[0]) ? 1.4 : 1));
        Box? lowered =
            subscript is null ? null
            : subscript.All(char.IsAsciiDigit) ? Number(subscript)
            : new Box(notation.Identifier(subscript), subscript.Length);
        lowered = subscripts.Count == 0 ? lowered : Joined(lowered is { } own ? [own, .. subscripts] : subscripts, Comma);
        return lowered is null && raised is null ? letter : Scripts(letter, lowered, raised);
    }

    public Box Sign(char sign, double width = 2.4) => new(notation.Sign(sign), width);

    public Box Words(string text) => new(notation.Words(text), text.Length * 0.9);

    public Box Row(params IEnumerable<Box> parts)
    {
        var all = parts.ToList();
        return new(notation.Row(all.Select(part => part.Markup)), all.Sum(part => part.Width), all.Any(part => part.IsTall));
    }

    public Box Joined(IEnumerable<Box> parts, Box between) => Row(parts.SelectMany(part => new[] { between, part }).Skip(1));

    public Box Fence(char open, Box inner, char close) =>
        new(notation.Fence(open, inner.Markup, close, inner.IsTall), inner.Width + 1.8, inner.IsTall);

    public Box Range(RangeSyntax range) =>
        Fence(range.LowerOpen ? '(' : '[', Joined([Of(range.Lower), Of(range.Upper)], Comma), range.UpperOpen ? ')' : ']');

    public Box Fraction(Box above, Box below) =>
        new(notation.Fraction(above.Markup, below.Markup), Math.Max(above.Width, below.Width) + 0.6, IsTall: true);

    public Box Comma => Sign(',', 1);

    private Box Gap => new(notation.WideSpace, 2);

    private Box Space => new(notation.ThinSpace, 0.3);

    private static ExpressionSyntax Unwrapped(ExpressionSyntax syntax) => syntax is GroupSyntax group ? Unwrapped(group.Inner) : syntax;

    private Box Bare(ExpressionSyntax syntax) => Of(Unwrapped(syntax));

    private Box Number(string digits) => new(notation.Number(digits), digits.Length);

    private Box Upright(string name) => new(notation.Function(name), name.Length);

    private Box SignOf(OperandSyntax term) => Sign(term.IsInverse ? '−' : '+');

    private Box SignOf(ComparisonOperator comparison) => Sign("<≤>≥=≠"[(int)comparison]);

    private Box Term(ExpressionSyntax term) => term is NegationSyntax ? Fence('(', Of(term), ')') : Of(term);

    // e^x squared must not read as e to the x^2, nor a derivative's square as a second derivative.
    private Box Base(ExpressionSyntax syntax) =>
        syntax
            is CallSyntax { Function.Name: "exp" or "diff" or "integral" or "sum" or "prod" or "argmin" or "argmax" or "limit" or "subs" }
                or NameSyntax { Model: not null }
                or ReductionSyntax
            ? Fence('(', Of(syntax), ')')
            : Of(syntax);

    private Box Scripts(Box nucleus, Box? lower, Box? upper) =>
        new(
            notation.Scripts(nucleus.Markup, lower?.Markup, upper?.Markup),
            nucleus.Width + ScriptSize * Math.Max(lower?.Width ?? 0, upper?.Width ?? 0),
            nucleus.IsTall
        );

    private Box Mean(ExpressionSyntax operand) => Statistic("E", operand, null);

    private Box Statistic(string name, ExpressionSyntax operand, ExpressionSyntax? given) =>
        Row(Upright(name == "Prob" ? "P" : name), Fence('[', given is null ? Of(operand) : Row(Of(operand), Sign('∣'), Of(given)), ']'));

    private Box Quotient(ProductSyntax product)
    {
        var (above, below) = Sides(product);
        if (above[0] is NegationSyntax negation)
            return Row(
                new(notation.Negation, 1),
                Quotient(product with { Factors = [new(null, false, negation.Operand), .. product.Factors.Skip(1)] })
            );
        if (below.Count == 0)
            return Factors(above);

        // What is tall already, such as a derivative, stands beside the line and not above it.
        var (over, beside) = (above.FindAll(factor => !Of(factor).IsTall), above.FindAll(factor => Of(factor).IsTall));
        var fraction = Fraction(over.Count == 0 ? Number("1") : OverOrUnder(over), OverOrUnder(below));
        return beside.Count == 0 ? fraction : Row(fraction, Space, Factors(beside, startsProduct: false));

        Box OverOrUnder(List<ExpressionSyntax> factors) => factors is [var only] ? Bare(only) : Factors(factors);
    }

    private static (List<ExpressionSyntax> Above, List<ExpressionSyntax> Below) Sides(ProductSyntax product) =>
        (
            [.. product.Factors.Where(factor => !factor.IsInverse).Select(factor => factor.Value)],
            [.. product.Factors.Where(factor => factor.IsInverse).Select(factor => factor.Value)]
        );

    /// <summary>Side by side, but with a dot before a number, and brackets around an operator that would swallow what follows.</summary>
    private Box Factors(List<ExpressionSyntax> factors, bool startsProduct = true) =>
        Row(
            factors
                .SelectMany(
                    (factor, i) =>
                        new[]
                        {
                            (factor is PowerSyntax power ? power.Base : factor) is NumberSyntax ? Sign('·', 1.4) : Space,
                            i < factors.Count - 1
                            && factor is ReductionSyntax or CallSyntax { Function.Name: "sum" or "prod" or "argmin" or "argmax" or "limit" }
                                ? Fence('(', Of(factor), ')')
                            : i == 0 && startsProduct ? Of(factor)
                            : Term(factor),
                        }
                )
                .Skip(1)
        );

    private Box Cases(IfSyntax choice)
    {
        List<(ExpressionSyntax Value, Box When)> branches = [];
        ExpressionSyntax rest = choice;
        for (; Unwrapped(rest) is IfSyntax next; rest = next.Else)
            branches.Add((next.Then, Row(Words("if "), Bare(next.Condition))));
        branches.Add((rest, Words("otherwise")));

        var room = Math.Max(lineWidth / 2, lineWidth - branches.Max(branch => branch.When.Width) - CaseMargin);
        var rows = (
            from branch in branches
            let lines = Lines(Pieces(Unwrapped(branch.Value), room), room)
            from line in lines.Index()
            let shown = line.Index == 0 ? line.Item : Row(Gap, line.Item)
            select line.Index == lines.Count - 1 ? [shown, branch.When] : new[] { shown }
        ).ToList();
        var table = notation.Table(rows.Select(row => row.Select(cell => cell.Markup).ToList()));
        return Fence('{', new(table, rows.Max(row => row[0].Width) + branches.Max(branch => branch.When.Width) + 2, IsTall: true), ' ');
    }
}
