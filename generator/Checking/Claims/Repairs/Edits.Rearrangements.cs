using ImperfectEpq.Language;

namespace ImperfectEpq.Checking;

// The edits that change two places at once to undo one slip.
internal sealed partial class Edits
{
    private const int MaxExchangedNames = 12;

    /// <summary>A function of a mean where the mean of the function belongs, and the reverse.</summary>
    public IEnumerable<Edit> Expectations()
    {
        // Done to the whole formula, this would only copy the other side.
        foreach (var part in _nodes.Skip(1).Where(_plain.Contains))
        {
            if (part is PowerSyntax && WithoutMeans(part) is { } power)
                yield return Replacement(part, $"E[{power}]");
            if (part is ExpectationSyntax { Operand: PowerSyntax inner })
            {
                var mean = (inner.Base as GroupSyntax)?.Inner ?? inner.Base;
                yield return Replacement(part, $"E[{mean.Location.Text}]^{Bracketed(inner.Exponent)}");
            }
        }

        var divisors = Products.Where(product => product.Factors[0].Value.Location.Text != "1").SelectMany(product => product.Factors);
        foreach (var (place, _, value) in divisors.Where(factor => factor.IsInverse))
        {
            if (WithoutMeans(value) is { } divisor)
                yield return new(
                    Splice(place!.Value.To(value.Location), $"*E[1/{divisor}]"),
                    $"replace 1/{Shown(value)} by E[1/{divisor}]"
                );
        }
    }

    /// <summary>A factor and a divisor exchanged, a quotient upside down, or two names exchanged throughout.</summary>
    public IEnumerable<Edit> Exchanges()
    {
        foreach (var product in Products)
        {
            var sides = product.Factors.ToLookup(factor => factor.IsInverse, factor => factor.Value);
            foreach (var (above, below) in sides[false].SelectMany(above => sides[true].Select(below => (above, below))))
                yield return new(Exchanged([above], [below]), $"exchange {Shown(above)} and {Shown(below)} in {Shown(product)}");
            if (sides[true].Any())
            {
                var top = sides[true].Select(own => (own as GroupSyntax)?.Inner as ProductSyntax ?? own).Select(own => own.Location.Text);
                var bottom = string.Join('*', sides[false].Select(own => own.Location.Text));
                var inverted = $"{string.Join('*', top)}/{(sides[false].Count() > 1 ? $"({bottom})" : bottom)}";
                yield return new(Splice(product.Location, inverted), $"turn {Shown(product)} upside down");
            }
        }

        var names = _nodes.Where(_plain.Contains).OfType<NameSyntax>().GroupBy(name => name.Location.Text).Take(MaxExchangedNames).ToList();
        foreach (var (first, second) in names.SelectMany((first, i) => names.Skip(i + 1).Select(second => (first, second))))
            yield return new(Exchanged([.. first], [.. second]), $"exchange {first.Key} and {second.Key} throughout");
    }

    private IEnumerable<ProductSyntax> Products => _nodes.Where(_plain.Contains).OfType<ProductSyntax>();

    private string Exchanged(List<ExpressionSyntax> these, List<ExpressionSyntax> those) =>
        Splice([
            .. these.Select(own => (own.Location, those[0].Location.Text)),
            .. those.Select(own => (own.Location, these[0].Location.Text)),
        ]);

    /// <summary>A part's text with its expectations taken off; null when it has none.</summary>
    private string? WithoutMeans(ExpressionSyntax part)
    {
        var means = Operands(part, intoCalculus: false).OfType<ExpectationSyntax>().ToList();
        var text = Splice(means.Select(mean => (mean.Location, Bracketed(mean.Operand))));
        return means.Count == 0 ? null : text[part.Location.Start..^(_text.Length - part.Location.End)];
    }
}
