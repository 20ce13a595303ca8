using ImperfectEpq.Compiler;
using ImperfectEpq.Language;
using ImperfectEpq.Runtime;

namespace ImperfectEpq.Analysis;

/// <summary>
/// Runs an indexed model through the interpreter. What its patterns cannot settle is written out member by member while that is small.
/// Threads may share it, each with a large stack.
/// </summary>
internal class IndexedEngine(IndexedModel model)
    : IndexedRunner(new(model.Listing.ToString(), number => Interpret(model.Listing.Kernels[number])))
{
    /// <summary>
    /// Up to this many decisions, the solver for single models is quick enough to give a second opinion on a doubtful result.
    /// </summary>
    private const int MostReviewed = 12;

    /// <summary>Among many local optima, that solver has missed the best with 13 decisions.</summary>
    private const int MostWithManyOptima = 8;

    public IndexedModel Model => model;

    /// <summary>Runs something that may find fault with the data, and gives that fault its place in the source.</summary>
    public T Located<T>(Func<T> call)
    {
        try
        {
            return call();
        }
        catch (IndexedDataException refusal)
        {
            var (place, sentence) = (model.Listing.Places[refusal.Place], UserText.Escape(refusal.Sentence));
            throw new DiagnosticException(
                refusal.Fault switch
                {
                    DataFault.Subscript => SetErrors.Subscripts.At(
                        place,
                        sentence + ".",
                        "Name a member that exists, or guard the subscript with 'if' or 'when'."
                    ),
                    DataFault.Assumption => SetErrors.Members.At(place, sentence, "Change the value or the assumption."),
                    DataFault.Members => SetErrors.Members.At(place, sentence, "Give each member one name and all its values."),
                }
            );
        }
    }

    public override IndexedSolution Solve(Valuation data, IndexedRestrictions restrictions, Action? progress = null)
    {
        var fast = base.Solve(data, restrictions, progress);
        if (
            !fast.IsDoubtful
            || !UnrolledModel.IsSmall(
                data,
                fast.HasManyOptima ? MostWithManyOptima
                    : fast.Status == SolveStatus.Failed ? Limits.Decisions
                    : MostReviewed
            )
        )
            return fast;
        try
        {
            var slow = UnrolledModel.Of(model.Source, data).Solve(restrictions);
            var gain = (Shape.Maximize ? 1 : -1) * (slow.Objective - fast.Objective);
            var isBetter = fast.IsOptimal
                ? gain > 1e-9 * Math.Abs(fast.Objective) || slow.Status == SolveStatus.Unbounded
                : slow.Status != SolveStatus.Failed || fast.IsUnfit;
            return isBetter ? slow : fast;
        }
        catch (DiagnosticException refusal) when (refusal.Diagnostic.Kind == ModelErrors.TooLarge)
        {
            return fast;
        }
    }

    /// <summary>The error for a structure that neither way of solving fits.</summary>
    public DiagnosticException Refusal(string clause) =>
        new(
            SetErrors.Unsupported.At(
                model.Obstacle?.Location ?? model.Source.Syntax.Name.Location,
                clause,
                $"Such a model is solved member by member, with up to {Limits.Decisions} decisions and {Limits.Regimes} regimes in all,"
                    + $" or {MostWithManyOptima} decisions if it has several local optima."
            )
        );

    public override (IReadOnlyList<LazyJet> Rows, bool IsFeasible) Evaluate(Valuation data, IReadOnlyDictionary<Family, double[]> decisions)
    {
        if (HasDerivatives || !UnrolledModel.IsSmall(data))
            return Shape.Obstacle is { } obstacle ? throw Refusal(obstacle) : base.Evaluate(data, decisions);
        var names = Constraints(data).Select(own => data.Extent.NameOf(own.Family, own.Index));
        return UnrolledModel
            .Of(model.Source, data)
            .Evaluate(names, [.. Shape.Declared(FamilyKind.Decision).SelectMany(own => decisions[own])]);
    }

    private static Runtime.Kernel Interpret(StraightLineProgram program) => new Interpreter<double>(program, DoubleArithmetic.Instance).Run;
}
