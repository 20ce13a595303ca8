using ImperfectEpq.Runtime;

namespace ImperfectEpq;

/// <summary>A model's objective and constraints at one point. Where a branch cannot be chosen, none of them has a value.</summary>
public sealed class ModelEvaluation
{
    private readonly ModelInstance _model;

    internal ModelEvaluation(ModelInstance model, FunctionValue[] rows, bool isFeasible) =>
        (_model, Objective, Constraints, IsFeasible) = (model, rows[0], [.. rows.Skip(1)], isFeasible);

    internal ModelEvaluation(ModelInstance model, IProblem problem, double[] point, bool isFeasible)
    {
        var shape = problem.Shape;
        double[] sides = new double[shape.SideCount],
            rows = new double[shape.RowCount * shape.RowLength];
        if (Regimes.Find(problem, point, sides, rows) < 0)
            Array.Fill(rows, double.NaN);
        else
            problem.Differentiate(point, sides, rows);
        FunctionValue[] values =
        [
            .. rows.Chunk(shape.RowLength)
                .Take(1 + shape.Constraints.Length)
                .Select(jet => new FunctionValue(LazyJet.Of(jet, point.Length), shape.Decisions)),
        ];
        (_model, Objective, Constraints) = (model, values[0], [.. values.Skip(1)]);
        IsFeasible =
            isFeasible
            && double.IsFinite(Objective.Value)
            && point.Zip(shape.Decisions).All(own => !own.Second.HasFlag(DecisionTraits.Whole) || double.IsInteger(own.First));
    }

    /// <summary>The objective.</summary>
    public FunctionValue Objective { get; }

    /// <summary>What each constraint compares with zero, in the order of <see cref="IModel.Constraints"/>.</summary>
    public IReadOnlyList<FunctionValue> Constraints { get; }

    /// <summary>
    /// Whether the point lies in the ranges, meets all constraints to 1e-9 of their terms, and gives the objective a value. Decisions
    /// that are held and constraints that are relaxed make no difference.
    /// </summary>
    public bool IsFeasible { get; }

    /// <summary>The constraint of that name. Of a chain of comparisons, it is the one with the least room.</summary>
    /// <exception cref="ArgumentException">The model has no such constraint.</exception>
    public FunctionValue Constraint(string name)
    {
        var names = _model.Listing.ConstraintNames;
        var plain = names[_model.IndexOf(name, _model.Listing.Constraints, "constraint")];
        return Constraints.Where((_, i) => names[i] == plain).MinBy(row => row.Value)!;
    }
}

/// <summary>
/// A value with its derivatives in the decisions. On a kink they are those of the branch that the point is in. Those in a whole
/// decision treat it as continuous, and are NaN where it counts the terms of a sum.
/// </summary>
public sealed class FunctionValue
{
    private readonly LazyJet _jet;
    private readonly DecisionTraits[] _decisions;

    internal FunctionValue(LazyJet jet, DecisionTraits[] decisions) => (_jet, _decisions) = (jet, decisions);

    /// <summary>The value, which is NaN or infinite where there is none.</summary>
    public double Value => _jet.Value;

    /// <summary>The first derivatives, in the order of <see cref="IModel.Decisions"/>.</summary>
    public IReadOnlyList<double> Gradient => field ??= Existing(_jet.Gradient(), DecisionTraits.None);

    /// <summary>The second derivatives, by row and column.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Hessian =>
        field ??= new LazyList<IReadOnlyList<double>>(_decisions.Length, i => Existing(_jet.HessianRow(i), _decisions[i]));

    // The formula of a derivative can have a value where the function has none, as 1/x has beside ln(x).
    private double[] Existing(double[] slopes, DecisionTraits first) =>
        [
            .. slopes.Zip(
                _decisions,
                (slope, own) => double.IsFinite(Value) && !(first | own).HasFlag(DecisionTraits.Discrete) ? slope : double.NaN
            ),
        ];
}
