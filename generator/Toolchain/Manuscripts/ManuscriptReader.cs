using ImperfectEpq.Language;

namespace ImperfectEpq.Toolchain;

internal abstract record ManuscriptItem(Location Location);

/// <summary>A displayed formula on one line, with its printed numbers. It has none if it is unnumbered.</summary>
internal sealed record DisplayedFormula(Location Location, IReadOnlyList<string> Numbers, string Latex) : ManuscriptItem(Location);

internal sealed record PrintedTable(Location Location, string? Number, List<TexToken> Body) : ManuscriptItem(Location);

/// <summary>A part that is not read, with the reason.</summary>
internal sealed record SkippedPart(Location Location, string Reason) : ManuscriptItem(Location);

/// <summary>Finds a manuscript's displayed formulas and tables, in order.</summary>
internal sealed class ManuscriptReader
{
    private readonly List<ManuscriptItem> _items = [];
    private readonly MacroExpander _macros;
    private readonly Counters _counters;

    // A caption may stand above its table or below.
    private (int FirstItem, string? Number)? _float;

    // In "$a$$b$", the two signs in the middle open no display.
    private bool _isInline;

    private ManuscriptReader(TexFiles files)
    {
        _macros = new(files, (place, reason) => _items.Add(new SkippedPart(place, reason)));
        _counters = new(_macros);
    }

    private TexStream Input => _macros.Input;

    public static List<ManuscriptItem> Read(TexFiles files)
    {
        var reader = new ManuscriptReader(files);
        while (reader._macros.Next() is { } token && reader.Follow(token)) { }

        return reader._items;
    }

    /// <summary>Acts on a token of the running text. False at the end of the document.</summary>
    private bool Follow(TexToken token)
    {
        switch (token.Text)
        {
            case @"\begin":
                Begin(token.Location, Input.Word());
                break;
            case @"\end":
                return End(Input.Word());
            case @"\[":
                Display(token.Location, "displaymath", Body(token.Location, next => next.Text == @"\]"));
                break;
            case "$" when !_isInline && Input.Current == "$":
                Input.Take();
                Display(
                    token.Location,
                    "displaymath",
                    Body(token.Location, next => next.Text == "$" && Input.Current == "$" && Input.Accept("$"))
                );
                break;
            case "$":
                _isInline = !_isInline;
                break;
            case @"\caption" when _float is var (first, _) && !Input.Accept("*"):
                _float = (first, _counters.Next("table"));
                NumberTables();
                break;
            default:
                _counters.Obey(token.Text, Input);
                break;
        }

        return true;
    }

    private void Begin(Location place, string name)
    {
        switch (name.TrimEnd('*'))
        {
            case "equation" or "displaymath" or "multline" or "dmath" or "align" or "flalign" or "eqnarray" or "gather":
                Display(place, name, Body(place, name));
                break;
            case "alignat" or "IEEEeqnarray":
                Input.Argument();
                Display(place, name, Body(place, name));
                break;
            case "subequations":
                _counters.StartSubequations();
                break;
            case "appendices":
                _counters.StartAppendix();
                break;
            case "table" or "sidewaystable":
                _float = (_items.Count, null);
                break;
            case "tabular" or "tabularx" or "tabulary" or "longtable":
                _ = (name is "tabular" or "longtable" ? null : Input.Argument(), Input.Optional(), Input.Argument());
                var body = Body(place, name) ?? [];
                var hasCaption = name == "longtable" && body.Exists(token => token.Text == @"\caption");
                _items.Add(new PrintedTable(place, hasCaption ? _counters.Next("table") : _float?.Number, body));
                break;
        }
    }

    private bool End(string name)
    {
        if (name == "subequations")
            _counters.EndSubequations();
        if (name.TrimEnd('*') is "table" or "sidewaystable")
            _float = null;
        return name != "document";
    }

    private void NumberTables()
    {
        var (first, number) = _float!.Value;
        for (var i = first; i < _items.Count; i++)
        {
            if (_items[i] is PrintedTable { Number: null } table)
                _items[i] = table with { Number = number };
        }

        _float = (_items.Count, number);
    }

    private List<TexToken>? Body(Location start, string environment)
    {
        var depth = 0;
        var body = Body(
            start,
            token =>
                (
                    depth += token.Text switch
                    {
                        @"\begin" => 1,
                        @"\end" => -1,
                        _ => 0,
                    }
                ) < 0
        );
        if (body is null || Input.Word() == environment)
            return body;
        _items.Add(new SkippedPart(start, $"This {environment} is ended as something else."));
        return null;
    }

    private List<TexToken>? Body(Location start, Func<TexToken, bool> isEnd)
    {
        List<TexToken> body = [];
        while (_macros.Next() is { } token)
        {
            if (isEnd(token))
                return body;
            body.Add(token);
        }

        _items.Add(new SkippedPart(start, "What starts here never ends, so the rest of the manuscript is not read."));
        return null;
    }

    private void Display(Location place, string environment, List<TexToken>? body)
    {
        _isInline = false;
        if (body is not null)
            _items.AddRange(Displays.Formulas(place, environment, body, _counters));
    }
}
