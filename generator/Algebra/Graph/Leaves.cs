using System.Globalization;
using System.Numerics;

namespace ImperfectEpq.Algebra;

internal sealed class Number : Expr
{
    public const int MaxBits = 100_000;

    private const int LargestKept = 64;

    // Most numbers that algebra makes are small coefficients and exponents.
    private static readonly Number[] Kept = [.. Enumerable.Range(-LargestKept, 2 * LargestKept + 1).Select(n => new Number(n))];

    private Number(Rational value)
        : base(Interner.Mix(Digest(value.Numerator), Digest(value.Denominator)), []) => Value = value;

    public Rational Value { get; }

    public static Number Of(Rational value) =>
        value.AsInt is >= -LargestKept and <= LargestKept and var n ? Kept[LargestKept + n]
        : value.Bits <= MaxBits ? Interner.Intern(new Number(value))
        : throw new AlgebraLimitException($"an exact number in it has more than {MaxBits} bits");

    internal override bool HasSameData(Expr other) => Value == ((Number)other).Value;

    private static ulong Digest(BigInteger value) =>
        value >= long.MinValue && value <= long.MaxValue
            ? unchecked((ulong)(long)value)
            : value.ToByteArray().Aggregate(0UL, (hash, part) => Interner.Mix(hash, part));
}

/// <summary>A variable. Names that start with <c>$</c> cannot be typed, and belong to the algebra.</summary>
internal sealed class Symbol : Expr
{
    private Symbol(string name, int level)
        : base(Interner.Tag("symbol " + name), []) => (Name, Level, SymbolBits) = (name, level, 1UL << (int)(Hash % 64));

    public string Name { get; }

    /// <summary>Positive for the algebra's own variables.</summary>
    public int Level { get; }

    public static Symbol Of(string name) => Interner.Intern(new Symbol(name, 0));

    public static Symbol AtLevel(int level) => Interner.Intern(new Symbol("$" + level.ToString(CultureInfo.InvariantCulture), level));

    /// <summary>A variable that occurs, free or bound, in none of the given expressions.</summary>
    public static Symbol Fresh(params IEnumerable<Expr> avoid) =>
        AtLevel(1 + avoid.SelectMany(e => e.Symbols.Select(symbol => symbol.Level).Append(e.LoopDepth)).DefaultIfEmpty().Max());

    internal override bool HasSameData(Expr other) => Name == ((Symbol)other).Name;

    private protected override HashSet<Symbol> FindSymbols() => [this];
}

internal sealed class Constant : Expr
{
    private Constant(string name)
        : base(Interner.Tag("constant " + name), []) => (Name, IsPartial) = (name, name == "undefined");

    public static Constant Pi { get; } = new("pi");

    /// <summary>Only for the end of a range: it takes no part in arithmetic.</summary>
    public static Constant Infinity { get; } = new("inf");
    public static Constant NegativeInfinity { get; } = new("-inf");

    /// <summary>No value. Arithmetic on it has none either.</summary>
    public static Constant Undefined { get; } = new("undefined");

    public string Name { get; }
}
