using ImperfectEpq.Algebra;
using ImperfectEpq.Language;

namespace ImperfectEpq.Checking;

/// <summary>Where in a formula an edit is cheap to screen, and may leave a hole. Elsewhere only a few are tried.</summary>
internal enum Reach
{
    Nowhere,
    OutsideCalculus,
    IntoCalculus,
}

/// <summary>The single edits of a formula's text, by kind. The formula is the whole of its source.</summary>
internal sealed partial class Edits(ExpressionSyntax formula, Reach reach)
{
    private const int MaxReplacedNodes = 7;
    private const int MaxShown = 40;
    private const int MaxRun = 3;

    private static readonly string[] AroundBrackets = ["sqrt", "exp", "ln", "E"];
    private static readonly string[] AroundOthers = ["sqrt", "1 -"];

    private readonly string _text = formula.Location.File.Text;
    private readonly List<ExpressionSyntax> _nodes = [.. Operands(formula, intoCalculus: true)];
    private readonly HashSet<ExpressionSyntax> _plain = new(
        reach == Reach.Nowhere ? [] : Reached(formula, reach),
        ReferenceEqualityComparer.Instance
    );

    /// <summary>How much arithmetic the formula spells out.</summary>
    public int Size => reach == Reach.IntoCalculus ? _plain.Count : SizeOf(formula);

    /// <summary>The whole, and whatever stands between brackets or keywords: the places where a sum may stand.</summary>
    private IEnumerable<ExpressionSyntax> Wholes =>
        _nodes
            .SelectMany(node =>
                node switch
                {
                    GroupSyntax or ExpectationSyntax => node.Children,
                    CallSyntax call => Screen.IsCalculus(call) ? call.Arguments.Take(1) : call.Arguments,
                    IfSyntax choice => [choice.Then, choice.Else],
                    _ => [],
                }
            )
            .Prepend(formula)
            .Where(node => node is not (IfSyntax or ComparisonSyntax or LogicalSyntax));

    private Dictionary<string, int> Occurrences => field ??= _nodes.CountBy(node => node.Location.Text).ToDictionary();
    private List<int> Starts => field ??= [.. _plain.Select(node => node.Location.Start).Distinct().Order()];
    private List<int> Ends => field ??= [.. _plain.Select(node => node.Location.End).Distinct().Order()];
    private IEnumerable<ExpressionSyntax> Terms => Wholes.SelectMany(whole => whole is SumSyntax ? whole.Children : [whole]);

    private IEnumerable<ExpressionSyntax> Factors =>
        Terms
            .SelectMany(term => term is ProductSyntax ? term.Children : [term])
            .Select(factor => factor is NegationSyntax negation ? negation.Operand : factor);

    /// <summary>The formula and its parts, without the names of functions.</summary>
    public static IEnumerable<ExpressionSyntax> Operands(ExpressionSyntax syntax, bool intoCalculus) =>
        (
            syntax switch
            {
                _ when !intoCalculus && Screen.IsCalculus(syntax) => [],
                CallSyntax call => call.Arguments,
                _ => syntax.Children,
            }
        )
            .SelectMany(child => Operands(child, intoCalculus))
            .Prepend(syntax);

    public static int SizeOf(ExpressionSyntax formula) => Operands(formula, intoCalculus: false).Count();

    /// <summary>A part's text, in brackets unless it can stand anywhere.</summary>
    public static string Bracketed(ExpressionSyntax part) =>
        part is NameSyntax or NumberSyntax or GroupSyntax or CallSyntax or ExpectationSyntax
            ? part.Location.Text
            : $"({part.Location.Text})";

    public IEnumerable<Edit> Signs()
    {
        foreach (var term in _nodes.OfType<SumSyntax>().SelectMany(sum => sum.Terms.Skip(1)))
            yield return new(Splice(term.Operator!.Value, term.IsInverse ? "+" : "-"), $"change the sign before {Shown(term.Value)}");
        foreach (var negation in _nodes.OfType<NegationSyntax>())
            yield return new(
                Splice(negation.Location, negation.Operand.Location.Text),
                $"remove the minus sign before {Shown(negation.Operand)}"
            );
        var firsts = Wholes.Select(whole => whole is SumSyntax sum ? sum.Terms[0].Value : whole);
        foreach (var first in firsts.Where(first => first.Location.Text[0] is not ('-' or '−')))
            yield return new(Splice(first.Location, "-" + first.Location.Text), $"put a minus sign before {Shown(first)}");
        if (formula is SumSyntax)
            yield return new($"-({_text})", "change the sign of the whole");
    }

