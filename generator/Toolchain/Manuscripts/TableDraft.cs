using System.Text.RegularExpressions;
using ImperfectEpq.Language;

namespace ImperfectEpq.Toolchain;

/// <summary>A <c>tabular</c> of numbers, as rows of plain cells under the model's names.</summary>
/// <param name="Headers">The model's name for each column, or else its printed title.</param>
/// <param name="Rows">The numbers with their printed digits.</param>
/// <param name="Fault">Why it cannot be checked as it is.</param>
internal sealed partial record TableDraft(List<string> Headers, List<List<string>> Rows, string? Fault)
{
    private const int MostColumns = 200;

    /// <summary>Null for a table that is not mostly numbers.</summary>
    public static TableDraft? Of(List<TexToken> body, Symbols symbols, string label)
    {
        var rows = TexStream
            .Split(body, TexWords.LineBreak, @"\tabularnewline")
            .Select(Cells)
            .Where(row => row.Exists(cell => Plain(cell) != ""))
            .ToList();
        var first = rows.FindIndex(IsNumeric);
        if (first < 0 || 2 * rows.Skip(first).Count(IsNumeric) < rows.Count - first)
            return null;
        var width = rows.Max(row => row.Count);
        var titles = Enumerable
            .Range(0, width)
            .Select(i => rows.Take(first).Select(row => row.ElementAtOrDefault(i) ?? "").Where(cell => Plain(cell) != "").ToList())
            .ToList();
        var names = titles.ConvertAll(cells => cells.Select(cell => NameIn(cell, symbols)).LastOrDefault(name => name is not null));
        symbols.List(
            titles
                .Where((_, i) => names[i] is null)
                .SelectMany(cells => cells)
                .SelectMany(Formulas)
                .SelectMany(formula => symbols.UnknownIn(formula)),
            label
        );
        var named = names.OfType<Declaration>().ToList();
        var fault =
            named.Distinct().Count() < named.Count ? "Two of its columns have the same name, so it needs splitting."
            : !named.Exists(name => name.Statement is not ParameterSyntax) ? "None of its columns names a result of the model."
            : names[0] is null && rows.Skip(first).Count(IsNumeric) > 1 && !named.Exists(name => name.Statement is ParameterSyntax)
                ? "None of its columns names a parameter, so its rows cannot be told apart."
            : null;
        return new(
            [.. names.Select((name, i) => name?.Name ?? string.Join(' ', titles[i].Select(Title)))],
            [.. rows.Skip(first).Select(row => Enumerable.Range(0, width).Select(i => Plain(row.ElementAtOrDefault(i) ?? "")).ToList())],
            fault
        );
    }

    private static bool IsNumeric(List<string> row) =>
        row.Select(Plain).Where(cell => cell != "").ToList() is var cells
        && cells.Count(cell => Number().IsMatch(cell)) is var count
        && (2 * count > cells.Count || (count == 1 && cells.Count == 2 && Number().IsMatch(cells[1])));

    private static IEnumerable<string> Formulas(string cell) => Formula().Matches(cell).Select(match => match.Groups["latex"].Value);

    // "Lot size $Q^*$ (units)" is Q, and "$\Delta$ $TC$" is not TC.
    private static Declaration? NameIn(string cell, Symbols symbols) =>
        Formulas(cell).ToList() switch
        {
            [var only] when !cell.Contains(@"\%", StringComparison.Ordinal) || symbols.NameIn(only)?.Statement is OutputSyntax =>
                symbols.NameIn(only),
            [] => symbols.Glossary.Model.Find(Plain(cell)) ?? symbols.NameIn(cell),
            _ => null,
        };

    private static string Title(string cell) => $"({Plain(cell)})";

    /// <summary>A row's cells as LaTeX, without rules, and with a cell that spans columns followed by empty ones.</summary>
    private static List<string> Cells(List<TexToken> row)
    {
        List<string> cells = [];
        foreach (var tokens in TexStream.Split(row, "&").TakeWhile(_ => cells.Count < MostColumns))
        {
            var (input, kept, span) = (new TexStream(tokens), new List<TexToken>(), (byte)1);
            while (!input.AtEnd)
            {
                var token = input.Take();
                if (token.Text is @"\multicolumn" or @"\multirow")
                    _ = (byte.TryParse(input.Word(), out var count), input.Argument(), span = token.Text == @"\multicolumn" ? count : span);
                else if (
                    token.Text
                    is @"\cline"
                        or @"\cmidrule"
                        or @"\noalign"
                        or @"\caption"
                        or @"\label"
                        or @"\rowcolor"
                        or @"\cellcolor"
                        or @"\tnote"
                        or @"\textsuperscript"
                )
                    _ = (input.Optional(), input.Accept("(") ? input.Until(")") : null, input.Argument());
                else if (token.Text is @"\toprule" or @"\midrule" or @"\bottomrule" or @"\addlinespace" or @"\hline")
                    _ = token.Text == @"\hline" ? null : input.Optional();
                else
                    kept.Add(token);
            }

            cells.AddRange([TexStream.Text(kept), .. Enumerable.Repeat("", Math.Max(span - 1, 0))]);
        }

        return cells;
    }

    /// <summary>A cell's text without its markup. A number keeps its digits and its separators.</summary>
    private static string Plain(string cell)
    {
        var text = Markup().Replace(cell, "").Replace(@"\%", "%").Replace('−', '-').Replace("--", "-").Trim();
        return Number().IsMatch(PowerOfTen().Replace(text.Replace(" ", ""), "e$1"))
            ? PowerOfTen().Replace(text.Replace(" ", ""), "e$1")
            : text;
    }

    [GeneratedRegex(
        @"\\(text(bf|it|rm)?|math(bf|rm|it)|bm|boldsymbol|bf(series)?|emph|underline|num|end(first)?head)\b|\\[,;!$() ]|[${}~]"
    )]
    private static partial Regex Markup();

    [GeneratedRegex(@"\\(?:times|cdot)10\^([-+]?[0-9]+)$")]
    private static partial Regex PowerOfTen();

    [GeneratedRegex(@"^[-+]?\.?[0-9][0-9.,]*([eE][-+]?[0-9]+)?%?$")]
    private static partial Regex Number();

    [GeneratedRegex(@"(?<!\\)\$(?<latex>[^$]+)\$|\\\((?<latex>.{1,200}?)\\\)")]
    private static partial Regex Formula();
}
