using ImperfectEpq.Compiler;
using ImperfectEpq.Language;
using ImperfectEpq.Runtime;

namespace ImperfectEpq.Reporting;

/// <summary>Keeps the best candidate that the solver meets for each regime and each choice of the whole decisions.</summary>
internal sealed class CandidateLog(Model model)
{
    private readonly int[] _whole = [.. Enumerable.Range(0, model.Decisions.Count).Where(i => model.Decisions[i].IsInteger)];
    private readonly Dictionary<string, Candidate> _best = [];

    public int Count => Kept.Count();

    // A grid offers points outside each regime. They have no whole values, and are worth a line only if the regime has no other.
    private IEnumerable<Candidate> Kept =>
        _best
            .Values.GroupBy(candidate => candidate.Regime)
            .SelectMany(regime =>
                regime.Where(candidate => _whole.All(i => !double.IsNaN(candidate.Point[i]))).DefaultIfEmpty(regime.First())
            );

    public void Add(Candidate candidate)
    {
        if (!_best.TryGetValue(Key(candidate), out var known) || Rank(candidate).CompareTo(Rank(known)) < 0)
            _best[Key(candidate)] = candidate;
    }

    /// <summary>Puts the answer in the place of whatever tied with it.</summary>
    public void Choose(Candidate candidate) => _best[Key(candidate)] = candidate;

    /// <summary>So many of the best, in order of regime and then of whole values.</summary>
    public List<Candidate> Best(int count, Candidate? chosen) =>
        [
            .. _whole.Aggregate(
                Kept.OrderBy(candidate => !ReferenceEquals(candidate, chosen))
                    .ThenBy(Rank)
                    .Take(count)
                    .OrderBy(candidate => candidate.Regime),
                (order, i) => order.ThenBy(candidate => candidate.Point[i])
            ),
        ];

    private string Key(Candidate candidate) =>
        $"{candidate.Regime}:{string.Join(',', _whole.Select(i => Digits.Exact(candidate.Point[i])))}";

    private (bool IsMissing, double Cost, bool IsUnverified) Rank(Candidate candidate) =>
        (
            double.IsNaN(candidate.Objective),
            model.Objective.Maximize ? -candidate.Objective : candidate.Objective,
            candidate.Status != SolveStatus.Optimal
        );
}
