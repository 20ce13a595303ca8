using ImperfectEpq.Runtime;

namespace ImperfectEpq.Tests;

/// <summary>A decision's range.</summary>
internal sealed record Decide(double Lower, double Upper, DecisionTraits Traits = DecisionTraits.None)
{
    public const double Inf = double.PositiveInfinity;

    public static Decide Real { get; } = Open(-Inf, Inf);

    public static Decide Positive { get; } = Open(0, Inf);

    public static Decide NonNegative { get; } = Closed(0, Inf);

    public static Decide Closed(double lower, double upper) => new(lower, upper);

    public static Decide Open(double lower, double upper) => new(lower, upper, DecisionTraits.LowerOpen | DecisionTraits.UpperOpen);

    public static Decide Whole(double lower, double upper = Inf) => new(lower, upper, DecisionTraits.Whole);

    public static Decide Discrete(double lower, double upper = Inf) => new(lower, upper, DecisionTraits.Whole | DecisionTraits.Discrete);
}

/// <summary>The decisions and the imposed sides, as a formula sees them.</summary>
internal sealed class Arguments(Dual[] decisions, double[] sides)
{
    public Dual this[int index] => decisions[index];

    public bool Above(int index) => sides[index] > 0;
}

internal delegate Dual Formula(Arguments x);

/// <summary>A problem written as formulas, differentiated by dual numbers.</summary>
internal sealed class Problem(bool maximize, Formula objective, Decide[] decisions) : IProblem
{
    private readonly List<(Formula Row, Signs Signs)> constraints = [],
        switches = [];

    public ProblemShape Shape =>
        field ??= new(
            maximize,
            [.. decisions.Select(decision => decision.Traits)],
            [.. constraints.Select(constraint => constraint.Signs)],
            [.. Enumerable.Range(0, 1 << switches.Count).Select(Regime)]
        );

    public static Problem Min(Formula objective, params Decide[] decisions) => new(false, objective, decisions);

    public static Problem Max(Formula objective, params Decide[] decisions) => new(true, objective, decisions);

    /// <summary>Requires a row to have these signs; by default, not to be negative.</summary>
    public Problem Where(Formula row, Signs signs = Signs.Zero | Signs.Positive)
    {
        constraints.Add((row, signs));
        return this;
    }

    /// <summary>Adds a switch that is above when its row is positive, and also at zero unless it is strict.</summary>
    public Problem Switch(Formula row, bool strict = false)
    {
        switches.Add((row, strict ? Signs.Positive : Signs.Zero | Signs.Positive));
        return this;
    }

    public void Bounds(Span<double> lower, Span<double> upper)
    {
        for (int i = 0; i < decisions.Length; i++)
        {
            (lower[i], upper[i]) = (decisions[i].Lower, decisions[i].Upper);
        }
    }

    public void Evaluate(ReadOnlySpan<double> point, ReadOnlySpan<double> sides, Span<double> rows) =>
        Write([.. point.ToArray().Select(value => (Dual)value)], sides, rows, 1);

    public void Differentiate(ReadOnlySpan<double> point, ReadOnlySpan<double> sides, Span<double> rows) =>
        Write([.. point.ToArray().Select(Variable)], sides, rows, Shape.RowLength);

    /// <summary>The objective as a user would compute it, taking the true branches; NaN if an inequality or a range is broken.</summary>
    public double TrueValue(params double[] point)
    {
        double[] sides = new double[switches.Count],
            rows = new double[Shape.RowCount];
        bool feasible =
            Regimes.Find(this, point, sides, rows) >= 0
            && constraints
                .Index()
                .All(c => c.Item.Signs == Signs.Zero ? Math.Abs(rows[1 + c.Index]) < 1e-9 : Regimes.Allows(c.Item.Signs, rows[1 + c.Index]))
            && decisions.Index().All(d => point[d.Index] >= d.Item.Lower && point[d.Index] <= d.Item.Upper);
        return feasible ? rows[0] : double.NaN;
    }

    /// <summary>Asserts the optimum's objective to 1e-9 and its leading decisions to 1e-6, and returns the point.</summary>
    public double[] HasOptimum(double expected, params double[] expectedPoint)
    {
        var point = new double[decisions.Length];
        Assert.Equal(SolveStatus.Optimal, Solver.Solve(this, [], point, out double value));
        Assert.Equal(expected, value, (1e-9 * Math.Abs(expected)) + 1e-13);
        Assert.Equal(value, TrueValue(point));
        foreach (var (wanted, found) in expectedPoint.Zip(point))
        {
            Assert.Equal(wanted, found, wanted == 0 ? 1e-9 : 1e-6 * Math.Abs(wanted));
        }

        return point;
    }

    public void HasNoOptimum(SolveStatus expected)
    {
        var point = new double[decisions.Length];
        Assert.Equal(expected, Solver.Solve(this, [], point, out double value));
        Assert.All(point.Append(value), number => Assert.Equal(double.NaN, number));
    }

    private Dual Variable(double value, int i) =>
        decisions[i].Traits.HasFlag(DecisionTraits.Discrete) ? value : Dual.Variable(value, i, decisions.Length);

    private Signs[] Regime(int bits) => [.. switches.Select((s, i) => ((bits >> i) & 1) == 0 ? s.Signs : Signs.Any & ~s.Signs)];

    private void Write(Dual[] point, ReadOnlySpan<double> sides, Span<double> rows, int length)
    {
        var arguments = new Arguments(point, sides.ToArray());
        objective(arguments).Write(rows[..length]);
        for (int i = 0; i < constraints.Count + switches.Count; i++)
        {
            var (row, _) = i < constraints.Count ? constraints[i] : switches[i - constraints.Count];
            row(arguments).Write(rows.Slice((i + 1) * length, length));
        }
    }
}
