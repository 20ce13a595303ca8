using System.Buffers;

namespace ImperfectEpq.Tables;

/// <summary>What the words at the start of a row say of it, in the common European and East Asian languages.</summary>
internal static class RowLabels
{
    // No item has one of these in its name.
    private const string OnlyOfTotals =
        "subtotal|subtotals|sub-total|sub-totals|zwischensumme|gesamtsumme|"
        + "gesamtergebnis|endsumme|sous-total|subtotale|subtotaal|eindtotaal|"
        + "delsumma|delsum|välisumma|mezisoučet|итого|всего|подытог|усього|всього|μερικό|υποσύνολο|合計|合计|小計|小计|総計|总计|總計|総合計|합계|소계|총계";

    private static readonly SearchValues<char> AfterWord = SearchValues.Create(" :0123456789");

    private static readonly Words SureTotals = new(OnlyOfTotals);
    private static readonly Words Totals = new(
        OnlyOfTotals
            + "|total|totals|sum|sums|grand total|sub total|overall total|Σ|"
            + "page total|running total|report total|carried forward|brought forward|übertrag|seitensumme|à reporter|suma y sigue|"
            + "summe|gesamt|insgesamt|ergebnis|totaux|somme|total général|sous total|"
            + "totale|totali|somma|totale complessivo|totale generale|totales|"
            + "suma|total general|suma total|totais|soma|total geral|totaal|summa|"
            + "totalt|i alt|yhteensä|razem|ogółem|łącznie|celkem|součet|spolu|"
            + "összesen|ukupno|skupaj|kokku|kopā|iš viso|итог|общий итог|сумма|"
            + "разом|общо|σύνολο|γενικό σύνολο|toplam|genel toplam|ara toplam|計|计|共计|总和|総額|계|총합|총합계"
    );

    private static readonly Words Links = new("for|of|all|für|aller|de|des|du|del|di|van|voor|по");
    private static readonly Words Statistics = new(
        "average|avg|mean|median|count|min|max|minimum|maximum|mittelwert|durchschnitt|moyenne|promedio|media|среднее|平均|평균"
    );
    private static readonly Words NumberedNotes = new(
        "note|notes|footnote|page|printed|generated|exported|seite|página|pagina|注|注記|備考|备注|비고"
    );
    private static readonly Words Footnotes = new(
        "nb|n.b|source|sources|remark|remarks|comment|comments|legend|prepared|created|updated|quelle|anmerkung|hinweis|stand|"
            + "remarque|nota|notas|fuente|fonte|bron|примечание|источник|出典|出所|来源|주|출처"
    );

    private static readonly Words Missing = new("n/a|na|n.a|nan|null|nil|none|tbd|tba|unknown|missing|inf|infinity|k.a");
    private static readonly Words UnitWords = new(
        "unit|units|uom|einheit|unité|unités|unidad|unità|eenheid|единица|ед. изм|単位|单位|單位|단위"
    );
    private static readonly Words ValueWords = new("value|values|amount|wert|valeur|valor|valore|waarde|значение|値|值|값");

    /// <summary>
    /// Whether a label marks a total; null if it has a word for one beside others, as "Total Care" and "Total castings" have.
    /// </summary>
    /// <param name="label">The label.</param>
    /// <param name="rest">Those other words.</param>
    public static bool? IsTotal(ReadOnlySpan<char> label, out ReadOnlySpan<char> rest)
    {
        rest = [];
        label = label.Trim("*=-: .【】[]");
        if (label.IsEmpty || Totals.Has(label))
            return !label.IsEmpty;
        if (label[^1] >= '\u3000' || label[0] >= '\u3000')
        {
            // 温度計 is a thermometer, so one character alone is not enough. 合　計 is padded to fill its cell.
            var compact = string.Concat(label.ToString().Where(c => !char.IsWhiteSpace(c))).AsSpan();
            if (compact.Length >= 2 && (Totals.Has(compact) || SureTotals.Has(compact[^2..]) || SureTotals.Has(compact[..2])))
                return true;
        }

        if (label.IndexOfAny(" :(\u3000") is not (> 0 and var end))
            return false;
        var start = label.LastIndexOfAny(' ', '\u3000') + 1;
        if (
            SureTotals.Has(label[..end])
            || SureTotals.Has(label[start..])
            || label.StartsWith("grand total", StringComparison.OrdinalIgnoreCase)
        )
            return true;
        if (Totals.Has(label[..end]))
        {
            rest = label[end..].TrimStart();
            return rest is [':' or '(', ..] || (rest.IndexOf(' ') is > 0 and var space && Links.Has(rest[..space])) ? true : null;
        }

        rest = label[..start].TrimEnd(" -,\u3000");
        return Totals.Has(label[start..]) ? null : false;
    }

    public static bool SaysTotal(ReadOnlySpan<char> cell) => Totals.Has(cell);

    public static bool SaysStatistic(ReadOnlySpan<char> cell) => Statistics.Has(cell);

    public static bool SaysUnits(ReadOnlySpan<char> cell) => UnitWords.Has(cell.Trim("()[]"));

    public static bool SaysValue(ReadOnlySpan<char> cell) => ValueWords.Has(cell);

    /// <summary>Whether a text starts as a footnote or a page's footer does: "* Estimated", "1) Net", "Source: ERP" or "Page 2".</summary>
    public static bool IsFootnote(ReadOnlySpan<char> text)
    {
        if (
            text
            is ['*' or '†' or '‡' or '※' or '`' or '©' or '¹' or '²' or '³', ..]
                or ['#', ' ', ..]
                or ['/', '/', ..]
                or ['-', '-', ..]
                or ['=', '=', ..]
        )
            return true;
        if (text.TrimStart("([") is [>= '1' and <= '9', ')' or ']', ' ', ..])
            return true;
        var end = text.IndexOfAny(AfterWord) is >= 0 and var found ? found : text.Length;
        var rest = text[end..].TrimStart();
        return rest is [] or [>= '0' and <= '9', ..]
            ? NumberedNotes.Has(text[..end])
            : (rest[0] == ':' || rest.StartsWith("by ") || rest.StartsWith("on "))
                && (NumberedNotes.Has(text[..end]) || Footnotes.Has(text[..end]));
    }

    /// <summary>Whether a cell is no number but stands where one belongs: a slip, a date, an error, or a word such as "n/a".</summary>
    public static bool StandsForValue(ReadOnlySpan<char> cell) =>
        cell is [(>= '0' and <= '9') or '#' or '=' or '-' or '–' or '—' or '?' or '~' or '<' or '>', ..] || Missing.Has(cell);

    private sealed class Words(string words)
    {
        private readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> _all = new HashSet<string>(
            words.Split('|'),
            StringComparer.OrdinalIgnoreCase
        ).GetAlternateLookup<ReadOnlySpan<char>>();

        public bool Has(ReadOnlySpan<char> word) => _all.Contains(word.TrimEnd(":."));
    }
}
