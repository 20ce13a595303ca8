using System.Globalization;
using ImperfectEpq.Language;

namespace ImperfectEpq.Toolchain;

/// <summary>LaTeX's counters, which give equations and tables their printed numbers.</summary>
internal sealed class Counters(MacroExpander macros)
{
    private const int DeepestFormat = 4;
    private const int LongestFormat = 40;

    private readonly Dictionary<string, int> _values = [];
    private readonly Dictionary<string, string> _within = [];
    private (string Number, int Count)? _subequations;

    /// <summary>Steps a counter, and gives the number that it prints.</summary>
    public string Next(string counter)
    {
        if (counter == "equation" && _subequations is var (number, count))
            return number + Letter('a', (_subequations = (number, count + 1)).Value.Count);
        _values[counter] = _values.GetValueOrDefault(counter) + 1;
        foreach (var inner in _within.Where(own => own.Value == counter))
            _values[inner.Key] = 0;
        return Printed(counter, 0);
    }

    public void StartSubequations() => _subequations = (Next("equation"), 0);

    public void EndSubequations() => _subequations = null;

    /// <summary>Follows a command if it bears on a counter.</summary>
    public void Obey(string command, TexStream input)
    {
        switch (command)
        {
            case @"\section" or @"\chapter" or @"\subsection" when !input.Accept("*"):
                Next(command[1..]);
                break;
            case @"\stepcounter" or @"\refstepcounter":
                Next(input.Word());
                break;
            case @"\setcounter" or @"\addtocounter":
                var counter = input.Word();
                if (short.TryParse(input.Word(), CultureInfo.InvariantCulture, out var value))
                    _values[counter] = value + (command == @"\setcounter" ? 0 : _values.GetValueOrDefault(counter));
                break;
            case @"\numberwithin" or @"\counterwithin":
                Nest(input.Word(), input.Word());
                break;
            case @"\documentclass":
                (_, Class) = (input.Optional(), input.Word());
                Nest("subsection", "section");
                if (HasChapters)
                    Array.ForEach(["section", "equation", "table"], own => Nest(own, "chapter"));
                break;
            case @"\appendix":
                StartAppendix();
                break;
        }
    }

    public void StartAppendix()
    {
        var top = HasChapters ? "chapter" : "section";
        _values[top] = 0;
        macros.Define($@"\the{top}", $@"\Alph{{{top}}}");

        // Elsevier's class numbers each appendix's equations afresh.
        if (Class == "elsarticle")
        {
            Nest("equation", top);
            macros.Define(@"\thetable", @"\thesection.\arabic{table}");
        }
    }

    private string Class { get; set; } = "";
    private bool HasChapters => Class is "book" or "report" or "scrbook" or "scrreprt" or "memoir";

    private static string Letter(char first, int value) => value is >= 1 and <= 26 ? $"{(char)(first + value - 1)}" : $"{value}";

    private static string Roman(int value) =>
        value is >= 1 and < 40 ? new string('X', value / 10) + " I II III IV V VI VII VIII IX".Split(' ')[value % 10] : $"{value}";

    private void Nest(string counter, string outer)
    {
        _within[counter] = outer;
        macros.Define($@"\the{counter}", $@"\the{outer}.\arabic{{{counter}}}");
    }

    private string Printed(string counter, int depth)
    {
        if (macros.BodyOf($@"\the{counter}") is not { Count: <= LongestFormat } body || depth > DeepestFormat)
            return $"{_values.GetValueOrDefault(counter)}";
        var (format, text) = (new TexStream(body), "");
        while (!format.AtEnd && text.Length < LongestFormat)
        {
            text += format.Take() switch
            {
                { Text: @"\arabic" } => $"{Value()}",
                { Text: @"\alph" } => Letter('a', Value()),
                { Text: @"\Alph" } => Letter('A', Value()),
                { Text: @"\Roman" } => Roman(Value()),
                { Text: @"\roman" } => Roman(Value()).ToLowerInvariant(),
                { Text: ['\\', 't', 'h', 'e', .. var other] } => Printed(other, depth + 1),
                { IsCommand: true } or { IsBlank: true } or { Text: "{" or "}" } => "",
                var token => token.Text,
            };
        }

        return text;

        int Value() => _values.GetValueOrDefault(format.Word());
    }
}
