using System.Text.RegularExpressions;
using ImperfectEpq.Language;

namespace ImperfectEpq.Toolchain;

/// <summary>A statement of the draft, still without its label.</summary>
/// <param name="Keyword">The word before the label.</param>
/// <param name="Rest">All that follows the label.</param>
/// <param name="Fault">Why it is only a comment.</param>
internal sealed record DraftStatement(string Keyword, string Rest, string? Fault = null);

/// <summary>Says what a displayed formula claims: an identity, a best value, or a printed number, and under which conditions.</summary>
internal sealed partial class FormulaDraft(Symbols symbols, string label)
{
    private readonly List<string> _variables = [];
    private readonly List<string> _ranges = [];
    private readonly List<string> _conditions = [];

    private Declarations Model => symbols.Glossary.Model;

    private string Clauses =>
        (_ranges.Count > 0 ? $" for {string.Join(", ", _ranges)}" : "")
        + (_conditions.Count > 0 ? $" when {string.Join(", ", _conditions)}" : "");

    public List<DraftStatement> Of(string latex)
    {
        try
        {
            var parts = Parts(latex);
            foreach (var part in parts.Where(part => part.IsCondition))
                AddCondition(part.Latex);
            return [.. parts.Where(part => !part.IsCondition).SelectMany(part => Statements(Unaligned(part.Latex)))];
        }
        catch (DiagnosticException error)
        {
            return [Refused(latex, error)];
        }
    }

    private static string Between(string latex, int start, int end) =>
        Layout().Replace(latex[start..end], "") is var text && text.EndsWith('\\') && !text.EndsWith(@"\\", StringComparison.Ordinal)
            ? text[..^1]
            : text;

    private static string Unaligned(string latex) =>
        latex.Contains(@"\begin", StringComparison.Ordinal)
            ? latex
            : TexStream.Text([.. TexStream.Of(latex).Where(token => token.Text != "&")]);

    // What is left of the alignment and the punctuation at either end of a part.
    [GeneratedRegex(@"^(?>[\s&,;~]|\\[\\,;: ]|\\q?quad\b)+|(?<!\\|\\right|\\left)(?>[\s&,;.~]|\\[\\,;: ]|\\q?quad\b){1,40}$")]
    private static partial Regex Layout();

    [GeneratedRegex(@"^-?[0-9]*\.?[0-9]+$")]
    private static partial Regex Number();

    /// <summary>The statements that commas, wide spaces and words set apart. An inequality after an equation is its condition.</summary>
    private static List<(string Latex, bool IsCondition)> Parts(string latex)
    {
        var nodes = TexParser.Parse(Symbols.Whole(latex));
        var (parts, start, isAnnounced, followsEquation) = (new List<(string, bool)>(), 0, false, false);
        List<TexNode> own = [];
        foreach (var node in nodes.Append(new(TexKind.Sign, ",", new(new("", latex), latex.Length, 0))))
        {
            var announces = node.Kind == TexKind.Word && node.Text is "if" or "for" or "forall" or "when";
            if (!announces && !node.Is(",") && !node.Is(";") && !node.Is("and") && !node.Is("where"))
            {
                own.Add(node);
                continue;
            }

            if (TexLayout.WithoutStops(own).Count > 0 && start <= node.Location.Start)
            {
                var isEquation = own.Exists(sign => sign.Is("=") || sign.Is("~="));
                parts.Add(
                    (Between(latex, start, node.Location.Start), parts.Count > 0 && (isAnnounced || (followsEquation && !isEquation)))
                );
                followsEquation |= isEquation;
            }

            (start, own, isAnnounced) = (node.Location.End, [], announces || (isAnnounced && !node.Is("where")));
        }

        return parts;
    }

    private DraftStatement Refused(string latex, DiagnosticException error)
    {
        var unknown = symbols.UnknownIn(latex, _variables);
        var times = unknown.FindAll(symbol => Model.All.Any(own => own.Variables.Any(variable => variable.Name == symbol)));
        symbols.List(unknown.Except(times), label);
        var fault =
            unknown.Count > times.Count ? $"The model has no name for {string.Join(", ", unknown.Except(times))}."
            : times is [var time, ..] ? $"It needs a range for {time}, as in 'for {time} in [0, 1]'."
            : $"{error.Diagnostic.Message} {error.Diagnostic.Fix}";
        return new("claim", $": ${latex}$", fault);
    }

