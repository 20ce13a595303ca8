using ImperfectEpq.Algebra;
using ImperfectEpq.Language;

namespace ImperfectEpq.Compiler;

/// <summary>
/// Derives from a stated formula its simplified value and, beside it, where it has one. The domain comes from what is stated, so no
/// simplification can widen it. An instance is for one thread.
/// </summary>
internal sealed partial class Elaborator(DiagnosticBag diagnostics)
{
    private readonly Stack<Location> _path = new();

    /// <summary>The definition in hand, for an error that has no better place.</summary>
    public Location? Current => _path.Count > 0 ? _path.Peek() : null;

    /// <summary>The values of variables that stand for an expression throughout.</summary>
    public Dictionary<Stated, Expr> Given { get; } = [];

    public Derived Of(Stated formula, Context context)
    {
        context = context.OwnerOf(formula);
        if (context.Values.TryGetValue(formula, out var known))
            return known;
        Work.Spend();
        var derived = Derive(formula, context);
        if (Domain.IsLong(derived.Domain) && !derived.Value.IsCondition && Seal(derived, context) is var whole)
            derived = derived with { Value = whole, Domain = context.Domain.Of(whole) };
        return context.Values[formula] = derived;
    }

    /// <summary>As <see cref="Of"/>, but where a name's value leaves the formula with none, it takes the limit in that name.</summary>
    public Derived WithLimits(Stated formula, Context context)
    {
        var plain = Of(formula, context);
        if (!plain.Value.IsUndefined || context.TakesLimits || diagnostics.HasErrors)
            return plain;
        var rates = formula
            .Free.Where(own => own.IsZeroByName || context.Find(own) is { } value && value != Context.OwnSymbol(own))
            .ToList();
        if (rates.Count == 0)
            return plain;
        var symbols = rates.Select((_, i) => Symbol.Of(FormattableString.Invariant($"$rate{i}"))).ToList();
        var values = rates.ConvertAll(rate => Of(rate, context));
        var bound = rates.Zip(symbols, (rate, symbol) => (rate, symbol)).ToDictionary(x => x.rate, x => Derived.Of(x.symbol));
        var (general, errors) = diagnostics.Trial(() => Of(formula, new(context.Facts, context, bound) { TakesLimits = true }));
        var at = symbols.Zip(values, (symbol, value) => (symbol, value.Value)).ToDictionary(x => x.symbol, x => x.Value);
        var limit = general.Map(part => Singularities.Remove(part, context.Facts).Substitute(at));
        return errors.Count > 0 ? plain : Combine([limit, .. values], limit.Value);
    }

    public Bounds Range(Stated range, Context context) =>
        new(Sealed(range.Operands[0], context), range.Open.Lower, Sealed(range.Operands[1], context), range.Open.Upper);

    /// <summary>A value that has none outside its domain. A condition is neither true nor false there.</summary>
    public static Expr Seal(Derived derived, Context context) =>
        derived.Value.IsCondition || derived.Value.IsInfinite ? derived.Value : context.Domain.Restrict(derived.Value, derived.Domain);

    private Expr Sealed(Stated formula, Context context) => Seal(WithLimits(formula, context), context);

