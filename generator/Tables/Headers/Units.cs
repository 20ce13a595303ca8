using System.Buffers;
using System.Globalization;

namespace ImperfectEpq.Tables;

/// <summary>Recognises the units in headers, and the power of ten by which some of them scale a number.</summary>
internal static class Units
{
    private const string RaisedDigits = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";

    private static readonly SearchValues<char> EastAsianUnits = SearchValues.Create(
        "百千万萬億亿백천만억円元원個个개件台本枚箱袋回次年月日週周天時時間년월일吨噸克米瓦トン単单位美"
    );

    private static readonly HashSet<string> Times = Set(
        "s sec second min minute h hr hour d day w wk week m mo mth month q qtr quarter y yr a year annum"
    );
    private static readonly HashSet<string> Durations = Set(
        "time duration life age delay period interval hours days weeks months years lead"
    );
    private static readonly HashSet<string> Dividers = Set("/ per pro par por je");
    private static readonly HashSet<string> Links = Set("in of x p");
    private static readonly HashSet<string> Others = Set(
        "unit pc pcs piece ea each item order setup lot batch run cycle "
            + "shipment box case pallet qty g kg t ton tonne lb oz l ml litre liter gal "
            + "mm cm km ft sq kwh dollar euro pound yen yuan fraction share "
            + "percentage ratio rate time period pa stk stück jahr tag monat an année "
            + "unité unidad año шт руб год"
    );

    private static readonly Dictionary<string, int> Powers = new (int Power, string Words)[]
    {
        (-6, "ppm"),
        (-4, "bp bps ‱"),
        (-3, "‰ permille promille"),
        (-2, "% percent pct prozent pourcent процент ¢ cent pence"),
        (2, "hundred"),
        (3, "thousand thsd tsd tausend millier migliaia milhares tys тыс teur keur kusd kchf tkr 千 천"),
        (4, "万 萬 만"),
        (5, "lakh"),
        (6, "million millionen millones milioni mio mn mln млн meur musd 百万 百萬 백만"),
        (7, "crore"),
        (8, "億 亿 억"),
        (9, "billion bn mrd млрд"),
    }
        .SelectMany(row => row.Words.Split(' ').Select(word => KeyValuePair.Create(word, row.Power)))
        .ToDictionary();

    /// <summary>Whether a text is nothing but a unit, such as "$/unit/yr" or "in thousands".</summary>
    public static bool IsUnit(string text) =>
        Phrase.Tokens(text) is var tokens
        && tokens.TrueForAll(MayBeInUnit)
        && tokens.Exists(token =>
            IsMoney(token)
            || PowerOf(token) is not null
            || token.StartsWith("000", StringComparison.Ordinal)
            || (char.IsLetter(token[0]) && !Has(Links, token) && !Has(Dividers, token))
        );

    /// <summary>The unit that scales in a title or a group's header, as in "Costs ($000)" or "Costs in thousands"; or null.</summary>
    public static string? ScaleIn(string text)
    {
        var phrase = Phrase.Of(RawRow.Narrow(text).ToString());
        return phrase
            .Parts.SelectMany(part => part.Split([" in ", ", "], StringSplitOptions.None))
            .FirstOrDefault(part => IsUnit(part) && Exponent(part) is not (0 or null));
    }

    /// <summary>Whether a cell is "$000" or "(000)", which could be read as the number zero but means thousands.</summary>
    public static bool IsThousandsMark(ReadOnlySpan<char> cell) =>
        cell.Length > 3
        && cell.Count('0') == 3
        && !cell.ContainsAnyInRange('1', '9')
        && !cell.ContainsAny('.', ',')
        && IsUnit(cell.ToString());

    /// <summary>Whether a text starts with a number that is no scale, as the mistyped value "35 $/order" does.</summary>
    public static bool HasAmount(string text) =>
        Phrase.Tokens(text).Find(token => char.IsLetterOrDigit(token[0])) is [>= '0' and <= '9', ..] number
        && PowerOfNumber(number) is null
        && !text.StartsWith("1/", StringComparison.Ordinal);

    /// <summary>Whether a text has a sign that only units have.</summary>
    public static bool HasUnitSign(string text) => Phrase.Tokens(text).Exists(token => IsMoney(token) || token is "%" or "/");

    /// <summary>Whether some words name a length of time and what follows is a unit of time, as "Lead time" and "h" are.</summary>
    public static bool IsDurationIn(string words, string unit) => Has(Times, unit) && IsDuration(words);

    public static bool IsDuration(string? words) => Phrase.Subject(words ?? "").Exists(Durations.Contains);

    /// <summary>
    /// The one power of ten that some texts give: 0 if they give none, and null if they may give one but do not say which.
    /// </summary>
    public static int? Exponent(IEnumerable<string> texts) => Only(texts.Select(Exponent));

