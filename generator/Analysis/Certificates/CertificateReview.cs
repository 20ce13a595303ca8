using ImperfectEpq.Algebra;
using ImperfectEpq.Compiler;
using ImperfectEpq.Language;
using ImperfectEpq.Runtime;

namespace ImperfectEpq.Analysis;

/// <summary>
/// Puts a proved optimum to the reference evaluator. Only a definite contradiction counts: where the evaluator cannot tell, or runs out
/// of work, the proof stands.
/// </summary>
internal sealed class CertificateReview
{
    // A step takes microseconds.
    private const long Budget = 20_000;

    // An optimum on a jump or at the edge of a domain may lie on the far side of it by rounding.
    private const double Nudge = 1e-11;

    private readonly Model _model;
    private readonly double[] _parameters;
    private readonly SolveOptions _options;
    private readonly Stated _objective;
    private readonly List<Stated> _feasible;

    private CertificateReview(Model model, double[] parameters, SolveOptions options)
    {
        (_model, _parameters, _options) = (model, parameters, options);
        var declarations = model.Declarations;
        var resolver = new Resolver(declarations, new());
        var relaxed = (options.Relaxed ?? []).Select(row => model.Constraints[row].Name).ToHashSet();
        _objective = resolver.Number(declarations.Objective!.Name);
        _feasible =
        [
            .. resolver.Feasibility(
                declarations.Constraints.Where(own => !relaxed.Contains(own.Name.Name)).Select(own => own.Condition),
                model.Decisions.Select(own => own.Name)
            ),
        ];
    }

    /// <summary>The certificate, or one without a proof if the model as written contradicts it.</summary>
    public static Certificate Of(Certificate certificate, Incumbent answer, Model model, double[] parameters, SolveOptions options) =>
        certificate.Proved
        && answer.Report.Status == SolveStatus.Optimal
        && new CertificateReview(model, parameters, options) is var review
        && Work.Try(Budget, () => review.Dispute(certificate.Box, answer.Report, answer.Allowance), null) is { } what
            ? certificate with
            {
                Proved = false,
                Bound = double.NaN,
                Gap = double.NaN,
                Reason = $"the tool is at fault, so please report this model: its algebra and its reference evaluator disagree on {what}",
            }
            : certificate;

    private string? Dispute(IReadOnlyList<CoveredRange> box, SolveReport optimum, double allowance)
    {
        // The levels of any steps follow the decisions.
        var answer = optimum.Point[.._model.Decisions.Count];
        if (Moves(answer, Nudged).Prepend(answer).All(point => Excess(point) is var excess && (excess.IsUndefined || IsBeyond(excess))))
            return $"the objective{Where(answer)}";
        var better = Moves(answer, Probes).FirstOrDefault(point => (Excess(point) + Real.Near(allowance)).Sign < 0 && IsFeasible(point));
        return better is null ? null : $"whether it is better{Where(better)}";

        Real Excess(double[] point) => (At(point).Value(_objective) - Real.Near(optimum.Objective)) * (_model.Objective.Maximize ? -1 : 1);

        bool IsBeyond(Real excess) => (excess - Real.Near(allowance)).Sign > 0 || (excess + Real.Near(allowance)).Sign < 0;

        IEnumerable<double> Nudged(int i) => [answer[i] + Step(i), answer[i] - Step(i)];

        double Step(int i) => _model.Decisions[i].IsInteger ? 0 : Nudge * (answer[i] == 0 ? 1 : Math.Abs(answer[i]));

        IEnumerable<double> Probes(int i) =>
            new[]
            {
                0.99 * answer[i],
                1.01 * answer[i],
                answer[i] / 3,
                3 * answer[i],
                answer[i] - 1,
                answer[i] + 1,
                box[i].Lower,
                box[i].Upper,
            }
                .Select(value => _model.Decisions[i].IsInteger ? Math.Round(value) : value)
                .Where(value => IsFree(i) && double.IsFinite(value) && value != answer[i] && value >= box[i].Lower && value <= box[i].Upper)
                .Distinct();
    }

    private static IEnumerable<double[]> Moves(double[] point, Func<int, IEnumerable<double>> values) =>
        from i in Enumerable.Range(0, point.Length)
        from value in values(i)
        select (double[])[.. point[..i], value, .. point[(i + 1)..]];

    private bool IsFree(int i) => double.IsNaN(_options.Held?[i] ?? double.NaN) && _options.Grids?.ContainsKey(i) != true;

    private bool IsFeasible(double[] point) => At(point) is var there && _feasible.TrueForAll(own => there.Value(own).Truth == true);

    // A number is read as the shortest decimal that gives it, which is what the user wrote.
    private ReferenceEvaluator At(double[] point)
    {
        var names = _model.Parameters.Select(own => own.Name).Concat(_model.Decisions.Select(own => own.Name));
        var inputs = names.Zip(_parameters.Concat(point)).ToDictionary();
        return new(name =>
            inputs.TryGetValue(name, out var value) && double.IsFinite(value) ? Real.Of(Decimals.Exact(value)) : Real.Unknown
        );
    }

    private string Where(double[] point) =>
        string.Concat(
            _model.Decisions.Select((own, i) => FormattableString.Invariant($"{(i == 0 ? " at" : ",")} {own.Name} = {point[i]}"))
        );
}