    public IEnumerable<Edit> Operators()
    {
        var operands = _nodes
            .SelectMany(node => (node as ProductSyntax)?.Factors ?? (node as SumSyntax)?.Terms ?? [])
            .Where(operand => operand.Operator is not null);
        foreach (var (place, _, value) in operands)
        {
            var old = place!.Value.Text;
            string[] others = old is "+" or "-" or "−" ? ["*"] : ["*", "/", " + ", " - "];
            foreach (var other in others.Where(other => other != old))
                yield return new(Splice(place.Value, other), $"write {other.Trim()} for {old} before {Shown(value)}");
        }

        foreach (var call in _nodes.OfType<CallSyntax>())
        {
            string[] others = call.Function.Name switch
            {
                "min" => ["max"],
                "max" => ["min"],
                "exp" or "ln" or "log" or "sqrt" or "abs" => ["", "exp", "ln", "sqrt"],
                _ => [],
            };
            foreach (var other in others.Where(other => other != call.Function.Name))
                yield return new(
                    Splice(call.Function.Location, other),
                    other == ""
                        ? $"remove the {call.Function.Name} of {Shown(call)}"
                        : $"write {other} for {call.Function.Name} in {Shown(call)}"
                );
        }

        yield return new($"sqrt({((formula as GroupSyntax)?.Inner ?? formula).Location.Text})", "take the square root of the whole");
    }

    public IEnumerable<Edit> Exponents()
    {
        foreach (var power in _nodes.OfType<PowerSyntax>())
        {
            yield return new(Splice(power.Location, power.Base.Location.Text), $"remove the exponent of {Shown(power)}");
            yield return Replacement(power, $"{power.Base.Location.Text}^-{Bracketed(power.Exponent)}");
            foreach (var n in Enumerable.Range(2, 4).Where(n => power.Exponent is NumberSyntax own && own.Value != n))
                yield return Replacement(power, $"{power.Base.Location.Text}^{n}");
        }

        foreach (var factor in Factors.Where(factor => factor is not (PowerSyntax or ProductSyntax or NumberSyntax)))
        {
            foreach (var n in Enumerable.Range(2, 3))
                yield return Replacement(factor, $"{Bracketed(factor)}^{n}");
        }
    }

    public IEnumerable<Edit> Numbers() =>
        from number in _nodes.OfType<NumberSyntax>()
        where char.IsAsciiDigit(number.Location.Text[0]) || number.Location.Text[0] == '.'
        from edit in _plain.Contains(number)
            ? [Replacement(number, Edit.Hole) with { Gap = Gap.Number, Printed = number.Value.ToDouble() }]
            : Enumerable.Range(0, 5).Where(n => number.Value != n).Select(n => Replacement(number, TextPrinter.Print((Rational)n)))
        select edit;

    /// <summary>
    /// A name or a small part replaced once, and then throughout. Inside calculus only the formula's own names are tried.
    /// </summary>
    public IEnumerable<Edit> Names(IReadOnlyList<string> nearby, Func<ExpressionSyntax, bool> isReplaced)
    {
        var parts = _nodes
            .Where(node =>
                node is NameSyntax or ExpectationSyntax or CallSyntax or GroupSyntax or PowerSyntax or NumberSyntax
                && node.Descendants().Count() <= MaxReplacedNodes
                && (node is NameSyntax || !ReferenceEquals(node, formula))
                && isReplaced(node)
            )
            .OrderBy(node => node is not (NameSyntax or ExpectationSyntax))
            .ToList();
        var once = parts.Where(_plain.Contains).Select(part => Replacement(part, Edit.Hole) with { Gap = Gap.Name });
        var throughout = parts
            .Where(part => _plain.Contains(part) && part is not NumberSyntax)
            .GroupBy(part => part.Location.Text)
            .Where(same => same.Count() > 1)
            .Select(same => new Edit(
                Splice(same.Select(part => part.Location), Edit.Hole),
                $"replace {same.Key} by {Edit.Hole} throughout",
                Gap.Name
            ));
        var inside =
            from part in parts.OfType<NameSyntax>().Where(part => !_plain.Contains(part))
            from name in nearby
            where name != part.Name
            select Replacement(part, name);
        return once.Concat(throughout).Concat(inside);
    }

