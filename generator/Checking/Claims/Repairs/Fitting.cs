using ImperfectEpq.Algebra;

namespace ImperfectEpq.Checking;

/// <summary>Works out what a hole must be worth, and writes that as a short number times a few of the model's names.</summary>
internal static class Fitting
{
    private const double Closeness = 1e-7;
    private const int MaxSteps = 30;
    private const int MaxDenominator = 24;
    private const int MaxDigits = 12;

    /// <summary>A zero of the function, by secants from a start. NaN when they do not settle.</summary>
    public static double Zero(Func<double, double> function, double start, double size)
    {
        var (a, atA) = (start, function(start));
        var b = start + size / 16;
        for (var step = 0; step < MaxSteps && double.IsFinite(atA); step++)
        {
            var atB = function(b);
            if (!double.IsFinite(atB))
            {
                b = (a + b) / 2;
                continue;
            }

            if (atB == atA)
                return double.NaN;
            (a, atA, b) = (b, atB, b - atB * (b - a) / (atB - atA));
            if (Math.Abs(b - a) <= Closeness / 100 * Math.Abs(b))
                return b;
        }

        return double.NaN;
    }

    /// <summary>A positive zero, by halving between powers of 4, for a function too flat for secants. NaN when no sign changes.</summary>
    public static double PositiveZero(Func<double, double> function)
    {
        const int widestPower = 12;
        const int halvings = 10;
        var grid = Enumerable
            .Range(-widestPower, 2 * widestPower + 1)
            .Select(k => Math.Pow(4, k))
            .Select(x => (X: x, Y: function(x)))
            .ToList();
        var (low, high) = grid.Zip(grid.Skip(1)).FirstOrDefault(pair => pair.First.Y * pair.Second.Y < 0);
        if (low.X == 0)
            return double.NaN;
        for (var i = 0; i < halvings; i++)
        {
            var middle = (X: (low.X + high.X) / 2, Y: function((low.X + high.X) / 2));
            (low, high) = middle.Y * low.Y > 0 ? (middle, high) : (low, middle);
        }

        return Zero(function, low.X, high.X - low.X);
    }

    /// <summary>The number that all the values are, if it is a simple fraction or a short decimal.</summary>
    public static Rational? Constant(IReadOnlyList<double> values, int mostDigits = MaxDigits)
    {
        var first = values[0];
        if (first == 0 || !double.IsFinite(first) || !values.All(value => Math.Abs(value - first) <= 10 * Closeness * Math.Abs(first)))
            return null;
        var fractions = Enumerable
            .Range(1, MaxDenominator)
            .Where(_ => Math.Abs(first) < 100)
            .Select(n => new Rational((long)Math.Round(first * n), n));
        var decimals = Enumerable.Range(1, mostDigits).Select(digits => Decimals.Exact(Decimals.Round(first, digits)));
        var tolerance = Math.Max(values.Max() - values.Min(), 1e-12 * Math.Abs(first)) * 10;
        return fractions
            .Concat(decimals)
            .Where(number =>
                Math.Abs(number.ToDouble() - first) <= Math.Max(tolerance, mostDigits < MaxDigits ? Closeness * Math.Abs(first) : 0)
            )
            .Cast<Rational?>()
            .FirstOrDefault();
    }

    /// <summary>The products of so many entries or their reciprocals, times a number, that have the values.</summary>
    /// <param name="values">The value at each point.</param>
    /// <param name="entries">Each entry's text, and its values at the same points.</param>
    /// <param name="degree">How many entries to multiply.</param>
    public static IEnumerable<(Rational Number, List<(string Text, int Power)> Factors)> Products(
        double[] values,
        IReadOnlyList<(string Text, double[] Values)> entries,
        int degree
    )
    {
        const int digits = 4;

        // The ratio of two points' values is free of the number, and its logarithm adds up.
        double Signature(double[] own) => Math.Log(Math.Abs(own[0] / own[^1]));
        var signed = entries
            .SelectMany(entry =>
                new[] { 1, -1 }.Select(power => (entry.Text, entry.Values, Power: power, Signature: power * Signature(entry.Values)))
            )
            .Where(entry => double.IsFinite(entry.Signature) && Math.Abs(entry.Signature) > Closeness)
            .ToArray();
        var signatures = Array.ConvertAll(signed, entry => entry.Signature);
        Work.Spend((long)Math.Pow(signed.Length, degree) / 500);
        var (sorted, places) = (signatures[..], Enumerable.Range(0, signed.Length).ToArray());
        Array.Sort(sorted, places);
        var found = new List<int[]>();
        Choose(new int[degree], 0, Signature(values));
        foreach (var chosen in found)
        {
            var rest = values
                .Select((value, point) => chosen.Aggregate(value, (left, i) => left / Math.Pow(signed[i].Values[point], signed[i].Power)))
                .ToList();
            if (
                Constant(rest, digits) is { } number
                && (degree < 2 || (number.Abs().Numerator <= MaxDenominator && number.Denominator <= MaxDenominator))
            )
                yield return (
                    number,
                    [.. chosen.GroupBy(i => i).Select(same => (signed[same.Key].Text, signed[same.Key].Power * same.Count()))]
                );
        }

        void Choose(int[] chosen, int count, double wanted)
        {
            if (count == degree && Math.Abs(wanted) < 10 * Closeness)
                found.Add([.. chosen]);
            var first = count == 0 ? 0 : chosen[count - 1];
            if (count == degree - 1)
            {
                // The last factor is looked up.
                var start = Array.BinarySearch(sorted, wanted - 10 * Closeness) is var at && at < 0 ? ~at : at;
                var end = start;
                while (end < sorted.Length && sorted[end] < wanted + 10 * Closeness)
                    end++;
                foreach (var i in end == start ? [] : places[start..end].Order().ToArray())
                {
                    chosen[count] = i;
                    if (i >= first)
                        Choose(chosen, count + 1, wanted - signatures[i]);
                }
            }

            for (var i = first; count < degree - 1 && i < signatures.Length; i++)
            {
                chosen[count] = i;
                Choose(chosen, count + 1, wanted - signatures[i]);
            }
        }
    }

    /// <summary>A product as the text to put after a term: "- 2*a/b".</summary>
    public static string AsTerm(Rational number, List<(string Text, int Power)> factors) =>
        (number.Sign > 0 ? "+ " : "- ") + (AsFactors(number, factors) is var text && text.StartsWith('*') ? text[1..] : "1" + text);

    /// <summary>A product that is not negative, as the text to put after a factor: "*2*a/b".</summary>
    public static string AsFactors(Rational number, List<(string Text, int Power)> factors)
    {
        var parts =
            TextPrinter.Print(number.Abs()) is var plain
            && (number.Denominator > MaxDenominator || number.IsInteger)
            && !plain.Contains('/')
                ? [(plain, 1)]
                : new List<(string Text, int Power)>
                {
                    (((Rational)number.Abs().Numerator).ToString(), 1),
                    (((Rational)number.Denominator).ToString(), -1),
                };
        return string.Concat(
            parts
                .Concat(factors)
                .Where(part => part.Text != "1")
                .OrderBy(part => part.Power < 0)
                .Select(part => (part.Power > 0 ? "*" : "/") + part.Text + (Math.Abs(part.Power) > 1 ? $"^{Math.Abs(part.Power)}" : ""))
        );
    }
}
