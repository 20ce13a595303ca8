using ImperfectEpq.Algebra;
using ImperfectEpq.Language;

namespace ImperfectEpq.Compiler;

/// <summary>
/// The smooth pieces of a problem. Each comparison on decisions is a switch, and is replaced by a test of a side symbol that
/// the solver sets. A regime lists the signs that each switch may have.
/// </summary>
internal sealed class RegimeSet
{
    private readonly List<Expr> _switches = [];
    private readonly List<Expr> _written = [];
    private readonly List<Symbol> _sides = [];
    private readonly HashSet<Symbol> _isSide;
    private readonly List<IReadOnlyList<Sign>> _all = [];

    public RegimeSet(
        IReadOnlyList<Expr> rows,
        ISet<Symbol> decisions,
        IEnumerable<Decision> continuous,
        Facts facts,
        Func<Choice, bool>? staysWhole = null
    )
    {
        var replace = Rewriter.Memoize<Expr>(
            (node, inner) =>
                node switch
                {
                    _ when !node.DependsOnAny(decisions) || (node is Choice choice && staysWhole?.Invoke(choice) == true) => node,
                    Comparison { Signs: not Sign.Any } comparison when comparison.Symbols.All(symbol => symbol.Level == 0) => Comparison.Of(
                        SideOf(comparison.Value, inner),
                        comparison.Signs
                    ),
                    _ => node.Map(inner),
                }
        );
        Rows = [.. rows.Select(replace)];
        _isSide = [.. _sides];
        Enumerate(Rows, [.. _switches.Select(_ => Sign.Any)], facts);
        ExcuseUnusedSwitches();

        // With no regime in which the model has a value, the solver still needs one in which to find that out.
        if (_all.Count == 0)
            _all.Add([.. _switches.Select(_ => Sign.NonNegative)]);

        Indexed = new(decisions, new HashSet<Symbol>(continuous.Select(decision => decision.Symbol)));
        Rows = [.. Rows.Select(Indexed.Impose)];
        Switches = [.. _switches.Select(Indexed.Impose), .. Indexed.Rows];
        Sides = [.. _sides, .. Indexed.Sides, .. Indexed.Indices];
        All = [.. _all.Select(IReadOnlyList<Sign> (regime) => [.. regime, .. Indexed.Sides.Select(_ => Sign.Any)])];
    }

    /// <summary>The objective and the constraints, in terms of the side symbols.</summary>
    public IReadOnlyList<Expr> Rows { get; }

    /// <summary>The switches, in terms of the side symbols of those inside them. Two terms of each indexed switch come last.</summary>
    public IReadOnlyList<Expr> Switches { get; }

    /// <summary>The switches outside sums in the model's own terms, for messages.</summary>
    public IReadOnlyList<Expr> WrittenSwitches => _written;
    public IndexedSwitches Indexed { get; }

    /// <summary>What the solver sets: the side of each switch, then the indices of the terms that stand for indexed switches.</summary>
    public IReadOnlyList<Symbol> Sides { get; }
    public IReadOnlyList<IReadOnlyList<Sign>> All { get; }

    /// <summary>The rows and then the switches, with the branches that a regime takes.</summary>
    public IReadOnlyList<Expr> RowsIn(int regime)
    {
        var sides = _sides.Select((side, i) => (side, i)).ToDictionary(own => own.side, own => Witness(All[regime][own.i]));
        return [.. Rows.Concat(Switches).Select(row => row.Substitute(sides))];
    }

    /// <summary>The first index of each indexed switch, its last, and its value at an index, in the model's own terms.</summary>
    public IEnumerable<Expr> TermsAt(Symbol index) =>
        Indexed.All.SelectMany(one => new[] { one.First, one.Last, one.Tested.Substitute(one.Index, index) }).Select(Written);

    /// <summary>The switches whose signs are imposed in a regime with the given <see cref="Sides"/>.</summary>
    public IEnumerable<int> Imposed(int regime, IReadOnlyList<double> sides) =>
        Enumerable
            .Range(0, Switches.Count)
            .Where(i =>
                i < _written.Count ? All[regime][i] != Sign.Any : sides[Switches.Count + i - _written.Count] > IndexedSwitches.LeastIndex
            );

    /// <summary>A switch in the model's own terms, and the signs that it has in a regime with the given <see cref="Sides"/>.</summary>
    public (Expr Tested, Sign Signs) Edge(int index, int regime, IReadOnlyList<double> sides)
    {
        if (index < _written.Count)
            return (_written[index], All[regime][index]);
        var slot = index - _written.Count;
        var one = Indexed.All[slot / 2];
        return (
            Written(one.Tested.Substitute(one.Index, Rational.FromDouble(sides[Switches.Count + slot]))),
            sides[index] == 0 ? Sign.Zero : Indexed.SignsLike(slot / 2, sides[index] > 0 ? Sign.Positive : Sign.Negative)
        );
    }

