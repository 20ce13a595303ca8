using ImperfectEpq.Language;

namespace ImperfectEpq.Reporting;

// The special functions in their usual notation.
internal sealed partial class Typesetter
{
    /// <summary>The model whose formulas these are. A function that it declares keeps its name, even one called gamma or floor.</summary>
    public Declarations? Model { get; init; }

    private Box? Special(CallSyntax call) =>
        call.Function.Model is not null || Model?.Find(call.Function.Name) is { Variables.Count: > 0 }
            ? null
            : (call.Function.Name, call.Arguments) switch
            {
                ("sin" or "cos" or "tan" or "sinh" or "cosh" or "tanh" or "erf", [_]) => Applied(Upright(call.Function.Name), call),
                ("atan", [_]) => Applied(Upright("arctan"), call),
                ("floor", [var x]) => Fence('⌊', Bare(x), '⌋'),
                ("ceil", [var x]) => Fence('⌈', Bare(x), '⌉'),
                ("norminv", [_]) => Applied(Scripts(Name("Phi"), null, MinusOne), call),
                ("gamma", [_]) => Applied(Name("Gamma"), call),
                ("loggamma", [_]) => Row(Upright("ln"), Space, Applied(Name("Gamma"), call)),
                ("polygamma", [var n, var x]) => Row(Scripts(Name("psi"), null, Fence('(', Bare(n), ')')), Fence('(', Bare(x), ')')),
                ("gammainc", [_, _]) => Applied(Upright("P"), call),
                ("factorial", [var n]) => Row(
                    Unwrapped(n) is NameSyntax or NumberSyntax ? Bare(n) : Fence('(', Bare(n), ')'),
                    Sign('!', 0.5)
                ),
                ("choose", [var n, var k]) when (Bare(n), Bare(k)) is var (above, below) => new Box(
                    notation.Binomial(above.Markup, below.Markup),
                    Math.Max(above.Width, below.Width) + 2.4,
                    IsTall: true
                ),
                ("lambertw", [var x, ..]) => Row(
                    Scripts(Upright("W"), call.Arguments is [_, var branch] ? Bare(branch) : Number("0"), null),
                    Fence('(', Bare(x), ')')
                ),
                _ => null,
            };

    private Box MinusOne => Row(new Box(notation.Negation, 1), Number("1"));
}