    /// <summary>
    /// The power of ten in a description such as "demand, in thousands". Papers call a fraction a percentage, so that is none.
    /// </summary>
    public static int ExponentOfDescription(string? description)
    {
        var phrase = Phrase.Of(description ?? "");
        return Exponent([.. phrase.Brackets, .. phrase.Words.Split(" in ").Skip(1)]) ?? 0;
    }

    private static int? Exponent(string text)
    {
        var tokens = Phrase.Tokens(
            text.Replace("per cent", "%", StringComparison.OrdinalIgnoreCase).Replace("per mille", "‰", StringComparison.OrdinalIgnoreCase)
        );
        var above = tokens.TakeWhile(token => !Has(Dividers, token)).ToList();

        // A price per 1000 could be meant for the model as it stands, or for each unit.
        if (tokens.Skip(above.Count).Any(token => (PowerOf(token) ?? PowerOfNumber(token)) > 0))
            return null;
        var (hasMoney, isUnit) = (above.Exists(IsMoney), tokens.TrueForAll(MayBeInUnit));
        return Only(above.Select((token, i) => PowerAt(token, i > 0 ? above[i - 1] : null, above.ElementAtOrDefault(i + 1))));

        int? PowerAt(string token, string? before, string? after) =>
            token switch
            {
                // "incl. 19% VAT" says nothing of the column's unit.
                "%" when before is [>= '0' and <= '9', ..] => 0,
                _ when after == "%" && char.IsAsciiDigit(token[0]) => 0,
                "100" when after != "s" => null,
                "percentage" when isUnit => -2,
                "k" when isUnit || hasMoney => 3,
                "K" or "M" or "m" or "MM" or "mm" when hasMoney => token == "K" ? 3 : 6,
                "k" or "K" or "M" => isUnit || before is null ? null : 0,
                "dozen" or "dozens" => null,

                // Among other words, 1000, MN and 千葉 may be a plant's number or a place.
                _ when (PowerOf(token) ?? PowerOfNumber(token)) is { } power => isUnit || IsSpeltOut(token) ? power : null,
                _ => 0,
            };
    }

    private static bool IsSpeltOut(string token) =>
        char.IsAsciiLetter(token[0]) ? token.Length > 2 : !char.IsAsciiDigit(token[0]) && !IsEastAsian(token);

    private static bool IsEastAsian(string token) => token[0] >= '\u3000' && char.IsLetter(token[0]);

    private static bool MayBeInUnit(string token) =>
        IsEastAsian(token)
            ? token.AsSpan().IndexOfAnyExcept(EastAsianUnits) < 0
            : !char.IsLetter(token[0])
                || token is "k" or "K"
                || IsMoney(token)
                || PowerOf(token) is not null
                || Has(Times, token)
                || Has(Others, token)
                || Has(Links, token)
                || Has(Dividers, token);

    private static int? Only(IEnumerable<int?> powers) =>
        powers.Where(power => power != 0).Distinct().ToList() switch
        {
            [] => 0,
            [var only] => only,
            _ => null,
        };

    // East Asian units are written without a space: 千円 is a thousand yen. But 千克 is a kilogram.
    private static int? PowerOf(string token)
    {
        var word = token.ToLowerInvariant();
        string[] forms =
            word[0] < '\u3000' ? [word, word.TrimEnd('s')]
            : word is ['千', '克' or '米' or '瓦', ..] ? []
            : [word[..Math.Min(2, word.Length)], word[..1]];
        return forms.FirstOrDefault(Powers.ContainsKey) is { } known ? Powers[known] : null;
    }

    /// <summary>Of 1000, 1,000, '000, 10^3, 10³ and 1e3.</summary>
    private static int? PowerOfNumber(string token)
    {
        if (!char.IsAsciiDigit(token[0]))
            return null;
        var plain = string.Concat(token.Where(c => c is not (',' or '.' or '\'' or ' ')));
        var raised = plain switch
        {
            ['1', '0', '^', .. var power] => power,
            ['1', 'e' or 'E', .. var power] => power,
            ['1', '0', > '\u007F', ..] => string.Concat(
                plain[2..].Select(c => RaisedDigits.IndexOf(c) is >= 0 and var at ? "0123456789-"[at] : c)
            ),
            _ => null,
        };
        if (raised is not null)
            return sbyte.TryParse(raised, CultureInfo.InvariantCulture, out var exponent) ? exponent : null;
        var zeros = plain[0] == '1' ? plain[1..] : plain;
        return zeros.Length is >= 2 and <= 9 && zeros.All(c => c == '0') ? zeros.Length : null;
    }

    private static bool IsMoney(string token) =>
        char.GetUnicodeCategory(token[0]) == UnicodeCategory.CurrencySymbol || NumberText.IsCurrency(token);

    private static bool Has(HashSet<string> words, string token) =>
        words.Contains(token) || (token.Length > 2 && token[^1] is 's' or 'S' && words.Contains(token[..^1]));

    private static HashSet<string> Set(string words) => new(words.Split(' '), StringComparer.OrdinalIgnoreCase);
}