    private void AddCondition(string latex)
    {
        if (symbols.UnknownIn(latex, _variables) is not [var free] || !free.All(char.IsAsciiLetter))
        {
            if (Parsed(symbols.Read(latex, starIsPlain: false, _variables)) is not (ComparisonSyntax or LogicalSyntax))
                throw LatexErrors.Unreadable(
                    Symbols.Whole(latex),
                    "it is not a condition",
                    "State the claim's region with 'when' or 'for'."
                );
            _conditions.Add($"${latex}$");
            return;
        }

        // A condition on a letter that the model lacks gives that variable's range.
        var range = Parsed(symbols.Read(latex, starIsPlain: false, [.. _variables, free])) switch
        {
            ComparisonSyntax
            {
                Operands: [var low, NameSyntax name, var high],
                Operators: [var first and <= ComparisonOperator.LessOrEqual, var second and <= ComparisonOperator.LessOrEqual]
            } when name.Name == free => (first == ComparisonOperator.Less ? "(" : "[")
                + $"{low.Location.Text}, {high.Location.Text}"
                + (second == ComparisonOperator.Less ? ")" : "]"),
            ComparisonSyntax
            {
                Operands: [NameSyntax name, var low],
                Operators: [var sign and (ComparisonOperator.Greater or ComparisonOperator.GreaterOrEqual)]
            } when name.Name == free => $"{(sign == ComparisonOperator.Greater ? '(' : '[')}{low.Location.Text}, inf)",
            _ => throw LatexErrors.Unreadable(Symbols.Whole(latex), "it is not a range", $"Give {free} one with 'for'."),
        };
        _variables.Add(free);
        _ranges.Add($"{free} in {range}");
    }

    private static ExpressionSyntax? Parsed(string plain) => Parser.ParseExpression(new("", plain), new());

    private List<DraftStatement> Statements(string latex)
    {
        try
        {
            var signs = TexParser.Parse(Symbols.Whole(latex)).FindAll(node => node.IsRelation);
            var sides = signs
                .Select(sign => sign.Location.End)
                .Prepend(0)
                .Zip(signs.Select(sign => sign.Location.Start).Append(latex.Length), (from, to) => Between(latex, from, to))
                .ToList();
            var plain = symbols.Read(latex, starIsPlain: true, _variables);
            if (signs.Count > 0 && signs.TrueForAll(sign => sign.Is("=") || sign.Is("~=")) && Equation(latex, sides, signs) is { } special)
                return special;
            var fault =
                signs.Exists(sign => sign.Is("~=")) ? "An approximation needs its limit, as in 'as theta -> 0'."
                : Parsed(plain) is not (ComparisonSyntax or LogicalSyntax or ImplicationSyntax)
                    ? "It is neither an equation nor an inequality."
                : null;
            symbols.Read(latex, starIsPlain: false, _variables);
            return [new("claim", $": ${latex}${Clauses}", fault)];
        }
        catch (DiagnosticException error)
        {
            return [Refused(latex, error) with { Rest = $": ${latex}${Clauses}" }];
        }
    }

    /// <summary>The statements of an equation that is not simply an identity; null for one that is.</summary>
    private List<DraftStatement>? Equation(string latex, List<string> sides, List<TexNode> signs)
    {
        var readings = sides.ConvertAll(side => symbols.Read(side, starIsPlain: true, _variables));
        var subject = Model.Find(readings[0]);
        var isStarred = TexParser.Parse(Symbols.Whole(sides[0])).Exists(node => node.Key == "^*");
        if (
            subject is not null
            && Number().IsMatch(readings[^1])
            && (sides.Count == 2 || readings[^1].Contains('.') || isStarred)
            && _variables.Count == 0
        )
        {
            DraftStatement number =
                subject.Statement is ParameterSyntax
                    ? new("claim", $": ${sides[0]} = {sides[^1]}$ with defaults")
                    : new("example", $"{Clauses}: {subject.Name} = {readings[^1]}");
            return sides.Count == 2 ? [number] : [.. Statements(Between(latex, 0, signs[^1].Location.Start)), number];
        }

        if (signs.Exists(sign => sign.Is("~=")))
            return null;
        if (readings[^1] == "0" && readings[0].StartsWith("diff(", StringComparison.Ordinal))
        {
            // A first-order condition holds at the optimum only, but the derivative that it prints can be checked.
            return sides.Count > 2
                ? Statements(Between(latex, 0, signs[^1].Location.Start))
                : [new("claim", $": ${latex}${Clauses}", "It seems to be an equation to solve, and not one that always holds.")];
        }

        if (subject?.Statement is not DecisionSyntax { IsInteger: false })
            return null;

        // "Q = P t_1" is an identity. A value in the parameters alone is the joint optimum when there are further decisions.
        var used = Declaration.Mentions(readings.Skip(1).Select(Parsed).OfType<ExpressionSyntax>()).ToList();
        var decisions = symbols.Glossary.Decisions.ToList();
        var moving = decisions.FindAll(own => used.Contains(own) || Model.DependentsOf([own]).Any(user => used.Contains(user.Name)));
        return moving.Contains(subject.Name) || (isStarred && decisions.Count > 1 && moving.Count == 0)
            ? null
            : [.. sides.Skip(1).Select(side => new DraftStatement("claim", $": stationary ${sides[0]} = {side}${Clauses}"))];
    }
}
