using System.ComponentModel;

namespace ImperfectEpq.Runtime;

/// <summary>
/// All that the class of a model with sets asks of the runtime: its structure, with members and values once they are given. It is
/// immutable and thread-safe.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class IndexedProblem
{
    private static readonly FamilyKind[] Results = [FamilyKind.Set, FamilyKind.Decision, FamilyKind.Objective, FamilyKind.Output];

    private readonly IndexedRunner _runner;
    private readonly IndexedData _data;

    /// <summary>The structure of a model.</summary>
    /// <param name="listing">The listing that the compiler wrote.</param>
    /// <param name="kernels">The kernels that it names by number.</param>
    public IndexedProblem(string listing, Kernel[] kernels)
        : this(new IndexedRunner(new(listing, number => kernels[number])), IndexedData.None) { }

    private IndexedProblem(IndexedRunner runner, IndexedData data) => (_runner, _data) = (runner, data);

    /// <summary>It has a name for each member's value, so it is made only for those who ask for it.</summary>
    internal IndexedInstance Instance => field ??= IndexedInstance.Of(_runner, _data);

    private IndexedShape Shape => _runner.Shape;

    /// <summary>The model with copies of some inputs, each a set's members, a number, an array, or null for the default.</summary>
    /// <exception cref="ArgumentException">The model refuses them.</exception>
    public IndexedProblem With((string Name, object? Value)[] inputs)
    {
        ArgumentNullException.ThrowIfNull(inputs);
        try
        {
            var data = new Valuation(Shape, inputs.Aggregate(IndexedData.None, (known, input) => With(known, input.Name, input.Value)));

            // One value stands for all members in a setting, but in an array it is a mistake.
            foreach (var (family, _, values) in data.Data.Settings.Where(own => own.Values.Length != data.Extent.CountOf(own.Family)))
                throw Extent.WrongLength(family, values.Length, data.Extent.CountOf(family));
            DataReview.Check(data);
            return new(_runner, data.Data);
        }
        catch (IndexedDataException refusal)
        {
            throw new ArgumentException(refusal.Sentence + ".");
        }
    }

    /// <summary>A copy of one of the inputs.</summary>
    public object? Input(string name) =>
        Shape.Find(name, FamilyKind.Set) is { } set ? _data.Tables.GetValueOrDefault(set)?.Names.Clone()
        : _data.Settings.FirstOrDefault(own => own.Family.Name == name) is not { } given ? null
        : given.Family.Slots.Length == 0 ? given.Values[0]
        : given.Values.Clone();

    /// <summary>Gives the status, the reason, whether the search stopped at its limit, and then what is asked for.</summary>
    /// <param name="results">The sets, decisions, objective and outputs whose values are wanted.</param>
    /// <param name="constraints">The constraints whose shadow prices are wanted.</param>
    /// <param name="cancellation">Stops the search.</param>
    public object?[] Solve(string[] results, string[] constraints, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        using var scope = Interruption.On(cancellation);
        var data = new Valuation(Shape, _data);
        try
        {
            return ValuesOf(WithinInt32(_runner.Solve(data, IndexedRestrictions.None)));
        }
        catch (IndexedDataException refusal)
        {
            return ValuesOf(new(SolveStatus.Invalid, data) { Reason = refusal.Message });
        }

        object?[] ValuesOf(IndexedSolution solution) =>
            [
                solution.Status,
                solution.Reason,
                !double.IsNaN(solution.OpenBound),
                .. results.Select(name => ValueOf(Results.Select(kind => Shape.Find(name, kind)).First(own => own is not null)!, solution)),
                .. constraints.Select(name => PricesOf(Shape.Find(name, FamilyKind.Constraint)!, solution)),
            ];
    }

    private static object ValueOf(Family family, IndexedSolution solution) =>
        family switch
        {
            { Kind: FamilyKind.Set, IsRange: false } => solution.Values.Extent[family].Table!.Names.Clone(),
            { IsRange: true } or { IsWhole: true } => Shaped(family, Array.ConvertAll(solution[family], x => double.IsNaN(x) ? 0 : (int)x)),
            { IsCondition: true } => Shaped(family, Array.ConvertAll(solution[family], x => x == 1)),
            _ => Shaped(family, solution[family]),
        };

    // The comparisons of a chain are families of one name, and at most one of them binds.
    private static object PricesOf(Family constraint, IndexedSolution solution)
    {
        var prices = new double[solution.Values.Extent.CountOf(constraint)];
        Array.Fill(prices, solution.IsOptimal ? 0 : double.NaN);
        foreach (var limit in solution.Binding.Where(own => own.Constraint.Name == constraint.Name))
            prices[limit.Index] += limit.Price;
        return Shaped(constraint, prices);
    }

    private static object Shaped<T>(Family family, T[] values)
        where T : struct => family.Slots.Length == 0 ? values[0] : values;

    private IndexedData With(IndexedData data, string name, object? value)
    {
        if (Shape.Find(name, FamilyKind.Set) is not { } set)
            return value is null
                ? data
                : data.With(new(Shape.Find(name, FamilyKind.Parameter)!, [], value is double[] each ? [.. each] : [(double)value]));

        // A listed default stays with its member. A table's members are not known here, so a list is taken to be for the given ones.
        return value is string[] members
            ? data.With(set, new([.. members], new Dictionary<Family, double[]>()) { Replaced = set.Members is [] ? null : set.Members })
            : data;
    }

    private IndexedSolution WithinInt32(IndexedSolution solution)
    {
        var reasons =
            from family in Shape.Declared(FamilyKind.Decision)
            where family.IsWhole
            from own in solution[family].Numbered()
            where own.Item is < int.MinValue or > int.MaxValue
            select FormattableString.Invariant(
                $"the best {solution.Values.Extent.NameOf(family, own.Index)}, {own.Item}, does not fit an int, but IModel.Solve gives it"
            );
        return reasons.FirstOrDefault() is { } reason ? new(SolveStatus.Failed, solution.Values) { Reason = reason } : solution;
    }
}
