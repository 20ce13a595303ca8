using System.Buffers;
using System.Globalization;
using ImperfectEpq.Algebra;
using ImperfectEpq.Language;

namespace ImperfectEpq.Tables;

/// <summary>A cell taken apart as a number, before it is known whether its points or its commas mark the decimals.</summary>
internal ref struct NumberText
{
    /// <summary>Room for the sign and the exponent beside the digits.</summary>
    private const int ExtraLength = 16;

    private static readonly SearchValues<char> GroupSeparators = SearchValues.Create(".,'’ \u00A0\u2007\u2009\u202F");

    // Not the cent sign, nor "k$" and the like, which change the scale.
    private static readonly string[] Currencies =
    [
        "US$",
        "NT$",
        "HK$",
        "R$",
        "C$",
        "A$",
        "$",
        "€",
        "£",
        "¥",
        "￥",
        "₹",
        "₩",
        "₽",
        "₺",
        "₪",
        "₫",
        "₴",
        "₱",
        "₦",
        "฿",
        "元",
        "円",
        "zł",
        "Kč",
        "kr.",
        "kr",
        "USD",
        "EUR",
        "GBP",
        "CHF",
        "JPY",
        "CNY",
        "TWD",
        "INR",
        "CAD",
        "AUD",
        "SEK",
        "NOK",
        "DKK",
        "PLN",
        "BRL",
    ];

    private ReadOnlySpan<char> _digits;
    private int? _exponent;
    private int _scale;
    private bool _isNegative;
    private bool _isPercent;
    private bool _isTruth;

    public readonly bool HasMark => _digits.ContainsAny('.', ',');

    public readonly bool IsWithinLimits =>
        _digits.Length <= Limits.NumberLength && _exponent is null or (>= -Limits.DecimalExponent and <= Limits.DecimalExponent);

    private readonly int Exponent => (_exponent ?? 0) + _scale;

    /// <summary>A cell's number in the model's unit.</summary>
    public static NumberText Scan(TableCell cell)
    {
        var number = Scan(cell.Content);
        if (number._isTruth)
            return number;
        number._scale += cell.Scale.ExponentFor(number._isPercent || cell.Row.IsShownScaled(cell.Index));
        number._isPercent |= cell.Scale.Exponent == -2;
        return number;
    }

    public static NumberText Scan(ReadOnlySpan<char> cell)
    {
        var number = new NumberText { _digits = cell };
        if (cell.IsEmpty || !char.IsAsciiDigit(cell[0]) || !char.IsAsciiDigit(cell[^1]))
        {
            var isTrue = IsWord(cell, "yes") || IsWord(cell, "true");
            if (isTrue || IsWord(cell, "no") || IsWord(cell, "false"))
                return new NumberText { _digits = isTrue ? "1" : "0", _isTruth = true };
            number.TakeAffixes();
        }

        number.TakeExponent();
        return number;
    }

    /// <summary>Whether a cell is a number with either decimal mark. Yes and No do not count, for "No" is also a header.</summary>
    public static bool IsNumber(ReadOnlySpan<char> cell) =>
        Scan(cell) is { _isTruth: false } number && (number.Fits(DecimalMark.Point) || number.Fits(DecimalMark.Comma));

    /// <summary>Whether a cell is a number, or Yes or No.</summary>
    public static bool IsValue(ReadOnlySpan<char> cell) =>
        Scan(cell) is var number && (number.Fits(DecimalMark.Point) || number.Fits(DecimalMark.Comma));

    public static bool IsCurrency(string word) => Currencies.Contains(word);

    /// <summary>Whether this is a well-formed number when the given mark stands before the decimals.</summary>
    public readonly bool Fits(DecimalMark mark)
    {
        var at = _digits.IndexOf((char)mark);
        var whole = at < 0 ? _digits : _digits[..at];
        var decimals = at < 0 ? [] : _digits[(at + 1)..];
        return whole.Length + decimals.Length > 0 && AreDigits(decimals) && (AreDigits(whole) || (_exponent is null && IsGrouped(whole)));
    }

    /// <summary>The nearest double, or null when the number overflows or vanishes. It must fit the mark and be within the limits.</summary>
    public readonly double? ToDouble(DecimalMark mark)
    {
        Span<char> buffer = stackalloc char[_digits.Length + ExtraLength];
        var value = double.Parse(buffer[..WritePlain(mark, buffer)], NumberStyles.Float, CultureInfo.InvariantCulture);
        return double.IsFinite(value) && (value != 0 || !_digits.ContainsAnyInRange('1', '9')) ? value : null;
    }

    public readonly PrintedNumber ToExact(DecimalMark mark)
    {
        var buffer = new char[_digits.Length + ExtraLength];
        var value = Rational.Parse(new string(buffer, 0, WritePlain(mark, buffer)));
        var decimals = _digits.IndexOf((char)mark) is >= 0 and var at ? _digits.Length - at - 1 : 0;
        return new PrintedNumber(value, ((Rational)10).Pow(Exponent - decimals), _isPercent, _isTruth);
    }

    private readonly int WritePlain(DecimalMark mark, Span<char> buffer)
    {
        var length = 0;
        if (_isNegative)
            buffer[length++] = '-';
        foreach (var c in _digits)
        {
            if (char.IsAsciiDigit(c) || c == (char)mark)
                buffer[length++] = c == (char)mark ? '.' : c;
        }

        if (Exponent == 0)
            return length;
        buffer[length++] = 'e';
        Exponent.TryFormat(buffer[length..], out var written, provider: CultureInfo.InvariantCulture);
        return length + written;
    }

    // One sign and one unit, in any order: -$5, $-5, ($5), 5 €, (5%), 5-.
    private void TakeAffixes()
    {
        var (hasSign, hasUnit) = (false, false);
        while (true)
        {
            if (!hasSign && TakeSign())
                hasSign = true;
            else if (!hasUnit && TakeUnit())
                hasUnit = true;
            else
                return;
            _digits = RawRow.Trim(_digits);
        }
    }

    private bool TakeSign()
    {
        var rest = _digits switch
        {
            ['(', .. var inner, ')'] => inner,
            [var first, .. var after] when first == '+' || IsMinus(first) => after,
            [.. var before, var last] when IsMinus(last) => before,
            _ => _digits,
        };
        if (rest.Length == _digits.Length)
            return false;
        _isNegative = _digits[0] != '+';
        _digits = rest;
        return true;
    }

    private bool TakeUnit()
    {
        if (_digits is [.. var rest, '%'])
        {
            _digits = rest;
            _scale = -2;
            return _isPercent = true;
        }

        foreach (var currency in Currencies)
        {
            if (_digits.StartsWith(currency) || _digits.EndsWith(currency))
            {
                _digits = _digits.StartsWith(currency) ? _digits[currency.Length..] : _digits[..^currency.Length];
                return true;
            }
        }

        return false;
    }

    private void TakeExponent()
    {
        var at = _digits.IndexOfAny('e', 'E');
        if (at < 0 || at + 1 == _digits.Length)
            return;
        var isNegative = IsMinus(_digits[at + 1]);
        var digits = _digits[(at + (isNegative || _digits[at + 1] == '+' ? 2 : 1))..];
        if (digits.IsEmpty || !AreDigits(digits))
            return;
        var size = int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var parsed) ? parsed : int.MaxValue;
        _exponent = isNegative ? -size : size;
        _digits = _digits[..at];
    }

    // Groups of three with one kind of separator, or India's groups of two before the last: 1,234,567 and 12,34,567.
    private static bool IsGrouped(ReadOnlySpan<char> whole)
    {
        var first = whole.IndexOfAnyExceptInRange('0', '9');
        if (first is < 1 or > 3 || whole[0] == '0' || !GroupSeparators.Contains(whole[first]))
            return false;
        var separator = whole[first];
        var rest = whole[first..];
        var stride = separator == ',' && first < 3 && rest is [_, _, _, ',', ..] ? 3 : 4;
        for (; rest.Length > 4; rest = rest[stride..])
        {
            if (rest[0] != separator || !AreDigits(rest[1..stride]))
                return false;
        }

        return rest.Length == 4 && rest[0] == separator && AreDigits(rest[1..]);
    }

    private static bool AreDigits(ReadOnlySpan<char> text) => !text.ContainsAnyExceptInRange('0', '9');

    private static bool IsMinus(char c) => Vocabulary.MinusSigns.Contains(c);

    private static bool IsWord(ReadOnlySpan<char> cell, string word) => cell.Equals(word, StringComparison.OrdinalIgnoreCase);
}
