using ImperfectEpq.Algebra;
using ImperfectEpq.Language;
using ImperfectEpq.Runtime;

namespace ImperfectEpq.Checking;

/// <summary>
/// Tells quickly whether a formula is one small edit from a wanted value. Undoing each operation from the top gives the value that
/// each part would need, and a slip shows as a simple relation between that and the value it has.
/// </summary>
internal sealed class Inversion
{
    // How far the whole may be from its wanted value. A part's own share of that is its slack, and doubles set a floor to it.
    private const double Closeness = 1e-7;
    private const double LeastSlack = 1e-13;
    private const double MostSlack = 1e-5;
    private const int LargestNumber = 12;

    private readonly Screen _screen;
    private readonly (Place Place, Arguments? Arguments)[] _places;
    private readonly Pair _wanted;

    // The sizes of the vocabulary and of small numbers at the two points, in the order of the first.
    private readonly double[] _firsts;
    private readonly double[] _seconds;
    private (ExpressionSyntax Syntax, Part Root)? _last;

    /// <param name="screen">Gives the values of names.</param>
    /// <param name="places">Two points, with the arguments that the formula has there.</param>
    /// <param name="wanted">The values that the formula should have.</param>
    /// <param name="vocabulary">What a slip may have lost or replaced.</param>
    public Inversion(Screen screen, (Place, Arguments?)[] places, (double, double) wanted, IEnumerable<ExpressionSyntax> vocabulary)
    {
        (_screen, _places, _wanted) = (screen, places, new(wanted.Item1, wanted.Item2));
        var entries = vocabulary
            .Select(ValueOf)
            .Concat(Enumerable.Range(1, LargestNumber).Select(n => new Pair(n, n)))
            .Where(own => double.IsFinite(own.A + own.B))
            .OrderBy(own => Math.Abs(own.A))
            .ToList();
        (_firsts, _seconds) = ([.. entries.Select(own => Math.Abs(own.A))], [.. entries.Select(own => Math.Abs(own.B))]);
    }

    /// <summary>Whether a further edit may do, with the screen's hole as it is.</summary>
    public bool IsOneEditAway(ExpressionSyntax formula)
    {
        if (!ReferenceEquals(_last?.Syntax, formula))
            _last = (formula, PartOf(formula));
        else
            Evaluate(_last.Value.Root);
        Work.Spend(1 + formula.Location.Length / Screen.CharactersPerStep);
        return Reaches(_last.Value.Root, _wanted, Closeness);
    }

    private static bool IsNear(double x, double y, double slack) => Math.Abs(x - y) <= slack * Math.Abs(y);

    private static bool IsNear(Pair x, Pair y, double slack) => IsNear(x.A, y.A, slack) && IsNear(x.B, y.B, slack);

    /// <summary>The slack of a term, given that of its sum.</summary>
    private static double Share(double slack, Pair sum, Pair term) =>
        Math.Min(slack * Math.Min(Math.Abs(sum.A / term.A), Math.Abs(sum.B / term.B)), MostSlack);

    private Pair ValueOf(ExpressionSyntax syntax) =>
        new(_screen.At(_places[0].Place, syntax, _places[0].Arguments), _screen.At(_places[1].Place, syntax, _places[1].Arguments));

    private Part PartOf(ExpressionSyntax syntax)
    {
        var part = syntax switch
        {
            GroupSyntax group => PartOf(group.Inner),
            SumSyntax sum => Of(Operation.Sum, sum.Terms),
            ProductSyntax product => Of(Operation.Product, product.Factors),
            NegationSyntax negation => Of(Operation.Sum, [new(null, true, negation.Operand)]),
            PowerSyntax power => Of(Operation.Power, [new(null, false, power.Base), new(null, false, power.Exponent)]),
            CallSyntax call when _screen.Elementary(call) is not null => Of(Operation.Call, [new(null, false, call.Arguments[0])]),
            _ => new(Operation.None, syntax, [], [])
            {
                HasHole = syntax
                    .Location.File.Text.AsSpan(syntax.Location.Start, syntax.Location.Length)
                    .Contains(Edit.Hole, StringComparison.Ordinal),
            },
        };
        part.Value = syntax is GroupSyntax ? part.Value : Combined(part);
        return part;

        Part Of(Operation operation, IReadOnlyList<OperandSyntax> operands)
        {
            Part[] parts = [.. operands.Select(own => PartOf(own.Value))];
            return new(operation, syntax, parts, [.. operands.Select(own => own.IsInverse)])
            {
                HasHole = Array.Exists(parts, own => own.HasHole),
            };
        }
    }

    private void Evaluate(Part part)
    {
        if (!part.HasHole)
            return;
        foreach (var operand in part.Operands)
            Evaluate(operand);
        part.Value = Combined(part);
    }

