using ImperfectEpq.Algebra;
using ImperfectEpq.Language;

namespace ImperfectEpq.Editing;

/// <summary>The language's words and built-in names, grouped by where an editor offers them.</summary>
internal static class Words
{
    public static IReadOnlyList<string> OfModels { get; } = [.. Vocabulary.ModelWords, .. Vocabulary.SharedWords, "notation"];

    public static IReadOnlyList<string> OfChecks { get; } = [.. Vocabulary.CheckWords, .. Vocabulary.SharedWords, "notation"];

    public static IReadOnlyList<string> OfFormulas { get; } =
    [.. Vocabulary.Reserved.Except(["with", "as"]), "implies", "iff", "integer", "from"];

    public static IReadOnlyList<string> OfClaims { get; } =
    [
        .. "with as defaults fix relax grid given at stationary optimum unique strictly".Split(' '),
        .. "convex concave quasiconvex quasiconcave increasing decreasing".Split(' '),
    ];

    /// <summary>The form of each law, by name.</summary>
    public static IReadOnlyDictionary<string, string> Laws { get; } = LawRules.All.ToDictionary(law => law.Name, law => law.Usage);

    /// <summary>The form of each built-in function, with the two that are rewritten before names are resolved.</summary>
    public static IReadOnlyDictionary<string, string> Functions { get; } =
        new Dictionary<string, string>(Builtins.Functions.ToDictionary(own => own.Key, own => own.Value.Form))
        {
            ["count"] = "count(Set)",
            ["optimal"] = "optimal(f)",
        };

    /// <summary>Whether the parser reads a word in a way of its own anywhere.</summary>
    public static bool IsKeyword(string word) =>
        Vocabulary.StartsStatement(word)
        || Vocabulary.ClauseWords.Concat(OfModels).Concat(OfFormulas).Concat(OfClaims).Contains(word)
        || StatisticSyntax.IsName(new(default, word));

    public static string? FormOf(string name) => Functions.GetValueOrDefault(name) ?? Laws.GetValueOrDefault(name);
}