    private Derived Derive(Stated node, Context context) =>
        node.Form switch
        {
            Form.Number => Derived.Of(node.Number),
            Form.Pi => Derived.Of(Constant.Pi),
            Form.Infinity => Derived.Of(node.Signs == Sign.Positive ? Constant.Infinity : Constant.NegativeInfinity),
            Form.Undefined => Derived.Undefined,
            Form.Variable => context.Find(node)
                ?? (Given.TryGetValue(node, out var value) ? Whole(value, context) : Context.OwnSymbol(node)),
            Form.Dummy => Error(node.Fault),
            Form.Named => context.Find(node) ?? OfName(node, context),
            Form.Negation => Apply(node, context, x => -x[0]),
            Form.Sum => Apply(node, context, Sum.Of),
            Form.Reciprocal => Raise(Of(node.Operands[0], context), Derived.Of(-1), context),
            Form.Product => Apply(node, context, Product.Of),
            Form.Power => OfPower(node, context),
            Form.Call => OfCall(node, context),
            Form.Comparison => OfComparison(node, context),
            Form.And or Form.Or => Apply(node, context, x => Junction.Of(node.Form == Form.And, x)) with { Domain = Truth.True },
            Form.Not => Apply(node, context, x => Junction.Not(x[0])),
            Form.If => OfIf(node, context),
            Form.Substitution => OfSubstitution(node, context),
            Form.Integral or Form.Summation or Form.Multiplication or Form.Root or Form.ArgMin => Attempt(
                node,
                () => OfIteration(node, context)
            ),
            Form.Solution => Attempt(node, () => OfSolution(node, context)),
            Form.Mean => Attempt(node, () => OfMean(node, context)),
            Form.Quantile => Attempt(node, () => OfQuantile(node, context)),
            Form.Derivative => OfDerivative(node, context),
            Form.Limit or Form.Series => Attempt(node, () => OfExpansion(node, context)),
            Form.Ode => Attempt(node, () => OfOde(node, context)),
            Form.OdeValue => OfOdeValue(node.Operands[0], Of(node.Operands[1], context), context),
            Form.Range or Form.Law => throw new ArgumentException($"A {node.Form} has no value of its own.", nameof(node)),
        };

    private static Derived Whole(Expr value, Context context) => new(value, context.Domain.Of(value), Truth.False);

    private static Derived Combine(IReadOnlyList<Derived> operands, Expr value, Expr? need = null)
    {
        var (domain, gap) = (need ?? Truth.True, (Expr)Truth.False);
        if (operands.Any(operand => operand.Domain != Truth.True))
            domain = Junction.And(operands.Select(operand => operand.Domain).Append(domain));
        if (operands.Any(operand => operand.Gap != Truth.False))
            gap = Junction.Or(operands.Select(operand => operand.Gap));
        var hasNone = !value.IsCondition && (domain == Truth.False || operands.Any(operand => operand.Value.IsUndefined));
        return new(hasNone ? Constant.Undefined : value, domain, gap);
    }

    private Derived Apply(Stated node, Context context, Func<IReadOnlyList<Expr>, Expr> operation)
    {
        List<Derived> operands = [.. node.Operands.Select(operand => Of(operand, context))];
        return Combine(operands, operation(operands.ConvertAll(operand => operand.Value)));
    }

    private Derived OfName(Stated node, Context context)
    {
        // An exception leaves the path as it is, which tells where a limit was passed.
        _path.Push(node.Location!.Value);
        var value = node.IsCondition ? Of(node.Operands[0], context) : WithLimits(node.Operands[0], context);
        _path.Pop();
        return value;
    }

    private Derived OfCall(Stated call, Context context)
    {
        List<Derived> operands = [.. call.Operands.Select(operand => Of(operand, context))];
        var at = new CallSite(call.Order, operands[0].Value, operands.Count > 1 ? operands[1].Value : 0);
        return Combine(operands, Call.Of(call.Function, at), context.Domain.OfCall(call.Function, at));
    }

    private Derived OfPower(Stated node, Context context)
    {
        var (@base, exponent) = (Of(node.Operands[0], context), Of(node.Operands[1], context));
        return exponent.Value is Number number && number.Value.Abs() > Limits.Exponent
            ? Error(ModelErrors.TooLarge.At(node.Location!.Value, $"the exponent is above {Limits.Exponent}"))
            : Raise(@base, exponent, context);
    }

