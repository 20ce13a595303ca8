using System.Buffers;
using System.Runtime.CompilerServices;

namespace ImperfectEpq.Runtime;

/// <summary>Finds the best point of a problem over all its regimes, with no starting guess.</summary>
public static class Solver
{
    /// <summary>The most numbers kept on the stack: 32 KB, which any thread can spare. A larger problem borrows from a pool.</summary>
    private const int StackLimit = 4096;

    /// <summary>Solves a problem. It allocates nothing, is thread-safe, and gives the same result every time.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="held">Empty, or one number a decision: the value to hold it at, or NaN to leave it free.</param>
    /// <param name="point">Receives the decisions, or NaN unless the status is optimal.</param>
    /// <param name="objective">The objective there, or NaN unless the status is optimal.</param>
    /// <returns>The status, which is infeasible if a held value is outside its range or is a fraction for a whole decision.</returns>
    public static SolveStatus Solve(IProblem problem, ReadOnlySpan<double> held, Span<double> point, out double objective)
    {
        var result = Solve(problem, held, point);
        objective = result.Objective;
        return result.Status;
    }

    /// <summary>Solves a problem in the same way, and also says why there is no optimum, or that the search stopped early.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="held">Empty, or one number a decision: the value to hold it at, or NaN to leave it free.</param>
    /// <param name="point">Receives the decisions, or NaN unless the status is optimal.</param>
    [SkipLocalsInit] // The runtime would clear the stack word by word, which takes a tenth of a small solve.
    public static SolveResult Solve(IProblem problem, ReadOnlySpan<double> held, Span<double> point)
    {
        ArgumentNullException.ThrowIfNull(problem);
        var shape = problem.Shape;
        RequireOneEach(shape, point.Length, nameof(point));
        RequireOneEach(shape, held.IsEmpty ? point.Length : held.Length, nameof(held));
        if (problem.Stepped is { } stepped)
        {
            return SolveStepped(stepped, held, point);
        }

        int size = Arena.SizeFor(shape);
        double[]? borrowed = size > StackLimit ? ArrayPool<double>.Shared.Rent(size) : null;
        var arena = new Arena(borrowed is null ? stackalloc double[size] : borrowed.AsSpan(0, size));
        scoped RegimeSearch search = default;
        search.Init(problem, null, ref arena);
        var outcome = search.Search(held);
        search.Whole.Candidates.BestPoint.CopyTo(point);
        double objective = shape.Maximize ? -outcome.Value : outcome.Value;
        if (!outcome.IsOptimal)
        {
            point.Fill(objective = double.NaN);
        }

        if (borrowed is not null)
        {
            ArrayPool<double>.Shared.Return(borrowed);
        }

        return new SolveResult
        {
            Status = outcome.Status,
            Objective = objective,
            Reason = Describe(outcome),
            StoppedAtLimit = search.Whole.StoppedAtLimit,
        };
    }

    /// <summary>Solves for a caller that keeps whole decisions as <see cref="int"/>. It fails if the best one does not fit.</summary>
    /// <inheritdoc cref="Solve(IProblem, ReadOnlySpan{double}, Span{double})"/>
    public static SolveResult SolveWithinInt32(IProblem problem, ReadOnlySpan<double> held, Span<double> point)
    {
        var result = Solve(problem, held, point);
        for (int i = 0; i < point.Length; i++)
        {
            if ((problem.Shape.Decisions[i] & DecisionTraits.Whole) != 0 && point[i] is < int.MinValue or > int.MaxValue)
            {
                string reason = FormattableString.Invariant(
                    $"The best value of a whole decision, {point[i]}, does not fit an int. IModel.Solve gives it as a double."
                );
                point.Fill(double.NaN);
                return result with { Status = SolveStatus.Failed, Objective = double.NaN, Reason = reason };
            }
        }

        return result;
    }

    /// <summary>Why a status comes with no answer, or null when it is optimal.</summary>
    public static string? Describe(SolveStatus status) =>
        status switch
        {
            SolveStatus.Optimal => null,
            SolveStatus.Infeasible => "No point was found that meets the ranges and constraints.",
            SolveStatus.Unbounded => "The objective improves without limit.",
            SolveStatus.NotAttained => "The objective approaches a limit that it never reaches.",
            SolveStatus.Invalid => "The parameters are refused.",
            _ => "The optimality conditions could not be verified at the best point found.",
        };

    /// <summary>Solves a problem with the tool's options, and explains the result.</summary>
    internal static SolveReport Solve(IProblem problem, SolveOptions options)
    {
        if (problem.Stepped is { } stepped)
        {
            return Steps.Narrow(Solve(stepped, Steps.Widen(options, stepped.Shape)), problem.Shape);
        }

        var shape = problem.Shape;
        RequireOneEach(shape, options.Held?.Length ?? shape.Decisions.Length, nameof(options.Held));
        RequireOneEach(shape, options.Start?.Length ?? shape.Decisions.Length, nameof(options.Start));
        int size = Arena.SizeFor(shape);
        var arena = new Arena(size > StackLimit ? new double[size] : stackalloc double[size]);
        scoped RegimeSearch search = default;
        search.Init(problem, options, ref arena);
        var outcome = search.Search(options.Held);
        return Explainer.Report(ref search.Whole, outcome, options);
    }

    private static SolveResult SolveStepped(IProblem stepped, ReadOnlySpan<double> held, Span<double> point)
    {
        Span<double> allHeld = stackalloc double[stepped.Shape.Decisions.Length],
            all = stackalloc double[allHeld.Length];
        allHeld.Fill(double.NaN);
        held.CopyTo(allHeld);
        var result = Solve(stepped, allHeld, all);
        all[..point.Length].CopyTo(point);
        return result;
    }

    private static string? Describe(Outcome outcome) =>
        outcome switch
        {
            { Status: SolveStatus.Failed, TendsToEnd: true } =>
                "The objective keeps improving towards an end of a range, and it could not be told whether there is a limit.",
            { Cause: Cause.Rounding } => "The search ended where rounding errors swamp the objective.",
            { Cause: Cause.Overflow } => "The objective grows too large for the search to follow.",
            { Cause: Cause.WholeTooLarge } => "The best value of a whole decision is too large for whole numbers to be exact.",
            _ => Describe(outcome.Status),
        };

    private static void RequireOneEach(ProblemShape shape, int length, string name)
    {
        if (length != shape.Decisions.Length)
        {
            throw new ArgumentException($"Expected one number for each of the {shape.Decisions.Length} decisions, but got {length}.", name);
        }
    }
}
