namespace ImperfectEpq.Algebra;

/// <summary>
/// A node of the shared expression graph: a real number or a condition. Nodes are immutable and interned, so equal
/// structure means the same object. Each kind's <c>Of</c> applies only rules that hold wherever its operands are defined.
/// </summary>
internal abstract class Expr
{
    public const int MaxDepth = 10_000;

    private HashSet<Symbol>? _symbols;

    /// <param name="tag">Tells apart nodes with the same operands. It must be the same on every run.</param>
    /// <param name="operands">The children.</param>
    protected Expr(ulong tag, Expr[] operands)
    {
        Operands = operands;
        Hash = Interner.Mix(tag, 0);
        foreach (var operand in operands)
        {
            Hash = Interner.Mix(Hash, operand.Hash);
            Depth = Math.Max(Depth, operand.Depth + 1);
            LoopDepth = Math.Max(LoopDepth, operand.LoopDepth);
            IsPartial |= operand.IsPartial;
            HasBranches |= operand.HasBranches;
        }

        if (Depth > MaxDepth)
            throw new AlgebraLimitException($"it is nested more than {MaxDepth} deep");
    }

    public static Expr Zero { get; } = Number.Of(0);
    public static Expr One { get; } = Number.Of(1);

    public IReadOnlyList<Expr> Operands { get; }

    /// <summary>A structural hash, which also fixes the order of operands.</summary>
    public ulong Hash { get; }
    public int Depth { get; }

    /// <summary>The highest level among the variables that loops inside this node bind.</summary>
    public int LoopDepth { get; protected init; }

    /// <summary>Whether it may lack a value other than at a pole.</summary>
    public bool IsPartial { get; protected init; }

    /// <summary>Whether it holds a choice that is more than a guard.</summary>
    public bool HasBranches { get; protected init; }

    public virtual bool IsCondition => false;
    public bool IsZero => this == Zero;
    public bool IsUndefined => this == Constant.Undefined;
    public bool IsInfinite => this == Constant.Infinity || this == Constant.NegativeInfinity;

    /// <summary>The free symbols.</summary>
    public IReadOnlyCollection<Symbol> Symbols => SymbolSet;

    private protected HashSet<Symbol> SymbolSet => _symbols ??= FindSymbols();

    public static implicit operator Expr(int value) => Number.Of(value);

    public static implicit operator Expr(Rational value) => Number.Of(value);

    public static Expr operator +(Expr a, Expr b) => Sum.Of([a, b]);

    public static Expr operator -(Expr a, Expr b) => Sum.Of([a, -b]);

    public static Expr operator -(Expr a) => Product.Of([-1, a]);

    public static Expr operator *(Expr a, Expr b) => Product.Of([a, b]);

    public static Expr operator /(Expr a, Expr b) => Product.Of([a, Power.Of(b, -1)]);

    public Expr Pow(Expr exponent) => Power.Of(this, exponent);

    public Expr Sqrt() => Power.Of(this, Rational.Half);

    public bool DependsOn(Symbol symbol) => SymbolSet.Contains(symbol);

    public bool DependsOnAny(ISet<Symbol> symbols) =>
        symbols.Count < SymbolSet.Count ? SymbolSet.Overlaps(symbols) : symbols.Overlaps(SymbolSet);

    /// <summary>The same kind of node over transformed operands.</summary>
    public Expr Map(Func<Expr, Expr> transform)
    {
        var operands = Operands.Select(transform).ToArray();
        return operands.SequenceEqual(Operands) ? this : With(operands);
    }

    /// <summary>
    /// Each distinct node once, operands before their users. Nodes that fail <paramref name="enter"/> are left out whole.
    /// </summary>
    public IReadOnlyList<Expr> Nodes(Func<Expr, bool>? enter = null)
    {
        var seen = new HashSet<Expr>();
        var nodes = new List<Expr>();
        Visit(this);
        Work.Spend(nodes.Count / 8);
        return nodes;

        void Visit(Expr node)
        {
            if (!seen.Add(node) || enter?.Invoke(node) == false)
                return;
            foreach (var operand in node.Operands)
                Visit(operand);
            nodes.Add(node);
        }
    }

    public sealed override int GetHashCode() => (int)Hash;

    public sealed override bool Equals(object? obj) => ReferenceEquals(this, obj);

    public sealed override string ToString() => TextPrinter.Print(this);

    /// <summary>Whether a node of the same type and operands also has the same data of its own.</summary>
    internal virtual bool HasSameData(Expr other) => true;

    protected virtual Expr With(Expr[] operands) => this;

    // Shares an operand's set where it can, which keeps memory in step with the graph.
    private protected virtual HashSet<Symbol> FindSymbols()
    {
        if (Operands.Count == 0)
            return [];
        var largest = Operands.Select(operand => operand.SymbolSet).Aggregate((a, b) => b.Count > a.Count ? b : a);
        var others = Operands
            .SelectMany(operand => operand.SymbolSet == largest ? [] : operand.SymbolSet.Where(s => !largest.Contains(s)))
            .ToList();
        return others.Count == 0 ? largest : [.. largest, .. others];
    }
}