    public IEnumerable<Edit> StrayFactors() =>
        _nodes.OfType<ProductSyntax>().SelectMany(product => Removals(product.Factors, "factor", "1/"));

    /// <summary>Several neighbouring factors removed together.</summary>
    public IEnumerable<Edit> StrayRuns() =>
        from factors in _nodes.OfType<ProductSyntax>().Select(product => product.Factors)
        from first in Enumerable.Range(0, factors.Count)
        from last in Enumerable.Range(first + 1, Math.Min(MaxRun - 1, factors.Count - first - 1))
        where first > 0 || (last + 1 < factors.Count && !factors[last + 1].IsInverse)
        let run = factors[first].Value.Location.To(factors[last].Value.Location)
        let text = first > 0
            ? _text[..factors[first - 1].Value.Location.End] + _text[run.End..]
            : _text[..run.Start] + _text[factors[last + 1].Value.Location.Start..]
        select new Edit(text, $"remove the factors {(factors[first].IsInverse ? "1/" : "")}{Shown(run.Text)}");

    public IEnumerable<Edit> StrayTerms() => _nodes.OfType<SumSyntax>().SelectMany(sum => Removals(sum.Terms, "term", "-"));

    public IEnumerable<Edit> LostFactors() =>
        from term in Terms.Concat(formula is SumSyntax ? [formula] : [])
        where _plain.Contains(term)
        select new Edit(
            Splice(term.Location, $"{(term is SumSyntax ? Bracketed(term) : term.Location.Text)}*{Edit.Hole}"),
            $"multiply {Shown(term)} by {Edit.Hole}",
            Gap.Factor
        )
        {
            Places = FactorPlaces.Of(term),
        };

    public IEnumerable<Edit> LostTerms() =>
        from whole in Wholes
        where _plain.Contains(whole)
        select new Edit(Splice(whole.Location, $"{whole.Location.Text} + {Edit.Hole}"), $"add {Edit.Hole} to {Shown(whole)}", Gap.Term);

    /// <summary>A name that is all that is left of a sum in brackets.</summary>
    public IEnumerable<Edit> LostPartners() =>
        from factor in Products.SelectMany(product => product.Children).OfType<NameSyntax>()
        select new Edit(
            Splice(factor.Location, $"({factor.Location.Text} + {Edit.Hole})"),
            $"add {Edit.Hole} to {Shown(factor)}{Context(factor)}",
            Gap.Term
        );

    public IEnumerable<Edit> LostExponents() =>
        from factor in Factors
        where _plain.Contains(factor) && factor is NameSyntax or GroupSyntax
        select Replacement(factor, $"{factor.Location.Text}^{Edit.Hole}") with
        {
            Gap = Gap.Name,
        };

    /// <summary>A function put back around a factor, or a share written where its complement belongs.</summary>
    public IEnumerable<Edit> LostFunctions() =>
        from factor in Factors
        where _plain.Contains(factor) && factor is not NumberSyntax
        from function in factor is GroupSyntax ? AroundBrackets : AroundOthers
        let inner = ((factor as GroupSyntax)?.Inner ?? factor).Location.Text
        select Replacement(
            factor,
            function switch
            {
                "E" => $"E[{inner}]",
                "1 -" => $"(1 - {inner})",
                _ => $"{function}({inner})",
            }
        );

    /// <summary>A pair of brackets removed, or one bracket moved.</summary>
    public IEnumerable<Edit> Brackets()
    {
        var pairs = _nodes.Where(node => _plain.Contains(node) && node is GroupSyntax or CallSyntax && !Screen.IsCalculus(node)).ToList();
        foreach (var group in pairs.OfType<GroupSyntax>())
            yield return new(Splice(group.Location, group.Inner.Location.Text), $"remove the brackets of {Shown(group)}");
        foreach (var pair in pairs)
        {
            var (open, close) = (pair.Location.Start, pair.Location.End - 1);
            foreach (var end in Ends.Where(end => end > open && end != close && end != close + 1))
                yield return new(Moved(close, end), $"close the bracket of {Shown(pair)} after {Before(end)}");
            foreach (var start in Starts.Where(start => pair is GroupSyntax && start < close && start != open && start != open + 1))
                yield return new(Moved(open, start), $"open the bracket of {Shown(pair)} before {After(start)}");
        }
    }

