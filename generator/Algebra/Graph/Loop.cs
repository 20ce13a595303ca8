namespace ImperfectEpq.Algebra;

internal enum LoopKind
{
    Integral,

    /// <summary>The sum over From, From + 1, ... up to To.</summary>
    Sum,

    /// <summary>The smallest zero of the body in [From, To].</summary>
    Root,

    /// <summary>The product over From, From + 1, ... up to To.</summary>
    Product,

    /// <summary>The smallest of the points in [From, To] at which the body is least. The ends are numbers or infinite.</summary>
    ArgMin,
}

/// <summary>
/// What has no closed form and is computed by iteration. The variable is renamed by its depth, so loops that differ only in
/// its name are one node.
/// </summary>
internal sealed class Loop : Expr
{
    private Loop(LoopKind kind, Expr body, Symbol variable, Expr from, Expr to)
        : base(Interner.Mix(Interner.Mix(3, (ulong)kind), variable.Hash), [body, from, to])
    {
        (Kind, Variable) = (kind, variable);
        (LoopDepth, IsPartial) = (Math.Max(LoopDepth, variable.Level), true);
    }

    public LoopKind Kind { get; }
    public Symbol Variable { get; }
    public Expr Body => Operands[0];
    public Expr From => Operands[1];
    public Expr To => Operands[2];

    /// <summary>Whether its value is linear in its body.</summary>
    public bool IsLinear => Kind is LoopKind.Integral or LoopKind.Sum;

    /// <summary>Whether its variable goes in whole steps.</summary>
    public bool IsCounted => Kind is LoopKind.Sum or LoopKind.Product;

    /// <summary>Whether an end of its range is infinite.</summary>
    public bool IsEndless => From.IsInfinite || To.IsInfinite;

    /// <summary>Whether its value is a point of its range.</summary>
    public bool IsSearch => Kind is LoopKind.Root or LoopKind.ArgMin;

    public static Expr Of(LoopKind kind, Expr body, Symbol variable, Expr from, Expr to)
    {
        if (body.IsUndefined || from.IsUndefined || to.IsUndefined)
            return Constant.Undefined;
        if ((kind is LoopKind.Integral or LoopKind.Sum && body.IsZero) || (kind == LoopKind.Integral && from == to))
            return Zero;
        var level =
            1 + body.Symbols.Where(symbol => symbol != variable).Aggregate(body.LoopDepth, (top, symbol) => Math.Max(top, symbol.Level));
        var renamed = Symbol.AtLevel(level);
        return Interner.Intern(new Loop(kind, body.Substitute(variable, renamed), renamed, from, to));
    }

    /// <summary>The loops of a value that depend on x and lie in no other loop.</summary>
    public static IEnumerable<Loop> Outermost(Expr value, Symbol x) => Outermost(value, node => node.DependsOn(x));

    /// <summary>All the loops of a value that lie in no other loop.</summary>
    public static IEnumerable<Loop> Outermost(Expr value) => Outermost(value, _ => true);

    private static IEnumerable<Loop> Outermost(Expr value, Func<Expr, bool> matters) =>
        value
            .Nodes(node => node is not Loop && matters(node))
            .SelectMany(node => node.Operands)
            .Append(value)
            .OfType<Loop>()
            .Where(loop => matters(loop))
            .Distinct();

    /// <summary>Whether a value holds a least point that moves with x, and so may jump or bend where nothing shows it.</summary>
    public static bool HidesKinks(Expr value, Symbol x) =>
        value.LoopDepth > 0 && value.Nodes(node => node.DependsOn(x)).Any(node => node is Loop { Kind: LoopKind.ArgMin });

    /// <summary>The same loop over another body in the same variable.</summary>
    public Expr Over(Expr body) => Of(Kind, body, Variable, From, To);

    /// <summary>As <see cref="Over"/>, but an integral's constant factors go outside, so that its multiples share one quadrature.</summary>
    public Expr OverFactored(Expr body)
    {
        var varies = Product.FactorsOf(body).ToLookup(factor => factor.DependsOn(Variable));
        return Kind == LoopKind.Integral && varies[true].Any()
            ? Product.Of([.. varies[false], Over(Product.Of(varies[true]))])
            : Over(body);
    }

    internal override bool HasSameData(Expr other) => other is Loop loop && loop.Kind == Kind && loop.Variable == Variable;

    protected override Expr With(Expr[] operands) => Of(Kind, operands[0], Variable, operands[1], operands[2]);

    private protected override HashSet<Symbol> FindSymbols() =>
        [.. Body.Symbols.Where(symbol => symbol != Variable), .. From.Symbols, .. To.Symbols];
}
