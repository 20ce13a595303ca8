namespace ImperfectEpq.Algebra;

/// <summary>
/// Writes expressions as rate^order * regular, dividing out the powers of the rate that cancel. So (e^(k*t) - 1 - k*t)/k^2
/// becomes t^2*ExpTail(2, k*t), which is exact, and accurate down to k = 0.
/// </summary>
internal sealed class LaurentForm(Symbol rate, Facts facts)
{
    private const int MaxZeroOrder = 12;

    private readonly DividedDifference _difference = new(rate, facts, followsRoots: false);
    private readonly DividedDifference _throughRoots = new(rate, facts, followsRoots: true);
    private readonly ZeroTest _zero = new(facts);
    private readonly Dictionary<Expr, Form> _forms = [];
    private readonly Dictionary<Expr, Expr> _regularised = [];

    /// <param name="Order">The power of the rate.</param>
    /// <param name="Regular">The other factor.</param>
    /// <param name="Cancelled">Whether a pole was removed or lowered on the way. If not, the form gains nothing.</param>
    public readonly record struct Form(int Order, Expr Regular, bool Cancelled = false);

    /// <summary>The same function, with its removable singularities at rate = 0 removed and all else as written.</summary>
    public Expr Regularise(Expr value)
    {
        if (!value.DependsOn(rate))
            return value;
        if (_regularised.TryGetValue(value, out var known))
            return known;
        return _regularised[value] =
            !value.IsCondition && Of(value) is { Cancelled: true } form && (form.Order >= 0 || !Branches(value))
                ? Join(form)
                : value.Map(Regularise);
    }

    /// <summary>A value that vanishes with the rate by cancellation, as e^(k*t) - 1 does, in a form that keeps its digits there.</summary>
    public Expr Factor(Expr value) =>
        Of(value) is { Order: >= 0 } form
        && Raise(form with { Cancelled = false }, MaxZeroOrder) is { Cancelled: true } raised
        && raised.Regular.LoopDepth <= value.LoopDepth
            ? Join(raised)
            : value;

    /// <summary>The form with every power of the rate that can be shown to divide the value taken out.</summary>
    public Form Raised(Expr value) => Raise(Of(value), MaxZeroOrder);

    public Form Of(Expr value)
    {
        if (!value.DependsOn(rate))
            return new(0, value);
        if (_forms.TryGetValue(value, out var known))
            return known;
        return _forms[value] = value switch
        {
            Symbol => new(1, 1),
            Sum => OfSum(value),
            Product => OfProduct(value),
            Power { Exponent: Number { Value.AsInt: >= -MaxZeroOrder and <= MaxZeroOrder and { } n } } power => OfPower(power.Base, n),

            // (1 + k*x)^(1/k) = e^(ln(1 + k*x)/k) where the base is positive
            Power power when Of(power.Exponent).Order < 0 && Of(power.Exponent * Call.Ln(power.Base)) is { Order: >= 0 } exponent => new(
                0,
                facts.Branch(Comparison.Of(Regularise(power.Base), Sign.Positive), _ => Call.Exp(Join(exponent)), _ => power),
                true
            ),
            Choice choice => OfChoice(choice),
            Loop loop => OfLoop(loop),
            _ => new(0, value.Map(Regularise)),
        };
    }

    // A pole inside a branch must stay there, since the branch may not be taken where the rate is zero.
    private bool Branches(Expr value) => value.Nodes(node => node.DependsOn(rate)).Any(node => node is Choice { IsGuard: false });

    private Expr Join(Form form, int order = 0) => rate.Pow(form.Order - order) * form.Regular;

    /// <summary>Moves powers of the rate out of the regular factor for as long as that is zero at rate = 0.</summary>
    private Form Raise(Form form, int upTo)
    {
        while (form.Order < upTo && form.Regular.DependsOn(rate) && ShowingZero(form.Regular) is { } difference)
            form = new(form.Order + 1, difference.Slope(form.Regular), true);
        return form;
    }

