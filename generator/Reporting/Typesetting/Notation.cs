namespace ImperfectEpq.Reporting;

/// <summary>
/// The markup for each building block of a formula. Signs and Greek letters arrive as Unicode, and all else as plain text.
/// </summary>
internal abstract class Notation
{
    /// <summary>One italic letter, or a longer name.</summary>
    public abstract string Identifier(string name);

    /// <summary>An upright function name such as ln.</summary>
    public abstract string Function(string name);
    public abstract string Number(string digits);
    public abstract string Sign(char sign);

    /// <summary>A minus sign before a value, which takes no space around it.</summary>
    public abstract string Negation { get; }
    public abstract string Words(string text);
    public abstract string ThinSpace { get; }
    public abstract string WideSpace { get; }
    public abstract string Row(IEnumerable<string> parts);
    public abstract string Fraction(string above, string below);
    public abstract string Binomial(string above, string below);

    public abstract string Scripts(string nucleus, string? lower, string? upper);
    public abstract string SquareRoot(string radicand);

    /// <summary>Brackets that grow with what they hold, where that is tall. A space stands for no bracket.</summary>
    public abstract string Fence(char open, string inner, char close, bool isTall);

    /// <summary>One bracket of a pair that a line break may part.</summary>
    public abstract string LooseBracket(char bracket);

    /// <summary>Rows of left-aligned cells.</summary>
    public abstract string Table(IEnumerable<IReadOnlyList<string>> rows);
}
