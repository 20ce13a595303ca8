using ImperfectEpq.Language;

namespace ImperfectEpq.Checking;

/// <summary>Where a person would write further factors of a term, as offsets in its formula's text.</summary>
/// <param name="Above">The start and end of the factors above the line.</param>
/// <param name="Below">Those of the factors below it, if the term ends with a divisor.</param>
/// <param name="End">The end of the term, which is that of a divisor that has no brackets yet.</param>
internal sealed record FactorPlaces((int Start, int End) Above, (int Start, int End)? Below, int End)
{
    /// <summary>The places in a term; for a sum, those once it is in brackets.</summary>
    public static FactorPlaces Of(ExpressionSyntax term)
    {
        var (start, end) = (term.Location.Start, term.Location.End);
        return term switch
        {
            SumSyntax => new((start, end + "()".Length), null, end + "()".Length),
            NegationSyntax negation => Of(negation.Operand),
            ProductSyntax { Factors: var factors } => new(
                (Of(factors[0].Value).Above.Start, factors.TakeWhile(factor => !factor.IsInverse).Last().Value.Location.End),
                factors[^1] is { IsInverse: true, Value: var divisor }
                && ((divisor as GroupSyntax)?.Inner as ProductSyntax ?? divisor).Location is var below
                    ? (below.Start, below.End)
                    : null,
                end
            ),
            _ => new((start, end), null, end),
        };
    }

    /// <summary>The text with factors such as "*2*a/b" put in: numbers first, and names last.</summary>
    public string Insert(string text, string factors)
    {
        var own = Split(factors).ToList();
        if (Below is null && own.FindAll(factor => factor[0] == '/') is [_, _, ..] divisors)
            own = [.. own.Except(divisors), $"/({string.Join('*', divisors.Select(divisor => divisor[1..]))})"];
        var parts = own.Select(Place);
        if (Below is var (start, end) && end == End && own.Exists(factor => factor[0] == '/'))
            parts = parts.Prepend((start, "(")).Append((end, ")"));
        return parts.Reverse().OrderByDescending(part => part.At).Aggregate(text, (result, part) => result.Insert(part.At, part.Text));
    }

    private (int At, string Text) Place(string factor) =>
        (factor[0] == '*' ? Above : Below) is not var (start, end) ? (End, factor)
        : char.IsAsciiDigit(factor[1]) ? (start, factor[1..] + "*")
        : (end, "*" + factor[1..]);

    private static IEnumerable<string> Split(string factors)
    {
        var (start, depth) = (0, 0);
        for (var i = 1; i < factors.Length; i++)
        {
            depth += Edits.DepthChange(factors[i]);
            if (depth > 0 || factors[i] is not ('*' or '/'))
                continue;
            yield return factors[start..i];
            start = i;
        }

        yield return factors[start..];
    }
}
