using ImperfectEpq.Algebra;
using ImperfectEpq.Analysis;
using ImperfectEpq.Language;
using ImperfectEpq.Runtime;

namespace ImperfectEpq.Checking;

/// <summary>
/// Checks claims about an indexed model. A proof is for sets of any size. A refutation comes from the model written out for a few
/// members, which is also the second opinion on a proof. Threads may share an instance.
/// </summary>
/// <param name="section">The model with the section's own definitions.</param>
/// <param name="load">Makes the model's own members and values, for one thread.</param>
internal sealed class IndexedClaims(Declarations section, Func<Valuation> load) : IClaimChecker
{
    /// <summary>The most values that a family may have in a trial.</summary>
    private const int MostValues = 40;

    private const long TrialBudget = 30_000_000;

    // A repair would be proved only for the members that were tried, so there is none.
    public ClaimResult Check(AssertionSyntax assertion, ClausesSyntax clauses, DiagnosticBag diagnostics, bool repairs = false)
    {
        var unknown = clauses
            .For.Select(own => own.Set)
            .OfType<NameSyntax>()
            .Where(set => section.Find(set.Name)?.Statement is not SetSyntax)
            .ToList();
        diagnostics.AddRange(unknown.Select(Resolver.NotASet));
        if (unknown.Count > 0)
            return new(Verdict.Undecided, "it has errors");
        var (defaults, sets) = (new KnownMembers(load()), section.All.Where(own => own.Statement is SetSyntax).ToList());
        if (clauses.WithDefaults)
            return Report(Trial(assertion, clauses, defaults), diagnostics);

        var replaced = IndexedClauses.Replacing(section, clauses.With, new());
        var proof = clauses.With.Any(own => own.Name.Subscripts.Count > 0) ? null : new AnySizeProof(replaced, assertion, clauses).Find();
        HashSet<string> named =
        [
            .. Declaration.Mentions([.. assertion.Formulas(), .. clauses.When]),
            .. section.Lineage.SelectMany(own => own.Syntax.Statements).SelectMany(Declaration.MentionsOf),
        ];
        var largest = sets.Max(set => defaults.Of(set).Count);
        var trials = new List<(int Size, ClaimResult Result, DiagnosticBag Errors)>();
        foreach (var size in new[] { 1, 2, 3, largest, largest + 1, 2 * largest, 13, MostValues }.Distinct().Order())
        {
            var passed = trials.FindAll(own => !own.Errors.HasErrors);
            if ((proof is not null && passed.Count == 2) || (size > 3 && passed.Exists(own => own.Result.Verdict != Verdict.Proved)))
                break;
            var (result, errors) = Trial(assertion, clauses, new TrialMembers(section, defaults, size, named));
            if (result?.Verdict == Verdict.Refuted && !errors.HasErrors)
                return proof is null
                    ? result
                    : new(Verdict.Undecided, "a proof for any size and a counterexample disagree, so the tool is at fault");
            trials.AddRange(result is null ? [] : [(size, result, errors)]);
        }

        // A small set may lack a member that the formulas name, so an error counts only if no size is without one.
        var sound = trials.FindAll(own => !own.Errors.HasErrors);
        if (sound.Count == 0 && trials.Count > 0)
            return Report(
                trials.MinBy(own => Math.Abs(own.Size - largest)) is var nearest ? (nearest.Result, nearest.Errors) : default,
                diagnostics
            );
        var sizes = string.Join(", ", sound.Select(own => own.Size));
        return proof is not null ? new(Verdict.Proved, $"for sets of any size, {proof}")
            : sound.Find(own => own.Result.Verdict == Verdict.Undecided).Result is { } undecided ? undecided
            : sound.Count > 0 ? new(Verdict.Agrees, $"it holds for sets of {sizes} members, but no proof was found for any size")
            : new(Verdict.Undecided, "no proof was found for any size, and no small set could be written out");
    }

    private static ClaimResult Report((ClaimResult? Result, DiagnosticBag Errors) trial, DiagnosticBag diagnostics)
    {
        diagnostics.AddRange(trial.Errors.InOrder());
        return trial.Result ?? new(Verdict.Undecided, "the model could not be written out for its members");
    }

    /// <summary>The verdict for some members; null if they are too many, or the claim speaks of none of them.</summary>
    private (ClaimResult? Result, DiagnosticBag Errors) Trial(AssertionSyntax assertion, ClausesSyntax clauses, IMembers members)
    {
        var errors = new DiagnosticBag();
        try
        {
            using var budget = Work.Limit(TrialBudget);
            var model = IndexedClauses.Replacing(section, clauses.With.Where(own => IndexedClauses.IsOfFamily(section, own)), errors);
            var counts = model
                .All.Select(own => own.Statement)
                .Concat(model.Constraints)
                .Select(own => own.Over.Indices.Aggregate(1L, (count, index) => count * members.Of(model.Find(index.Set.Name)!).Count));
            return (
                counts.Max() > MostValues
                    ? null
                    : Decide(new Unrolling(model, members, clauses.WithDefaults, errors).AddModel(), assertion, clauses, members),
                errors
            );
        }
        catch (Exception refusal) when (refusal is NoPatternException or AlgebraLimitException)
        {
            return (null, new());
        }
    }

    private static ClaimResult? Decide(Unrolling unrolling, AssertionSyntax assertion, ClausesSyntax clauses, IMembers members)
    {
        var cases = IndexedClauses.Cases(unrolling, assertion, clauses);
        var (model, results) = (unrolling.ToModel().With([], unrolling.Errors), new List<ClaimResult>());
        if (unrolling.Errors.HasErrors)
            return new(Verdict.Undecided, "it has errors");
        var checker = new ClaimChecker(model);
        var sets = unrolling
            .Source.All.Where(own => own.Statement is SetSyntax)
            .Select(set => $"{set.Name} = {Show(set, members.Of(set))}");

        // Members at the ends of a set are the ones that may differ from the others.
        foreach (var (label, claim, given) in cases.Count <= 4 || clauses.WithDefaults ? cases : [cases[0], cases[1], cases[^2], cases[^1]])
        {
            var (result, errors) = unrolling.Errors.Trial(() => checker.Check(claim, given, unrolling.Errors));
            if (errors is [var only] && only.Kind == ClaimErrors.EmptyRegion && (results.Count > 0 || label != cases[^1].Label))
                continue;
            unrolling.Errors.AddRange(errors);
            results.Add(
                result with
                {
                    Reason = $"{result.Reason}, with {string.Join(" and ", sets)}{(label.Length > 0 ? ", at " + label : "")}",
                }
            );
            if (result.Verdict == Verdict.Refuted)
                return results[^1];
        }

        return results.Find(own => own.Verdict == Verdict.Undecided)
            ?? results.Find(own => own.Verdict == Verdict.Agrees)
            ?? results.FirstOrDefault();

        static string Show(Declaration set, IReadOnlyList<string> all) =>
            Instantiation.IsRange(set) ? $"{all[0]}..{all[^1]}" : string.Join(", ", all);
    }
}
