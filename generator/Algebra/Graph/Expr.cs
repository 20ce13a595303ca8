namespace ImperfectEpq.Algebra;

/// <summary>
/// A node of the shared expression graph: a real number or a condition. Nodes are immutable and interned, so equal
/// structure means the same object. Each kind's <c>Of</c> applies only rules that hold wherever its operands are defined.
/// </summary>
internal abstract class Expr
{
    public const int MaxDepth = 10_000;

    private readonly Expr[] _operands;
    private HashSet<Symbol>? _symbols;

    /// <param name="tag">Tells apart nodes with the same operands. It must be the same on every run.</param>
    /// <param name="operands">The children.</param>
    protected Expr(ulong tag, Expr[] operands)
    {
        _operands = operands;
        Hash = Interner.Mix(tag, 0);
        foreach (var operand in operands)
        {
            Hash = Interner.Mix(Hash, operand.Hash);
            Depth = Math.Max(Depth, operand.Depth + 1);
            LoopDepth = Math.Max(LoopDepth, operand.LoopDepth);
            IsPartial |= operand.IsPartial;
            HasBranches |= operand.HasBranches;
            SymbolBits |= operand.SymbolBits;
        }

        if (Depth > MaxDepth)
            throw new AlgebraLimitException($"it is nested more than {MaxDepth} deep");
    }

    public static Expr Zero { get; } = Number.Of(0);
    public static Expr One { get; } = Number.Of(1);

    public IReadOnlyList<Expr> Operands => _operands;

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

    /// <summary>A bit for each symbol in it, free or bound. Symbols share bits, so this can only show that one is absent.</summary>
    private protected ulong SymbolBits { get; init; }

    /// <summary>The operands, for the loops that build nodes, where an interface is too slow. They must not be changed.</summary>
    private protected static Expr[] OperandsOf(Expr node) => node._operands;

    private protected HashSet<Symbol> SymbolSet => _symbols ??= FindSymbols();

    public static implicit operator Expr(int value) => Number.Of(value);

    public static implicit operator Expr(Rational value) => Number.Of(value);

    public static Expr operator +(Expr a, Expr b) => Sum.Of([a, b]);

    public static Expr operator -(Expr a, Expr b) => Sum.Of([a, -b]);

    public static Expr operator -(Expr a) => Product.Times(-1, a);

    public static Expr operator *(Expr a, Expr b) =>
        a is Number left ? Product.Times(left.Value, b)
        : b is Number right ? Product.Times(right.Value, a)
        : Product.Of([a, b]);

    public static Expr operator /(Expr a, Expr b) => a * Power.Of(b, -1);

    public Expr Pow(Expr exponent) => Power.Of(this, exponent);

    public Expr Sqrt() => Power.Of(this, Rational.Half);

    public bool DependsOn(Symbol symbol) => (SymbolBits & symbol.SymbolBits) != 0 && SymbolSet.Contains(symbol);

    public bool DependsOnAny(ISet<Symbol> symbols) =>
        symbols.Count < SymbolSet.Count ? SymbolSet.Overlaps(symbols) : symbols.Overlaps(SymbolSet);

    /// <summary>The same kind of node over transformed operands.</summary>
    public Expr Map(Func<Expr, Expr> transform)
    {
        Expr[]? changed = null;
        for (var i = 0; i < _operands.Length; i++)
        {
            if (transform(_operands[i]) is var operand && operand != _operands[i])
                (changed ??= [.. _operands])[i] = operand;
        }

        return changed is null ? this : With(changed);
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
            foreach (var operand in node._operands)
                Visit(operand);
            nodes.Add(node);
        }
    }

    public sealed override int GetHashCode() => (int)Hash;

    public sealed override bool Equals(object? obj) => ReferenceEquals(this, obj);

    public sealed override string ToString() => TextPrinter.Print(this);

    /// <summary>Whether another node has the same type, operands and data.</summary>
    internal bool IsTwinOf(Expr other)
    {
        if (GetType() != other.GetType() || _operands.Length != other._operands.Length)
            return false;
        for (var i = 0; i < _operands.Length; i++)
        {
            if (_operands[i] != other._operands[i])
                return false;
        }

        return HasSameData(other);
    }

    /// <summary>Whether a node of the same type and operands also has the same data of its own.</summary>
    internal virtual bool HasSameData(Expr other) => true;

    protected virtual Expr With(Expr[] operands) => this;

    // Shares an operand's set where it can, which keeps memory in step with the graph.
    private protected virtual HashSet<Symbol> FindSymbols()
    {
        var largest = _operands is [var first, ..] ? first.SymbolSet : [];
        foreach (var operand in _operands)
            largest = operand.SymbolSet.Count > largest.Count ? operand.SymbolSet : largest;
        var all = largest;
        foreach (var operand in _operands)
        {
            if (operand.SymbolSet == largest)
                continue;
            foreach (var symbol in operand.SymbolSet)
            {
                if (!all.Contains(symbol))
                    (all = all == largest ? new(largest) : all).Add(symbol);
            }
        }

        return all;
    }
}
