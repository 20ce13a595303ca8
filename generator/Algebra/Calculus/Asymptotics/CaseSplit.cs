namespace ImperfectEpq.Algebra;

/// <summary>A rule needs to know on which side of zero a value lies, or only whether it is zero, and the facts do not tell.</summary>
internal sealed class OpenSignException(Expr value, bool needsSide) : Exception
{
    public Expr Value => value;

    /// <summary>The cases, the thin one last.</summary>
    public Sign[] Cases => needsSide ? [Sign.Positive, Sign.Negative, Sign.Zero] : [Sign.NonZero, Sign.Zero];
}

/// <summary>Applies a rule once for each case that its preconditions ask about.</summary>
internal static class CaseSplit
{
    private const int MaxCases = 40;
    private const long SpecialCaseBudget = 300_000;

    /// <summary>Whether a value is zero.</summary>
    /// <exception cref="OpenSignException">The facts do not tell.</exception>
    public static bool AskZero(this Facts facts, Expr value) => Ask(facts, value, needsSide: false) == Sign.Zero;

    /// <summary>The one sign of a value.</summary>
    /// <exception cref="OpenSignException">The facts do not tell.</exception>
    public static Sign AskSign(this Facts facts, Expr value) => Ask(facts, value, needsSide: true);

    /// <summary>The rule's result in each case. Where it throws a <see cref="CalculusException"/> there is a gap.</summary>
    /// <param name="operands">What the rule works on. In a case that fixes a symbol, its value is put in.</param>
    /// <param name="facts">What is known.</param>
    /// <param name="rule">It asks through <see cref="AskZero"/> and <see cref="AskSign"/>.</param>
    /// <exception cref="CalculusException">The rule fails for all ordinary values.</exception>
    public static Derived Apply(Expr[] operands, Facts facts, Func<Expr[], Facts, Expr> rule)
    {
        var cases = 0;
        return Split(operands, facts);

        Derived Split(Expr[] values, Facts known)
        {
            if (++cases > MaxCases)
                throw new CalculusException(CalculusFault.NoLimit, "it depends on the signs of too many quantities");
            OpenSignException open;
            try
            {
                return Derived.Of(rule(values, known));
            }
            catch (OpenSignException question)
            {
                open = question;
            }

            var (parts, refusal) = (new List<(Sign Signs, Derived? Result)>(), (CalculusException?)null);
            foreach (var signs in open.Cases.Where(signs => (signs & known.SignOf(open.Value)) != Sign.None))
            {
                if (signs == Sign.Zero && refusal is not null && parts.TrueForAll(part => part.Result is null))
                    break;
                try
                {
                    parts.Add(
                        (signs, signs == Sign.Zero ? OnZero(open.Value, values, known) : Split(values, With(known, open.Value, signs)))
                    );
                }
                catch (CalculusException failure)
                {
                    refusal ??= failure;
                    parts.Add((signs, null));
                }
            }

            return parts.Exists(part => part.Result is not null)
                ? Join(open.Value, parts)
                : throw refusal ?? new CalculusException(CalculusFault.NoLimit, "it is too much work");
        }

        Derived? OnZero(Expr zero, Expr[] values, Facts known) =>
            Work.Try(
                SpecialCaseBudget,
                () =>
                {
                    if (Pivot(zero, known) is not var (symbol, value))
                        return Split(values, With(known, zero, Sign.Zero));
                    var there = known.Map(fact => fact.Substitute(symbol, value));
                    return Split([.. values.Select(own => Singularities.Substitute(own, symbol, value, known))], there);
                },
                null
            );
    }

    private static Facts With(Facts facts, Expr value, Sign signs) => facts.With(Comparison.Of(value, signs));

    private static Sign Ask(Facts facts, Expr value, bool needsSide)
    {
        var signs = facts.SignOf(value) & (value.Symbols.Count == 0 ? Probe.SignOfConstant(value) : Sign.Any);
        if (signs is Sign.Positive or Sign.Negative or Sign.Zero || (signs == Sign.NonZero && !needsSide))
            return signs;
        if (value is Product)
            return value.Operands.Select(factor => Ask(facts, factor, needsSide)).Aggregate(Facts.Times);
        if (value is Power { Exponent: Number n } power)
        {
            // What divides is not zero where the value has one.
            var isEven = !n.Value.IsInteger || n.Value.Numerator.IsEven;
            var @base = n.Value.Sign < 0 && (isEven || !needsSide) ? Sign.NonZero : Ask(facts, power.Base, needsSide && !isEven);
            return Facts.OfPower(@base, n) is var own and not Sign.None ? own : throw Growth.Unknown;
        }

        return value.IsUndefined ? throw Growth.Unknown
            : new ZeroTest(facts).IsZero(value) ? Sign.Zero
            : throw new OpenSignException(value, needsSide);
    }

    /// <summary>A symbol, and the value that it has where the given one is zero.</summary>
    private static (Symbol Symbol, Expr Value)? Pivot(Expr zero, Facts facts) =>
        zero
            .Symbols.OrderBy(symbol => symbol.Hash)
            .Select(symbol =>
                Terms.Linear(zero, symbol) is var (a, b) && facts.SignOf(b).Within(Sign.NonZero) ? (symbol, -a / b) : ((Symbol, Expr)?)null
            )
            .FirstOrDefault(pivot => pivot is not null);

    private static Derived Join(Expr tested, List<(Sign Signs, Derived? Result)> parts)
    {
        var gap = Junction.Or(parts.Select(part => Junction.And(Comparison.Of(tested, part.Signs), part.Result?.Gap ?? Truth.True)));
        var values = parts.ConvertAll(part => (part.Signs, Value: part.Result?.Value ?? Constant.Undefined));

        // A neighbour's formula that is right on zero too needs no case there, nor does one that divides by it.
        if (values.Find(part => part.Signs == Sign.Zero).Value is { } onZero)
        {
            var same = values.FindIndex(part => part.Signs != Sign.Zero && IsRightOnZero(part.Value, onZero));
            if (same >= 0)
                values = [.. values.Select((part, i) => (i == same ? Sign.Zero : Sign.None, part)).Select(Merged).Take(values.Count - 1)];
        }

        var last = values[values.Count - 1].Value;
        var value = Enumerable
            .Reverse(values)
            .Skip(1)
            .Aggregate(last, (rest, part) => Choice.Of(Comparison.Of(tested, part.Signs), part.Value, rest));
        return new(value, Truth.True, gap);

        static (Sign, Expr) Merged((Sign More, (Sign Signs, Expr Value) Part) own) => (own.Part.Signs | own.More, own.Part.Value);

        bool IsRightOnZero(Expr near, Expr onZero) =>
            onZero.IsUndefined
                ? Product
                    .FactorsOf(near)
                    .Any(factor => factor is Power { Exponent: Number { Value.Sign: < 0 } } pole && pole.Base == tested)
                : near == onZero || (Pivot(tested, new()) is var (symbol, at) && near.Substitute(symbol, at) == onZero);
    }
}