    /// <summary>A part's value from those of its operands, with one left out if an index is given.</summary>
    private Pair Combined(Part part, int without = -1)
    {
        var (operands, isSum) = (part.Operands, part.Operation == Operation.Sum);
        switch (part.Operation)
        {
            case Operation.None:
                return ValueOf(part.Syntax);
            case Operation.Power:
                return new(Maths.Pow(operands[0].Value.A, operands[1].Value.A), Maths.Pow(operands[0].Value.B, operands[1].Value.B));
            case Operation.Call:
                var function = ((CallSyntax)part.Syntax).Function.Name;
                return new(Screen.Apply(function, operands[0].Value.A), Screen.Apply(function, operands[0].Value.B));
        }

        var (a, b) = isSum ? (0.0, 0.0) : (1.0, 1.0);
        for (var i = 0; i < operands.Length; i++)
        {
            var (x, y) = operands[i].Value;
            if (i != without)
                (a, b) = isSum
                    ? part.IsInverse[i]
                        ? (a - x, b - y)
                        : (a + x, b + y)
                    : part.IsInverse[i]
                        ? (a / x, b / y)
                        : (a * x, b * y);
        }

        return new(a, b);
    }

    private bool Reaches(Part part, Pair need, double slack)
    {
        if (!double.IsFinite(need.A + need.B) || !(slack >= LeastSlack))
            return false;
        if (IsSlip(part, need, slack))
            return true;
        var operands = part.Operands;
        switch (part.Operation)
        {
            case Operation.Call:
                var function = ((CallSyntax)part.Syntax).Function.Name;
                Pair inner =
                    function == "sqrt" ? new(need.A * need.A, need.B * need.B)
                    : function == "exp" ? new(Math.Log(need.A), Math.Log(need.B))
                    : new(Math.Exp(need.A), Math.Exp(need.B));
                return Reaches(operands[0], inner, slack);
            case Operation.Power:
                var (x, k) = (operands[0].Value, operands[1].Value);
                Pair root = new(Math.Pow(Math.Abs(need.A), 1 / k.A), Math.Pow(Math.Abs(need.B), 1 / k.B));
                return Reaches(
                        operands[1],
                        new(Math.Log(Math.Abs(need.A), Math.Abs(x.A)), Math.Log(Math.Abs(need.B), Math.Abs(x.B))),
                        slack
                    )
                    || Reaches(operands[0], root, slack)
                    || (operands[0].Operation == Operation.Sum && Reaches(operands[0], new(-root.A, -root.B), slack));
        }

        for (var i = 0; i < operands.Length; i++)
        {
            var (rest, sign) = (Combined(part, without: i), part.IsInverse[i] ? -1 : 1);
            Pair own =
                part.Operation == Operation.Sum ? new(sign * (need.A - rest.A), sign * (need.B - rest.B))
                : part.IsInverse[i] ? new(rest.A / need.A, rest.B / need.B)
                : new(need.A / rest.A, need.B / rest.B);
            if (IsNear(need, rest, slack) || Reaches(operands[i], own, part.Operation == Operation.Sum ? Share(slack, need, own) : slack))
                return true;
        }

        return false;
    }

    /// <summary>Whether a part has the wrong name, sign, side of the line or power, or lacks a factor or a term.</summary>
    private bool IsSlip(Part part, Pair need, double slack)
    {
        var (a, b) = part.Value;
        var lack = new Pair(need.A - a, need.B - b);
        return !IsNear(part.Value, need, slack)
            && (
                (part.Operation == Operation.None && IsEntry(need, slack))
                || IsEntry(new(need.A / a, need.B / b), slack)
                || IsEntry(new(a / need.A, b / need.B), slack)
                || (Share(slack, need, lack) is >= LeastSlack and var share && IsEntry(lack, share))
                || IsNear(need, new(1 / a, 1 / b), slack)
                || IsNear(need, new(a * a, b * b), slack)
                || IsNear(need, new(Math.Sqrt(a), Math.Sqrt(b)), slack)
            );
    }

    private bool IsEntry(Pair value, double slack)
    {
        var (first, second) = (Math.Abs(value.A), Math.Abs(value.B));
        var found = Array.BinarySearch(_firsts, first * (1 - slack));
        for (var i = found < 0 ? ~found : found; i < _firsts.Length && _firsts[i] <= first * (1 + slack); i++)
        {
            if (IsNear(second, _seconds[i], slack))
                return true;
        }

        return false;
    }

    private enum Operation
    {
        None,
        Sum,
        Product,
        Power,
        Call,
    }

    private readonly record struct Pair(double A, double B);

    private sealed record Part(Operation Operation, ExpressionSyntax Syntax, Part[] Operands, bool[] IsInverse)
    {
        public bool HasHole { get; init; }
        public Pair Value { get; set; }
    }
}