    private static Derived Raise(Derived @base, Derived exponent, Context context)
    {
        // The root of an even power has a kink and a power of zero a jump, which integrals and the solver see only as choices.
        var (facts, n) = (context.Facts, exponent.Value);
        var value = @base.Value switch
        {
            Power { Exponent: Number { Value: { IsInteger: true, Numerator.IsEven: true } } } even
                when n is Number { Value.IsInteger: false } => facts
                .Branch(Comparison.Of(even.Base, Sign.NonNegative), _ => even.Base, _ => -even.Base)
                .Pow(even.Exponent * n),
            { IsZero: true } when n.Symbols.Count > 0 => facts.Branch(Comparison.Of(n, Sign.Zero), _ => 1, _ => 0),
            var other => other.Pow(n),
        };
        return Combine([@base, exponent], value, context.Domain.OfPower(@base.Value, exponent.Value));
    }

    // The guard stands inside the comparison, so that its negation has it too.
    private Derived OfComparison(Stated node, Context context)
    {
        var (left, right) = (WithLimits(node.Operands[0], context), WithLimits(node.Operands[1], context));
        var isFinite = !left.Value.IsInfinite && !right.Value.IsInfinite;
        var order = isFinite ? left.Value - right.Value : Order(Sign.Positive) - Order(Sign.Negative);
        var difference = Combine([left, right], order);
        return difference with { Value = Comparison.Of(Seal(difference, context), node.Signs) };

        Expr Order(Sign sign) => Choice.Of(Comparison.Of(left.Value, sign, right.Value), 1, 0);
    }

    private Derived OfIf(Stated node, Context context)
    {
        var test = Of(node.Operands[0], context);
        var (then, otherwise) = (WithLimits(node.Operands[1], context), WithLimits(node.Operands[2], context));
        var (condition, negation) = (test.Value, Junction.Not(test.Value));
        var gap = Junction.Or(test.Gap, Junction.And(condition, then.Gap), Junction.And(negation, otherwise.Gap));

        // What the condition needs anyway, as both arms of a maximum do, the arms need not repeat.
        var needs = condition is Junction { IsPartial: true } ? Junction.Or(Certain(condition), Certain(negation)) : test.Domain;
        var value = Choice.Of(condition, Arm(then), Arm(otherwise));
        return new(value, value.IsCondition ? Truth.True : Junction.And(needs, context.Domain.Of(value)), gap);

        // Facts settle a comparison for the points where it has a value, so those are spelt out.
        Expr Certain(Expr part) => part is Junction ? part.Map(Certain) : Junction.And(part, context.Domain.Of(part));

        Expr Arm(Derived arm) =>
            Seal(arm with { Domain = Junction.And(Junction.Conjuncts(arm.Domain).Except(Junction.Conjuncts(needs))) }, context);
    }

    // The values go in before any calculus is done, so nothing that is assumed of the names is relied on.
    private Derived OfSubstitution(Stated node, Context context)
    {
        var (body, values) = (node.Operands[0], node.Operands.Skip(1).ToList());
        var bound = node
            .Variables.Zip(values, (variable, value) => (variable, value))
            .Where(own => own.value.Form != Form.Dummy)
            .ToDictionary(own => own.variable, own => WithLimits(own.value, context));
        var result = WithLimits(body, new(context.Facts, context, bound));
        var stray = values.Where(
            (value, i) => value.Form == Form.Dummy && result.Value.DependsOn(Symbol.Of(node.Variables[i].Variable.Name))
        );
        return stray.FirstOrDefault() is { } dummy ? Error(dummy.Fault) : result;
    }

    private Derived Error(Diagnostic diagnostic)
    {
        diagnostics.Add(diagnostic);
        return Derived.Undefined;
    }

    /// <summary>Runs some calculus, and places a refusal in the user's file.</summary>
    private Derived Attempt(Stated node, Func<Derived> calculus)
    {
        try
        {
            return calculus();
        }
        catch (CalculusException refusal)
        {
            return Error(ModelErrors.For(refusal.Fault).At(node.Location!.Value, refusal.Message));
        }
    }
}
