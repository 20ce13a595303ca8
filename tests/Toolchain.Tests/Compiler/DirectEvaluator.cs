using ImperfectEpq.Compiler;
using ImperfectEpq.Language;
using MathNet.Numerics.Distributions;

namespace ImperfectEpq.Tests.Compiler;

/// <summary>Evaluates a model's syntax in doubles by plain numerical methods, and so shares none of the algebra. True is 1.</summary>
internal sealed class DirectEvaluator(ModelSyntax model, IReadOnlyDictionary<string, double> inputs, long maxSteps)
{
    private readonly Dictionary<string, StatementSyntax> _statements = model
        .Statements.SelectMany(statement => Declaration.NamesOf(statement).Select(name => (name.Name, statement)))
        .ToDictionary();

    private Dictionary<string, double> _known = new(inputs);
    private long _steps;

    /// <exception cref="TimeoutException">It takes too many steps.</exception>
    public double Value(ExpressionSyntax syntax) => Value(syntax, Locals.Empty);

    private double Value(ExpressionSyntax syntax, Locals locals) =>
        ++_steps > maxSteps
            ? throw new TimeoutException()
            : syntax switch
            {
                NumberSyntax number => number.Value.AsInt ?? (double)number.Value.Numerator / (double)number.Value.Denominator,
                NameSyntax name => locals.Find(name.Name) ?? Named(name.Name),
                GroupSyntax group => Value(group.Inner, locals),
                NegationSyntax negation => -Value(negation.Operand, locals),
                SumSyntax sum => Total(sum.Terms, locals),
                ProductSyntax product => Product(product.Factors, locals),
                PowerSyntax power => Math.Pow(Value(power.Base, locals), Value(power.Exponent, locals)),
                ComparisonSyntax { Operands: [var a, var b] } test => Holds(test.Operators[0], Value(a, locals), Value(b, locals)) ? 1 : 0,
                LogicalSyntax { IsAnd: true } all => all.Operands.Min(operand => Value(operand, locals)),
                LogicalSyntax any => any.Operands.Max(operand => Value(operand, locals)),
                NotSyntax not => 1 - Value(not.Operand, locals),
                IfSyntax choice => Value(Value(choice.Condition, locals) == 1 ? choice.Then : choice.Else, locals),
                ExpectationSyntax mean => Mean(mean.Operand, locals, RandomsIn(mean.Operand)),
                _ => Call((CallSyntax)syntax, locals),
            };

    private double Total(IReadOnlyList<OperandSyntax> terms, Locals locals)
    {
        var total = 0.0;
        for (var i = 0; i < terms.Count; i++)
            total += (terms[i].IsInverse ? -1 : 1) * Value(terms[i].Value, locals);
        return total;
    }

    private double Product(IReadOnlyList<OperandSyntax> factors, Locals locals)
    {
        var product = 1.0;
        for (var i = 0; i < factors.Count; i++)
            product = factors[i].IsInverse ? product / Value(factors[i].Value, locals) : product * Value(factors[i].Value, locals);
        return product;
    }

    private static bool Holds(ComparisonOperator comparison, double a, double b) =>
        comparison switch
        {
            ComparisonOperator.Less => a < b,
            ComparisonOperator.LessOrEqual => a <= b,
            ComparisonOperator.Greater => a > b,
            ComparisonOperator.GreaterOrEqual => a >= b,
            _ => a == b == (comparison == ComparisonOperator.Equal),
        };

    private double Named(string name) => _known.TryGetValue(name, out var value) ? value : _known[name] = Declared(name);

    private double Declared(string name) =>
        _statements[name] switch
        {
            SolveSyntax { Unknowns: [{ Range: { } range }], Equations: [{ Operands: [var left, var right] }] } => PlainNumerics.FirstRoot(
                u => Value(left, Locals.Empty.Add(name, u)) - Value(right),
                Value(range.Lower),
                Value(range.Upper)
            ),
            ObjectiveSyntax objective => Value(objective.Value!),
            ParameterSyntax parameter => Value(parameter.Default),
            OutputSyntax output => Value(output.Value!),
            var definition => Value(((DefinitionSyntax)definition).Value),
        };

