using ImperfectEpq.Language;

namespace ImperfectEpq.Checking;

/// <summary>
/// Means, derivatives, integrals and sums from a few values of their operands, so that an edit inside one needs no algebra. The rules
/// suit smooth operands only, and a caller tests them against the exact values first. What they cannot do is NaN.
/// </summary>
internal sealed class Sampling(Screen screen, Declarations declarations)
{
    private const int MeanNodes = 5;
    private const int MostTerms = 200;
    private const int HighestOrder = 3;
    private const double RelativeStep = 1.0 / 128;

    private static readonly (double Node, double Weight)[] IntegralRule = GaussRule.Legendre(10);

    // Central differences of the sixth order, from the middle outwards.
    private static readonly double[] FirstDifferences = [0, 3.0 / 4, -3.0 / 20, 1.0 / 60];
    private static readonly double[] SecondDifferences = [-49.0 / 18, 3.0 / 2, -3.0 / 20, 1.0 / 90];

    private readonly List<(string Name, HashSet<string> Users)> _randoms =
    [
        .. declarations
            .All.Where(own => own.Statement is RandomSyntax)
            .Select(own => (own.Name, declarations.DependentsOf([own.Name]).Select(user => user.Name).Append(own.Name).ToHashSet())),
    ];

    private readonly Dictionary<(Place, string), (double Node, double Weight)[]> _rules = [];

    private delegate double Operand(Place place, Arguments? arguments);

    public double At(Place place, ExpressionSyntax syntax, Arguments? arguments)
    {
        var parts = (syntax as CallSyntax)?.Arguments ?? [.. syntax.Children];
        double Body(Place at, Arguments? values) => screen.At(at, parts[0], values);
        double End(int index) => screen.At(place, parts[index], arguments);
        switch ((syntax as CallSyntax)?.Function.Name, parts)
        {
            case (null or "E", [var operand]) when syntax is not StatisticSyntax:
                var names = screen.Mentions(operand);
                return _randoms
                    .Where(random => names.Any(name => random.Users.Contains(name) || screen.IsEdited(name)))
                    .Aggregate((Operand)Body, (inner, random) => Mean(inner, random.Name))(place, arguments);
            case ("diff", [_, NameSyntax, ..]):
                return Derivative(Body, parts)(place, arguments);
            case ("integral", [_, NameSyntax variable, _, _]):
                var (middle, half) = ((End(2) + End(3)) / 2, (End(3) - End(2)) / 2);
                return double.IsFinite(half)
                    ? 2 * half * IntegralRule.Sum(own => own.Weight * With(Body, place, arguments, variable.Name, middle + half * own.Node))
                    : double.NaN;
            case ("sum", [_, NameSyntax index, _, _]) when End(2) is var first && End(3) - first + 1 is >= 0 and <= MostTerms and var count:
                return Enumerable.Range(0, (int)count).Sum(i => With(Body, place, arguments, index.Name, first + i));
            case ("subs", [_, ComparisonSyntax { Operands: [NameSyntax name, var value] }]):
                return With(Body, place, arguments, name.Name, screen.At(place, value, arguments));
            default:
                return double.NaN;
        }
    }

    private double With(Operand operand, Place place, Arguments? arguments, string name, double value) =>
        arguments?.Find(name) is null && screen.IndexOf(name) is >= 0 and var input
            ? operand(place.With(input, value), arguments)
            : operand(place, new(name, value, arguments));

    private Operand Mean(Operand operand, string random) =>
        (place, arguments) =>
            screen.IndexOf(random) is >= 0 and var input
                ? Rule(place, random).Sum(own => own.Weight * operand(place.With(input, own.Node), arguments))
                : double.NaN;

    private (double Node, double Weight)[] Rule(Place place, string random)
    {
        if (_rules.TryGetValue((place, random), out var known))
            return known;
        double Exactly(string formula) => screen.Exactly(place, Parser.ParseExpression(new("", formula), new())!, null);
        double Central(int order) => Exactly($"E[({random} - E[{random}])^{order}]");
        var (mean, deviation) = (Exactly($"E[{random}]"), Math.Sqrt(Central(2)));
        double[] moments =
        [
            1,
            0,
            1,
            .. Enumerable.Range(3, 2 * MeanNodes - 3).Select(k => Central(k) / Math.Pow(deviation, k)).TakeWhile(double.IsFinite),
        ];

        // Where only two moments are given, any third will do.
        return _rules[(place, random)] =
            deviation > 0
                ?
                [
                    .. GaussRule
                        .OfMoments(moments.Length > 3 ? moments : [.. moments, 0])
                        .Select(own => (mean + deviation * own.Node, own.Weight)),
                ]
                : [(mean, 1)];
    }

    private Operand Derivative(Operand operand, IReadOnlyList<ExpressionSyntax> parts)
    {
        for (var (i, total) = (1, 0); i < parts.Count; i++)
        {
            var variable = parts[i] as NameSyntax;
            var order = parts.ElementAtOrDefault(i + 1) is NumberSyntax number ? (i++, number.Value.AsInt ?? 0).Item2 : 1;
            if (variable is null || order is < 1 or > HighestOrder || (total += order) > HighestOrder)
                return (_, _) => double.NaN;
            for (; order > 0; order -= 2)
                operand = Differences(operand, variable, isSecond: order >= 2);
        }

        return operand;
    }

    private Operand Differences(Operand operand, NameSyntax variable, bool isSecond) =>
        (place, arguments) =>
        {
            var x = screen.At(place, variable, arguments);
            var step = RelativeStep * (x == 0 ? 1 : Math.Abs(x));
            double Value(int steps) => With(operand, place, arguments, variable.Name, x + steps * step);
            var sum = isSecond ? SecondDifferences[0] * Value(0) : 0;
            for (var k = 1; k < FirstDifferences.Length; k++)
                sum += isSecond ? SecondDifferences[k] * (Value(k) + Value(-k)) : FirstDifferences[k] * (Value(k) - Value(-k));
            return sum / (isSecond ? step * step : step);
        };
}
