using ImperfectEpq.Algebra;
using ImperfectEpq.Numerics;

namespace ImperfectEpq.Checking;

/// <summary>Proves a sign by halving a box around the region until interval arithmetic clears every part.</summary>
internal sealed class BoxSearch
{
    // A box with no end is seldom cleared unless that is easy.
    private const long EndlessBudget = 40_000;
    private const int MaxVariables = 6;
    private const int MaxHalvingsPerVariable = 48;
    private const int MaxSuspects = 8;

    private readonly List<IReadOnlyDictionary<Symbol, double>> _suspects = [];

    /// <summary>Whether a proof rests on intervals.</summary>
    public bool WasUsed { get; private set; }

    /// <summary>Points in boxes that could not be cleared.</summary>
    public IReadOnlyList<IReadOnlyDictionary<Symbol, double>> Suspects => _suspects;

    /// <summary>Whether the value is positive, or not negative, wherever it is defined in the region.</summary>
    public bool Shows(Region region, Expr value, bool strictly)
    {
        var ranges = new Ranges(region);
        var symbols = value.Symbols.ToHashSet();
        var wider = region
            .Conditions.Where(condition => condition.Symbols.Any(symbol => value.DependsOn(symbol) && !ranges[symbol].IsBounded))
            .SelectMany(condition => condition.Symbols)
            .Union(symbols)
            .ToHashSet();
        var inputs = (
            wider.Count <= MaxVariables && wider.All(symbol => symbols.Contains(symbol) || ranges[symbol].IsBounded) ? wider : symbols
        )
            .OrderBy(symbol => symbol.Hash)
            .ToList();
        if (inputs.Count > MaxVariables)
            return false;

        var inside = Junction.And(region.Conditions.Where(condition => condition.Symbols.All(inputs.Contains)));
        var problem = new BoxProblem(inputs, inside, value, strictly);
        bool Search() => Clears(problem, [.. inputs.Select(symbol => ranges[symbol])], [.. inputs.Select(region.IsInteger)], inputs);
        var isShown = inputs.TrueForAll(symbol => ranges[symbol].IsBounded) ? Search() : Work.Try(EndlessBudget, Search, false);
        WasUsed |= isShown;
        return isShown;
    }

    // Breadth first, so that a corner which cannot be cleared does not hide a narrow failure elsewhere.
    private bool Clears(BoxProblem problem, Interval[] whole, bool[] isInteger, List<Symbol> inputs)
    {
        var pending = new Queue<(Interval[] Box, int Halvings)>([(whole, 0)]);
        while (pending.TryDequeue(out var next))
        {
            Interval[] box = [.. next.Box.Select((side, i) => Boxes.Side(side.Lower, side.Upper, isInteger[i]))];
            if (box.Any(side => side.IsUndefined) || problem.Judge(box) is not var (fails, i))
                continue;
            if (fails || i < 0 || next.Halvings > MaxHalvingsPerVariable * box.Length)
            {
                if (_suspects.Count < MaxSuspects)
                    _suspects.Add(
                        inputs.Select((symbol, j) => (symbol, isInteger[j] ? Math.Round(box[j].Middle) : box[j].Middle)).ToDictionary()
                    );
                if (i < 0 || !fails || !isInteger.Contains(true))
                    return false;
            }

            var cut = isInteger[i] ? Math.Floor(box[i].Middle) + 0.5 : box[i].Middle;
            foreach (var part in Boxes.Parted(box, i, (new(box[i].Lower, cut), new(cut, box[i].Upper))))
                pending.Enqueue((part, next.Halvings + 1));
        }

        return true;
    }

    private sealed class BoxProblem(List<Symbol> inputs, Expr inside, Expr value, bool strictly)
    {
        private const int Overhead = 4;

        private readonly Evaluator _plain = new(inputs, [value, inside]);
        private (Evaluator Evaluator, int[] Positions)? _slopes;

        /// <summary>Null when the box is clear. Otherwise whether its middle fails, and the side to halve, or -1 if none can be.</summary>
        public (bool Fails, int Side)? Judge(Interval[] box)
        {
            var (range, isInside) = At(box);
            if (isInside == false || IsClear(range))
                return null;

            // f(x) lies in f(c) + slope*(x - c) where f is smooth, and the best c for a lower bound leans downhill.
            var slopes = range.IsContinuous && box.All(side => side.IsBounded) ? Slopes(box) : null;
            if (slopes is not null)
            {
                Interval[] centre = [.. box.Select((side, i) => (Interval)Downhill(side, slopes[i]))];
                var start = At(centre).Range;
                if (
                    start.IsContinuous && IsClear(box.Select((side, i) => slopes[i] * (side - centre[i])).Aggregate(start, (a, b) => a + b))
                )
                    return null;
            }

            var (middle, admits) = At([.. box.Select(side => (Interval)side.Middle)]);
            var sides = Enumerable.Range(0, box.Length).Where(i => box[i].Lower < box[i].Middle && box[i].Middle < box[i].Upper);
            var widest = sides.OrderByDescending(i =>
                slopes is null || isInside is null ? Spread(box[i]) : slopes[i].Magnitude * box[i].Width
            );
            return (admits == true && (middle.Upper < 0 || (strictly && middle.Upper <= 0)), widest.FirstOrDefault(-1));
        }

        private static double Spread(Interval side) =>
            side.IsBounded
                ? side.Width / (side.Lower * side.Upper > 0 ? side.Magnitude : 1 + side.Magnitude)
                : 2 / Math.Log(2 + Math.Abs(side.Middle));

        private static double Downhill(Interval side, Interval slope) =>
            slope.Lower >= 0 ? side.Lower
            : slope.Upper <= 0 ? side.Upper
            : Math.Clamp((slope.Upper * side.Lower - slope.Lower * side.Upper) / slope.Width, side.Lower, side.Upper);

        private bool IsClear(Interval range) => range.IsUndefined || range.Lower > 0 || (range.Lower == 0 && !strictly);

        private (Interval Range, bool? IsInside) At(Interval[] box)
        {
            Work.Spend(Overhead);
            var results = _plain.Run(box);
            return (results[0], results[1].Truth);
        }

        private Interval[]? Slopes(Interval[] box)
        {
            if (_slopes is null)
            {
                var derivatives = inputs.ConvertAll(symbol => value.Derivative(symbol));
                var all = new Evaluator(inputs, derivatives);
                _slopes = (all, [.. derivatives.Select(derivative => all[derivative])]);
            }

            var (evaluator, positions) = _slopes.Value;
            var results = evaluator.Run(box);
            return results.All(slope => slope is { IsContinuous: true, IsBounded: true })
                ? Array.ConvertAll(positions, i => results[i])
                : null;
        }
    }
}
