using ImperfectEpq.Algebra;
using ImperfectEpq.Compiler;
using ImperfectEpq.Language;

namespace ImperfectEpq.Checking;

/// <summary>Where a printed formula does not divide by zero. Only a model's formulas take their limit there.</summary>
internal sealed class PrintedDomain(Setting setting)
{
    private readonly Dictionary<(Declaration, string), Expr> _definitions = [];

    public Expr Of(ExpressionSyntax syntax, Locals? locals) =>
        syntax switch
        {
            NameSyntax name => OfDefinition(name, [], locals),
            IfSyntax choice => Junction.And(
                choice.Condition is ComparisonSyntax ? Of(choice.Condition, locals) : Truth.True,
                Either(choice.Condition, Of(choice.Then, locals), Of(choice.Else, locals), locals)
            ),
            CallSyntax call => OfCall(call, locals),
            ExpectationSyntax or StatisticSyntax => Truth.True,
            _ => Junction.And(syntax.Children.Select(child => Of(child, locals)).Append(OwnNeed(syntax, locals))),
        };

    private Expr Number(ExpressionSyntax syntax, Locals? locals) => setting.Binder.Number(syntax, locals);

    private Expr Either(ExpressionSyntax test, Expr then, Expr otherwise, Locals? locals) =>
        then == otherwise ? then
        : setting.Binder.Condition(test, locals) is var condition
            ? Junction.And(Junction.Or(Junction.Not(condition), then), Junction.Or(condition, otherwise))
        : then;

    private Expr OwnNeed(ExpressionSyntax syntax, Locals? locals) =>
        syntax switch
        {
            ProductSyntax product => Junction.And(
                product.Factors.Where(factor => factor.IsInverse).Select(factor => NonZero(Number(factor.Value, locals)))
            ),
            PowerSyntax power when Number(power.Exponent, locals) is Number { Value.Sign: < 0 } => NonZero(Number(power.Base, locals)),
            _ => Truth.True,
        };

    private static Expr NonZero(Expr divisor) =>
        Junction.And(
            Product
                .FactorsOf(divisor)
                .Select(Power.Split)
                .Select(factor => Comparison.Of(factor.Exponent is Number ? factor.Base : factor.Base.Pow(factor.Exponent), Sign.NonZero))
        );

    private Expr OfCall(CallSyntax call, Locals? locals)
    {
        var isDeclared = call.Function.Model is not null || setting.Declarations.Find(call.Function.Name) is { Variables.Count: > 0 };
        if (!isDeclared && Builtins.Functions.GetValueOrDefault(call.Function.Name)?.Apply is null)
            return Truth.True;
        return Junction.And(
            call.Arguments.Select(argument => Of(argument, locals))
                .Append(isDeclared ? OfDefinition(call.Function, call.Arguments, locals) : Truth.True)
        );
    }

    private Expr OfDefinition(NameSyntax name, IReadOnlyList<ExpressionSyntax> arguments, Locals? locals)
    {
        if (
            name.Model is not null
            || locals?.Find(name.Name) is not null
            || setting.Declarations.Find(name.Name) is not { } declaration
            || !setting.IsPrinted(declaration)
        )
            return Truth.True;
        var values = arguments.Select(argument => setting.Binder.Bind(argument, locals)).ToList();
        var key = (declaration, string.Join(',', values.Select(value => value.Hash)));
        if (_definitions.TryGetValue(key, out var known))
            return known;
        var inner = declaration.Variables.Zip(values).Aggregate((Locals?)null, (outer, own) => new(own.First.Name, own.Second, outer));
        return _definitions[key] = Of(((DefinitionSyntax)declaration.Statement).Value, inner);
    }
}
