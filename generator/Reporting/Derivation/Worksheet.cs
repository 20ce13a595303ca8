using ImperfectEpq.Algebra;
using ImperfectEpq.Language;

namespace ImperfectEpq.Reporting;

internal enum Origin
{
    /// <summary>The model's own formula, which needs no line.</summary>
    Stated,

    /// <summary>The solution of an ODE at some time, such as <c>I1(t1)</c>.</summary>
    OdeValue,
    Solved,

    /// <summary>A formula of the model with its integrals, sums and limits done.</summary>
    Worked,
    Moment,
    Expectation,

    /// <summary>A name that the derivation brings in.</summary>
    Coined,
    Derivative,
}

/// <summary>
/// The named quantities of a derivation, each with a formula in the others. A quantity is a symbol whose name is its text in
/// the model language, such as <c>E[T]</c> or <c>diff(beta, r)</c>, so a printed formula means what it says.
/// </summary>
internal sealed class Worksheet(Declarations declarations)
{
    private readonly OrderedDictionary<Symbol, (Origin Origin, Func<Expr> Find)> _entries = [];
    private readonly Dictionary<Symbol, Expr?> _formulas = [];
    private readonly Dictionary<Expr, Symbol> _coined = [];

    /// <summary>The unknowns being solved for, which have no formula yet.</summary>
    public HashSet<Symbol> Unknowns { get; } = [];

    /// <summary>Names that are taken though no symbol has them, as those of indices are.</summary>
    public HashSet<string> Reserved { get; } = [];

    /// <summary>The quantities whose formulas were asked for, in the order in which they were added.</summary>
    public IEnumerable<Symbol> Found => _entries.Keys.Where(_formulas.ContainsKey);

    public IEnumerable<string> TakenNames =>
        declarations
            .All.Select(declaration => declaration.Name)
            .Concat(declarations.Constraints.Select(constraint => constraint.Name.Name))
            .Concat(declarations.All.SelectMany(declaration => declaration.Variables).Select(variable => variable.Name))
            .Concat(_entries.Keys.Select(symbol => symbol.Name))
            .Concat(Reserved);

    /// <summary>Adds a quantity, unless it is there. Its formula is found when first needed.</summary>
    public Symbol Add(string name, Origin origin, Func<Expr> find)
    {
        _entries.TryAdd(Symbol.Of(name), (origin, find));
        return Symbol.Of(name);
    }

    public Origin? OriginOf(Symbol symbol) => _entries.TryGetValue(symbol, out var entry) ? entry.Origin : null;

    /// <summary>Null for a parameter, a decision, a random variable or an unknown.</summary>
    public Expr? FormulaOf(Symbol symbol)
    {
        if (Unknowns.Contains(symbol) || !_entries.TryGetValue(symbol, out var entry))
            return null;
        if (_formulas.TryGetValue(symbol, out var known))
            return known ?? throw new CalculusException(CalculusFault.Unsolvable, $"{symbol.Name} is needed to find itself");
        _formulas[symbol] = null;
        try
        {
            return Set(symbol, entry.Find());
        }
        finally
        {
            if (_formulas[symbol] is null)
                _formulas.Remove(symbol);
        }
    }

    public Expr Set(Symbol symbol, Expr formula) => _formulas[symbol] = formula;

    /// <summary>Whether a value uses such a symbol, itself or through quantities.</summary>
    public bool Reaches(Expr value, Func<Symbol, bool> isWanted)
    {
        var seen = new HashSet<Symbol>();
        return Visit(value);

        bool Visit(Expr formula)
        {
            Work.Spend();
            return formula.Symbols.Any(isWanted)
                || formula.Names().Any(symbol => seen.Add(symbol) && FormulaOf(symbol) is { } inner && Visit(inner));
        }
    }

    /// <summary>The value with the chosen quantities written out, at any depth.</summary>
    public Expr Expand(Expr value, Func<Symbol, bool> isChosen) =>
        value.Rewrite(
            (node, expand) =>
                node is Symbol symbol
                    ? isChosen(symbol) && FormulaOf(symbol) is { } formula
                        ? expand(formula)
                        : node
                    : node.Map(expand)
        );

    /// <summary>A new name for a formula: the first free one of those offered, or the one that it already has.</summary>
    public Symbol Coin(Expr formula, IEnumerable<string> names)
    {
        if (_coined.TryGetValue(formula, out var known))
            return known;
        var symbol = _coined[formula] = Add(names.Except(TakenNames).First(), Origin.Coined, () => formula);
        Set(symbol, formula);
        return symbol;
    }

    public static IEnumerable<string> Numbered(string stem) =>
        Enumerable.Range(1, int.MaxValue - 1).Select(n => FormattableString.Invariant($"{stem}{n}"));
}
