namespace ImperfectEpq.Language;

/// <summary>How tightly a text holds together, loosest first.</summary>
internal enum Binding
{
    Implication,
    Or,
    And,
    Relation,
    Sum,
    Negation,
    Product,
    Power,
    Atom,
}

/// <summary>What a piece of LaTeX says, in the language's plain spelling.</summary>
internal sealed record Reading(string Text, Binding Binding = Binding.Atom)
{
    /// <summary>The text, in brackets if it holds together less tightly than its place needs.</summary>
    public string At(Binding least) => Binding >= least ? Text : $"({Text})";

    public Reading Times(Reading other) => Joined("*" + other.At(Binding.Product));

    public Reading Over(Reading other) => Joined("/" + other.At(Binding.Power));

    public Reading Raised(Reading exponent) => new($"{At(Binding.Atom)}^{exponent.At(Binding.Atom)}", Binding.Power);

    public List<string> Names() => Parser.ParseExpression(new("", Text), new()) is { } syntax ? [.. Declaration.Mentions(syntax)] : [];

    public override string ToString() => Text;

    private Reading Joined(string rest) => new(At(Binding.Negation) + rest, Binding == Binding.Negation ? Binding : Binding.Product);
}