    private double Call(CallSyntax call, Locals locals)
    {
        var (name, arguments) = (call.Function.Name, call.Arguments);
        if (name is "integral" or "sum")
        {
            var (from, to) = (Value(arguments[2], locals), Value(arguments[3], locals));
            return name == "integral"
                ? PlainNumerics.Integral(Body, from, to)
                : Enumerable.Range(0, 1000).Select(i => from + i).TakeWhile(i => i <= to).Sum(Body);
        }

        if (locals.Find(name) is { } stock)
            return stock;
        var x = new double[arguments.Count];
        for (var i = 0; i < x.Length; i++)
            x[i] = Value(arguments[i], locals);
        return name switch
        {
            "exp" => Math.Exp(x[0]),
            "ln" => Math.Log(x[0]),
            "sqrt" => Math.Sqrt(x[0]),
            "abs" => Math.Abs(x[0]),
            "min" => Math.Min(x[0], x[1]),
            "max" => Math.Max(x[0], x[1]),
            "normcdf" => Normal.CDF(0, 1, x[0]),
            _ when _statements[name] is OdeSyntax ode => PlainNumerics.Trajectory(
                (t, y) => Value(ode.Slope, Locals.Empty.Add(ode.Time.Name, t).Add(name, y)),
                Value(ode.At),
                Value(ode.Value),
                x[0]
            ),
            _ when _statements[name] is DefinitionSyntax function => Value(
                function.Value,
                function.Parameters.Zip(x).Aggregate(Locals.Empty, (outer, pair) => outer.Add(pair.First.Name, pair.Second))
            ),
            _ => throw new NotSupportedException(name),
        };

        double Body(double t) => Value(arguments[0], locals.Add(((NameSyntax)arguments[1]).Name, t));
    }

    private RandomSyntax[] RandomsIn(ExpressionSyntax operand) =>
        [.. Reached(Declaration.Mentions(operand)).Distinct().Select(_statements.GetValueOrDefault).OfType<RandomSyntax>()];

    private double Mean(ExpressionSyntax operand, Locals locals, RandomSyntax[] randoms)
    {
        if (randoms is not [var random, .. var others])
            return Value(operand, locals);
        double[] a = [.. random.Distribution.Arguments.Select(Value)];
        return random.Distribution.Function.Name switch
        {
            "Uniform" => PlainNumerics.Integral(u => At(a[0] + u * (a[1] - a[0])), 0, 1),
            "Triangular" => PlainNumerics.Integral(p => At(p) * Tent(p) * 2 / (a[2] - a[0]), a[0], a[2]),
            "Beta" => PlainNumerics.Integral(p => At(p) * Beta.PDF(a[0], a[1], p), 0, 1),
            "Normal" => PlainNumerics.Integral(p => At(p) * Normal.PDF(a[0], a[1], p), a[0] - 10 * a[1], a[0] + 10 * a[1]),
            _ => PlainNumerics.Integral(p => At(p) * Exponential.PDF(a[0], p), 0, 70 / a[0]),
        };

        double Tent(double p) => p < a[1] ? (p - a[0]) / (a[1] - a[0]) : (a[2] - p) / (a[2] - a[1]);

        // What was worked out from one value of the variable must not outlive it.
        double At(double p)
        {
            var outer = _known;
            _known = new(outer) { [random.Name.Name] = p };
            var mean = Mean(operand, locals, others);
            _known = outer;
            return mean;
        }
    }

    private IEnumerable<string> Reached(IEnumerable<string> names) =>
        names.SelectMany(name =>
            _statements.GetValueOrDefault(name) is { } statement and (DefinitionSyntax or OdeSyntax)
                ? Reached(Declaration.MentionsOf(statement))
                : [name]
        );

    private sealed record Locals(string Name, double Value, Locals? Outer)
    {
        public static Locals Empty { get; } = new("", 0, null);

        public Locals Add(string name, double value) => new(name, value, this);

        public double? Find(string name) => name == Name ? Value : Outer?.Find(name);
    }
}
