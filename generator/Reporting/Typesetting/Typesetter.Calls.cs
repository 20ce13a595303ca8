using System.Globalization;
using ImperfectEpq.Language;

namespace ImperfectEpq.Reporting;

// The language's functions in their usual notation.
internal sealed partial class Typesetter
{
    private Box Call(CallSyntax call) =>
        (call.Function.Model is null ? call.Function.Name : null, call.Arguments) switch
        {
            ("E", [var operand]) => Mean(operand),
            ("quantile", [_, _]) => Applied(Upright("quantile"), call),
            ("sqrt", [var x]) when Bare(x) is var inner => new(notation.SquareRoot(inner.Markup), inner.Width + 2, IsTall: true),
            ("abs", [var x]) => Fence('|', Bare(x), '|'),
            ("exp", [var x]) when Bare(x) is { IsTall: false, Width: <= LongestExponent } exponent => Scripts(Upright("e"), null, exponent),
            ("exp" or "ln" or "log" or "min" or "max", _) => Applied(
                Upright(call.Function.Name == "log" ? "ln" : call.Function.Name),
                call
            ),
            ("normcdf", [_]) => Applied(Name("Phi"), call),
            ("normpdf", [_]) => Applied(Name("phi"), call),
            ("diff", [var f, NameSyntax, ..])
                when call.Arguments.Skip(1).All(x => x is NameSyntax or NumberSyntax { Value.AsInt: not null }) => Derivative(f, call),
            ("integral", [var f, NameSyntax t, var lo, var hi]) => Row(
                Scripts(Sign('∫'), Bare(lo), Bare(hi)),
                Operand(f),
                Space,
                Upright("d"),
                Of(t)
            ) with
            {
                IsTall = true,
            },
            ("argmin" or "argmax", [var f, NameSyntax x, var lo, var hi]) => Row(
                Scripts(Upright(call.Function.Name), Row(Of(x), Sign('∈', 1), Closed(lo, hi)), null),
                Space,
                Operand(f)
            ),
            ("sum" or "prod", [var f, NameSyntax i, var lo, var hi]) => Row(
                Scripts(Sign(call.Function.Name == "sum" ? '∑' : '∏'), Row(Of(i), Sign('=', 1), Bare(lo)), Bare(hi)),
                Operand(f)
            ) with
            {
                IsTall = true,
            },
            ("limit", [var f, NameSyntax x, var point]) => Row(
                Scripts(Upright("lim"), Row(Of(x), Sign('→'), Bare(point)), null),
                Space,
                Operand(f)
            ),
            ("root", [var f, NameSyntax u, var lo, var hi]) => Row(
                Upright("min"),
                Fence('{', Row(Of(u), Sign('∈'), Closed(lo, hi), Sign(':'), Bare(f), Sign('='), Number("0")), '}')
            ),
            ("subs", [var f, ComparisonSyntax, ..]) => Scripts(
                Fence(' ', Operand(f) with { IsTall = true }, '|'),
                Joined(call.Arguments.Skip(1).Select(Of), Comma),
                null
            ),
            _ => Special(call) ?? Applied(Of(call.Function), call),
        };

    private Box Closed(ExpressionSyntax lo, ExpressionSyntax hi) =>
        Range(new(lo.Location, lo, lo is NegationSyntax { Operand: InfinitySyntax }, hi, hi is InfinitySyntax));

    private Box Applied(Box function, CallSyntax call) => Row(function, Fence('(', Joined(call.Arguments.Select(Bare), Comma), ')'));

    private Box Operand(ExpressionSyntax f) => f is SumSyntax or NegationSyntax ? Fence('(', Of(f), ')') : Of(f);

    private Box Derivative(ExpressionSyntax f, CallSyntax call)
    {
        List<(ExpressionSyntax Variable, long Order)> steps = [];
        foreach (var argument in call.Arguments.Skip(1))
        {
            if (argument is NumberSyntax order)
                steps[^1] = (steps[^1].Variable, order.Value.AsInt!.Value);
            else
                steps.Add((argument, 1));
        }

        var (partial, total) = (Sign('∂', 1), steps.Sum(step => step.Order));
        var above = total == 1 ? partial : Scripts(partial, null, Number(total.ToString(CultureInfo.InvariantCulture)));
        var below = Joined(steps.Select(step => Row(partial, Of(Raised(step.Variable, (int)step.Order)))), Space);
        return f is NameSyntax or ExpectationSyntax or CallSyntax && !Of(f).IsTall
            ? Fraction(Row(above, Of(f)), below)
            : Row(Fraction(above, below), Fence('(', Bare(f), ')'));

        ExpressionSyntax Raised(ExpressionSyntax x, int order) =>
            order == 1 ? x : new PowerSyntax(x.Location, x, new NumberSyntax(x.Location, order));
    }
}
