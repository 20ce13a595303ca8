using ImperfectEpq.Language;

namespace ImperfectEpq.Toolchain;

/// <summary>Numbers the lines of a display, and joins those that make one formula.</summary>
internal static class Displays
{
    public static IEnumerable<DisplayedFormula> Formulas(Location place, string environment, List<TexToken> body, Counters counters)
    {
        var isNumbered = !environment.EndsWith('*') && environment != "displaymath";
        var isSingle = environment.TrimEnd('*') is "equation" or "displaymath" or "multline" or "dmath";
        var lines = (isSingle ? [body] : TexStream.Split(body, TexWords.LineBreak)).ConvertAll(line =>
            Numbered(line, isNumbered, counters)
        );
        if (isSingle)
            lines = TexStream.Split(Unwrapped(lines[0].Tokens), TexWords.LineBreak).ConvertAll(tokens => lines[0] with { Tokens = tokens });

        List<List<Line>> formulas = [];
        foreach (var line in lines)
        {
            // The number of an empty line prints beside nothing.
            if (Seen(line.Tokens) is not [var first, ..] seen)
                continue;
            if (formulas is [.., var last] && Continues(last, seen, line))
                last.Add(line);
            else if (formulas is [.., var chain] && IsRelation(first))
                formulas.Add([line with { Tokens = [.. LeftSide(chain, first), .. line.Tokens], Start = first.Location }]);
            else
                formulas.Add([line with { Start = first.Location }]);
        }

        return formulas.Select(own => new DisplayedFormula(
            isSingle ? place : own[0].Start,
            [.. own.Select(line => line.Number).OfType<string>().Distinct()],
            TexStream.Text([.. own.SelectMany((line, i) => i == 0 ? line.Tokens : [.. TexStream.Of(@" \\ "), .. line.Tokens])])
        ));
    }

    private static string Spelt(TexToken token) => TexWords.Spellings.GetValueOrDefault(token.Text, token.Text);

    private static bool IsRelation(TexToken token) => TexWords.Relations.Contains(Spelt(token));

    private static bool IsOperator(TexToken token) => Spelt(token) is "+" or "-" or "/" or @"\cdot";

    /// <summary>The tokens that print something.</summary>
    private static List<TexToken> Seen(List<TexToken> tokens) =>
        [
            .. tokens.Where(
                (token, i) =>
                    !token.IsBlank
                    && Spelt(token) is not ("&" or "{" or "}" or TexWords.WideSpace or @"\left" or @"\right")
                    && !TexWords.ThinSpaces.Contains(token.Text)
                    && !(token.IsCommand && TexWords.Unseen.Contains(token.Text[1..]))
                    && !(token.Text == "." && i > 0 && tokens[i - 1].Text is @"\left" or @"\right")
            ),
        ];

    private static bool Continues(List<Line> formula, List<TexToken> seen, Line line)
    {
        var before = Seen(formula[^1].Tokens);
        if (IsOperator(before[^1]) || IsRelation(before[^1]) || !formula.Exists(own => own.Tokens.Exists(IsRelation)))
            return true;

        // A further step of a chain is a claim of its own once the steps before it have their number.
        if (IsRelation(seen[0]))
            return formula.TrueForAll(own => own.Number is null || own.Number == line.Number);
        var hasOwnLeftSide =
            TexStream.Split(line.Tokens, "&") is [var left, var right, ..]
            && Seen(left).Count > 0
            && Seen(right) is [var sign, ..]
            && IsRelation(sign);
        return before[^1].Text is not ("," or "." or ";") && !hasOwnLeftSide && (IsOperator(seen[0]) || !seen.Exists(IsRelation));
    }

    /// <summary>What a line that starts with a relation relates: the start of a chain of equalities, and otherwise its last side.</summary>
    private static List<TexToken> LeftSide(List<Line> chain, TexToken relation)
    {
        List<TexToken> tokens = [.. chain.SelectMany(line => line.Tokens).Where(token => token.Text != "&")];
        var sides = TexStream.Split(tokens, [.. tokens.Where(IsRelation).Select(token => token.Text).Distinct()]);
        return relation.Text == "=" && TexStream.Split(tokens, "=").Count == sides.Count ? sides[0] : sides[^1];
    }

    /// <summary>The lines of a <c>split</c> or an <c>aligned</c> that is the whole display.</summary>
    private static List<TexToken> Unwrapped(List<TexToken> tokens)
    {
        var input = new TexStream(tokens);
        if (!input.Accept(@"\begin") || input.Word() is var name && !TexWords.Layouts.Contains(name))
            return tokens;
        _ = (input.Optional(), name == "array" ? input.Argument() : null);
        var inner = input.Until("");
        var end = inner.FindLastIndex(token => token.Text == @"\end");
        var rest = new TexStream(inner[(end + 1)..]);
        return end >= 0 && rest.Word() == name && Seen(rest.Until("")).TrueForAll(token => token.Text is "," or "." or ";")
            ? inner[..end]
            : tokens;
    }

    private static Line Numbered(List<TexToken> tokens, bool isNumbered, Counters counters)
    {
        var (input, kept, tag) = (new TexStream(tokens), new List<TexToken>(), (string?)null);
        while (!input.AtEnd)
        {
            var token = input.Take();
            if (token.Text is @"\nonumber" or @"\notag")
                isNumbered = false;
            else if (token.Text is @"\label" or @"\intertext" or @"\shortintertext" or @"\phantom" or @"\hphantom" or @"\hspace")
                _ = (input.Accept("*"), input.Argument());
            else if (token.Text is @"\tag" or @"\eqno")
                tag = (input.Accept("*"), TexStream.Text(token.Text == @"\tag" ? input.Argument() : input.Until("")))
                    .Item2.Replace("$", "")
                    .Trim('(', ')');
            else if (token.Text != "$")
                kept.Add(token);
        }

        return new(kept, tag ?? (isNumbered ? counters.Next("equation") : null));
    }

    private sealed record Line(List<TexToken> Tokens, string? Number)
    {
        public Location Start { get; init; }
    }
}
