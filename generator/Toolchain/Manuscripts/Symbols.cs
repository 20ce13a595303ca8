using ImperfectEpq.Language;

namespace ImperfectEpq.Toolchain;

/// <summary>Reads a manuscript's formulas by a model's names, and keeps a list of the symbols that are none of them.</summary>
internal sealed class Symbols(Glossary glossary)
{
    private const int MostUnknownInFormula = 30;

    private readonly OrderedDictionary<string, (string Symbol, string Label)> _unknown = [];

    public Glossary Glossary => glossary;

    /// <summary>Each unknown symbol, with the place of its first use.</summary>
    public IEnumerable<(string Symbol, string Label)> Unknown => _unknown.Values;

    public static Location Whole(string latex) => new(new("", latex), 0, latex.Length);

    /// <exception cref="DiagnosticException">It cannot be read.</exception>
    public string Read(string latex, bool starIsPlain, params IEnumerable<string> variables) =>
        string.Join(", ", LatexReader.Read(Whole(latex), glossary.With(variables), starIsPlain));

    /// <summary>The model's name that a text stands for, with or without a star; null if it is anything else.</summary>
    public Declaration? NameIn(string latex)
    {
        try
        {
            return glossary.Model.Find(Read(latex, starIsPlain: true));
        }
        catch (DiagnosticException)
        {
            return null;
        }
    }

    /// <summary>The unknown symbols of a formula, in order.</summary>
    public List<string> UnknownIn(string latex, params IEnumerable<string> variables)
    {
        var (found, notation) = (new List<string>(), new Dictionary<string, Reading>(glossary.Notation));
        while (found.Count < MostUnknownInFormula)
        {
            try
            {
                LatexReader.Read(Whole(latex), glossary.With(variables) with { Notation = notation }, starIsPlain: true);
                break;
            }
            catch (DiagnosticException error)
            {
                var symbol = error.Diagnostic.Location.Text;
                if (
                    error.Diagnostic.Kind != LatexErrors.UnknownSymbol
                    || KeyOf(symbol) is not { } key
                    || !notation.TryAdd(key, new("unknown"))
                )
                    break;
                found.Add(Balanced(symbol));
            }
        }

        return found;
    }

    public void List(IEnumerable<string> symbols, string label)
    {
        foreach (var symbol in symbols)
            _unknown.TryAdd(KeyOf(symbol) ?? symbol, (symbol, label));
    }

    // The stretch of "{T}_{1}" starts at its letter, inside the braces.
    private static string Balanced(string symbol) =>
        symbol.Count('}') - symbol.Count('{') is var open && open >= 0 ? new string('{', open) + symbol : symbol + new string('}', -open);

    private static string? KeyOf(string symbol)
    {
        try
        {
            return TexNode.KeyOf(TexParser.Parse(Whole(Balanced(symbol))));
        }
        catch (DiagnosticException)
        {
            return null;
        }
    }
}