    public IEnumerable<Edit> LostBrackets() =>
        from start in Starts
        from end in Ends
        where end > start
        let inner = _text[start..end]
        where inner.Any("+-*/−·×".Contains) && IsBalanced(inner)
        orderby inner.Length
        select new Edit($"{_text[..start]}({inner}){_text[end..]}", $"put brackets around {Shown(inner)}");

    /// <summary>1 for a bracket that opens, and -1 for one that closes.</summary>
    public static int DepthChange(char character) =>
        character switch
        {
            '(' or '[' => 1,
            ')' or ']' => -1,
            _ => 0,
        };

    // The variables of calculus and the orders of a derivative are no values.
    private static IEnumerable<ExpressionSyntax> Reached(ExpressionSyntax syntax, Reach reach) =>
        (
            syntax switch
            {
                _ when reach != Reach.IntoCalculus && Screen.IsCalculus(syntax) => [],
                CallSyntax { Function.Name: "diff" or "subs" } call => call.Arguments.Take(1),
                CallSyntax call => call.Arguments.Where((_, i) => i != 1 || !Screen.IsCalculus(call)),
                _ => syntax.Children,
            }
        )
            .SelectMany(child => Reached(child, reach))
            .Prepend(syntax);

    private static bool IsBalanced(string text)
    {
        var depth = 0;
        return text.All(character => (depth += DepthChange(character)) >= 0) && depth == 0;
    }

    private static string Shown(ExpressionSyntax part) => Shown(part.Location.Text);

    private static string Shown(string text) =>
        text.Length <= MaxShown ? text : $"{text[..(MaxShown / 2)].TrimEnd()} ... {text[^(MaxShown / 3)..].TrimStart()}";

    private string Before(int end) => _nodes.Where(node => node.Location.End == end).Select(Shown).MinBy(text => text.Length)!;

    private string After(int start) => _nodes.Where(node => node.Location.Start == start).Select(Shown).MinBy(text => text.Length)!;

    private string Moved(int from, int to) => _text.Remove(from, 1).Insert(to > from ? to - 1 : to, _text[from].ToString());

    private string Splice(Location place, string text) => Splice([place], text);

    private string Splice(IEnumerable<Location> places, string text) => Splice(places.Select(place => (place, text)));

    private string Splice(IEnumerable<(Location Place, string Text)> changes) =>
        changes
            .OrderByDescending(change => change.Place.Start)
            .Aggregate(_text, (result, change) => result[..change.Place.Start] + change.Text + result[change.Place.End..]);

    private Edit Replacement(ExpressionSyntax part, string text) =>
        new(Splice(part.Location, text), $"replace {Shown(part)} by {text}{Context(part)}");

    /// <summary>Tells which occurrence is meant, when the text of a part stands more than once.</summary>
    private string Context(ExpressionSyntax part)
    {
        bool IsUnique(ExpressionSyntax node) => Occurrences[node.Location.Text] == 1;
        return IsUnique(part)
            ? ""
            : " in " + Shown(_nodes.FindLast(node => node.Location.Contains(part.Location) && IsUnique(node)) ?? formula);
    }

    private IEnumerable<Edit> Removals(IReadOnlyList<OperandSyntax> operands, string kind, string inverse) =>
        operands.Select(
            (operand, i) =>
            {
                var (value, next) = (operand.Value.Location, operands[Math.Min(1, operands.Count - 1)]);
                var (start, end, lead) =
                    i > 0
                        ? (operands[i - 1].Value.Location.End, value.End, "")
                        : (
                            value.Start,
                            next.Value.Location.Start,
                            (operand.Value is NegationSyntax && kind == "factor" ? "-" : "") + (next.IsInverse ? inverse : "")
                        );
                var what = kind == "factor" && operand.IsInverse ? "divisor" : kind;
                return new Edit(_text[..start] + lead + _text[end..], $"remove the {what} {Shown(operand.Value)}{Context(operand.Value)}");
            }
        );
}