    // A side is only ever compared with zero, so its switch can take its place.
    private Expr Written(Expr value) =>
        value.Substitute(_sides.Zip(_written, (side, tested) => (side, tested)).ToDictionary(p => p.side, p => p.tested));

    private Symbol SideOf(Expr tested, Func<Expr, Expr> replace)
    {
        if (_written.IndexOf(tested) is >= 0 and var known)
            return _sides[known];
        if (_written.Count == Limits.Switches)
            throw new AlgebraLimitException($"it has more than {Limits.Switches} conditions on decisions");
        _switches.Add(replace(tested));
        _written.Add(tested);
        _sides.Add(Symbol.Of(FormattableString.Invariant($"$side{_sides.Count}")));
        return _sides[_sides.Count - 1];
    }

    private void Enumerate(IReadOnlyList<Expr> open, Sign[] chosen, Facts facts)
    {
        if (open.Any(row => row.IsUndefined))
            return;
        if (open.Select(NextSide).FirstOrDefault(side => side is not null) is not { } next)
        {
            if (_all.Count == Limits.Regimes)
                throw new AlgebraLimitException($"its conditions on decisions make more than {Limits.Regimes} regimes");
            _all.Add(chosen);
            return;
        }

        var index = _sides.IndexOf(next);
        var decided = Enumerable.Range(0, chosen.Length).Where(i => chosen[i] != Sign.Any && _switches[index].DependsOn(_sides[i]));
        var tested = _switches[index].Substitute(decided.ToDictionary(i => _sides[i], i => Witness(chosen[i])));
        var possible = facts.SignOf(_written[index]);
        foreach (var signs in Cases(open, next).Where(signs => (signs & possible) != Sign.None))
        {
            Sign[] narrowed = [.. chosen];
            narrowed[index] = signs;
            var there = possible.Within(signs) ? facts : facts.With(Comparison.Of(_written[index], signs));
            Enumerate([.. open.Select(row => row.Substitute(next, Witness(signs))).Append(tested).Where(IsOpen)], narrowed, there);
        }
    }

    /// <summary>
    /// Regimes are listed for all values of the parameters, so one may ask a sign of a switch in a branch that the parameters
    /// rule out. There the switch may have no value, and takes that of its own side instead.
    /// </summary>
    private void ExcuseUnusedSwitches()
    {
        var fragile = Enumerable.Range(0, _switches.Count).Where(i => _switches[i].Nodes().Any(MayFail)).ToList();
        if (fragile.Count == 0)
            return;
        var relevance = new Relevance();
        foreach (var row in Rows)
            relevance.Add(row);
        for (var i = 0; i < _switches.Count; i++)
            relevance.Add(_switches[i], _sides[i]);
        foreach (var i in fragile.Where(i => !relevance.Of(_sides[i]).Symbols.All(_isSide.Contains)))
            _switches[i] = Choice.Of(relevance.Of(_sides[i]), _switches[i], _sides[i]);

        static bool MayFail(Expr node) => Lowering.MayBeUndefined(node) || node is Power { Exponent: Number { Value.Sign: < 0 } };
    }

    private bool IsOpen(Expr row) => row.IsUndefined || row.DependsOnAny(_isSide);

    private static Expr Witness(Sign signs) =>
        signs.HasFlag(Sign.Positive) ? 1
        : signs.HasFlag(Sign.Negative) ? -1
        : 0;

    /// <summary>Zero joins the side on which the rows are the same as on it.</summary>
    private static Sign[] Cases(IReadOnlyList<Expr> rows, Symbol side)
    {
        return IsSameAtZero(1) ? [Sign.NonNegative, Sign.Negative]
            : IsSameAtZero(-1) ? [Sign.Positive, Sign.NonPositive]
            : [Sign.Positive, Sign.Zero, Sign.Negative];

        bool IsSameAtZero(int sign) => rows.All(row => row.Substitute(side, 0) == row.Substitute(side, sign));
    }

    /// <summary>A side that decides an outermost choice, so that switches in branches not taken never count.</summary>
    private Symbol? NextSide(Expr row)
    {
        for (var node = row; node.DependsOnAny(_isSide); node = node.Operands.First(operand => operand.DependsOnAny(_isSide)))
        {
            if (node is Symbol or { IsCondition: true })
                return _sides.Where(node.DependsOn).OrderBy(side => _written[_sides.IndexOf(side)].Depth).First();
        }

        return null;
    }
}