    // Most zeros hold for any value of a root. Only the others need its equation, and a second root at rate = 0.
    private DividedDifference? ShowingZero(Expr value) =>
        _zero.IsZero(_difference.Start(value)) ? _difference
        : value.LoopDepth > 0 && _zero.IsZero(_throughRoots.Start(value)) ? _throughRoots
        : null;

    private Form OfSum(Expr sum)
    {
        var terms = sum.Operands.Select(Of).ToList();
        var order = terms.Min(term => term.Order);
        if (order >= 0)
            return order == 0 ? new(0, sum.Map(Regularise)) : new(order, Sum.Of(terms.Select(term => Join(term, order))));

        // Only the terms with a pole can cancel it. Failing that, those with no branches may cancel theirs.
        var poles = sum.Operands.Where(term => Of(term).Order < 0).ToList();
        var whole = Cancel(sum, poles);
        var plain = whole.Order < 0 ? poles.FindAll(term => !Branches(term)) : poles;
        return plain.Count > 1 && plain.Count < poles.Count && Cancel(sum, plain) is { Order: 0 } part ? part : whole;
    }

    private Form Cancel(Expr sum, List<Expr> poles)
    {
        var order = poles.Min(term => Of(term).Order);
        var singular = Raise(new(order, Sum.Of(poles.Select(term => Join(Of(term), order)))), 0);
        var others = Sum.Of(sum.Operands.Except(poles).Select(Regularise));
        return singular with { Regular = singular.Regular + rate.Pow(-singular.Order) * others };
    }

    private Form OfProduct(Expr product)
    {
        var factors = product.Operands.Select(Of).ToList();
        var (order, pole) = (factors.Sum(factor => factor.Order), factors.Sum(factor => Math.Min(factor.Order, 0)));
        if (pole == 0 && order == 0)
            return new(0, product.Map(Regularise));
        var cancelled = pole < 0 && order >= 0;
        for (var i = 0; i < factors.Count && order < 0; i++)
        {
            var raised = Raise(factors[i], factors[i].Order - order);
            cancelled |= raised.Order > factors[i].Order;
            (order, factors[i]) = (order + raised.Order - factors[i].Order, raised);
        }

        return new(order, Product.Of(factors.Select(factor => factor.Regular)), cancelled);
    }

    private Form OfPower(Expr @base, int n)
    {
        var form = n < 0 ? Raised(@base) : Of(@base);
        return form.Order == 0 ? new(0, Regularise(@base).Pow(n)) : new(form.Order * n, form.Regular.Pow(n), n < 0 && form.Order < 0);
    }

    private Form OfChoice(Choice choice)
    {
        var (then, otherwise) = (Of(choice.Then), Of(choice.Else));
        var order = choice.IsGuard ? then.Order : Math.Min(then.Order, otherwise.Order);
        return order == 0
            ? new(0, choice.Map(Regularise))
            : new(order, Choice.Of(Regularise(choice.Condition), Join(then, order), Join(otherwise, order)));
    }

    private Form OfLoop(Loop loop)
    {
        // A rate that is a factor of an equation does not move its root, and without it the equation still says something at
        // rate = 0. A mere coefficient that is zero makes every point a root.
        var isRate = loop.Body.Nodes(node => node.DependsOn(rate)).Any(Singularities.IsTranscendental);
        var body =
            loop.Variable == rate ? new(0, loop.Body)
            : loop.IsLinear ? Of(loop.Body)
            : loop.Kind != LoopKind.Root ? new(0, Regularise(loop.Body))
            : isRate || Of(loop.Body).Order < 0 ? Raised(loop.Body)
            : new(0, Regularise(loop.Body));
        var regular = Loop.Of(loop.Kind, body.Regular, loop.Variable, Regularise(loop.From), Regularise(loop.To));
        return loop.Kind == LoopKind.Root ? new(0, regular, body.Order != 0) : body with { Regular = regular };
    }
}
