using System.Text;

namespace ImperfectEpq.Reporting;

/// <summary>A derivation as a check section, whose claims <c>epq check</c> can verify.</summary>
internal static class DerivationText
{
    private const int Width = 120;
    private const string Indent = "    ";

    /// <param name="derivation">What to print.</param>
    /// <param name="import">The path of the model's file, unless it is a shipped model.</param>
    public static string Of(Derivation derivation, string? import = null)
    {
        var text = new StringBuilder(
            (import is null ? "" : $"import \"{Quoted(import)}\"\n\n") + $"check {derivation.Model} \"Derivation\"\n"
        );
        var number = 0;
        foreach (var section in derivation.Sections)
        {
            text.Append("\n# " + section.Title + "\n");
            foreach (var line in section.Lines)
                text.Append(Wrapped(line.Kind == LineKind.Definition ? Definition(line) : Claim(line, ++number))).Append('\n');
            foreach (var note in section.Notes)
                text.Append("# " + note + "\n");
        }

        return text.ToString();
    }

    private static IEnumerable<string> Indices(DerivedLine line) => line.Over.Select(own => $"{own.Index} in {own.Set}");

    private static string Definition(DerivedLine line) =>
        $"{line.Left.Split('[')[0]}{(line.Over.Count == 0 ? "" : $"[{string.Join(", ", Indices(line))}]")} = {line.Right}";

    private static string Claim(DerivedLine line, int number)
    {
        var ranges = string.Join(", ", line.Variable is null ? Indices(line) : Indices(line).Append($"{line.Variable} in (-inf, inf)"));
        var claim = line.Kind switch
        {
            LineKind.Constraint => FormattableString.Invariant($"\"({number}) {Quoted(line.Left)}\": {line.Right}"),
            LineKind.Stationary => FormattableString.Invariant($"\"({number})\": stationary {line.Left} = {line.Right}"),
            _ => FormattableString.Invariant($"\"({number})\": {line.Left} = {line.Right}"),
        };
        return $"claim {claim}{(ranges.Length == 0 ? "" : " for " + ranges)}{(line.When is null ? "" : " when " + line.When)}";
    }

    private static string Quoted(string text) => text.Replace("\"", "\\\"");

    /// <summary>Breaks a long statement before the operator or clause word in the fewest brackets, where a statement may go on.</summary>
    private static string Wrapped(string statement)
    {
        if (statement.Length <= Width)
            return statement;
        var (depth, best, bestRank, isQuoted) = (0, -1, int.MaxValue, false);
        for (var i = 1; i < statement.Length; i++)
        {
            // A member's name may hold anything.
            isQuoted ^= statement[i - 1] == '"';
            i += isQuoted && statement[i - 1] == '\\' ? 1 : 0;
            if (isQuoted)
                continue;
            depth += statement[i - 1] switch
            {
                '(' or '[' => 1,
                ')' or ']' => -1,
                _ => 0,
            };
            var rest = statement.AsSpan(i);
            if (depth == 0 && i > Indent.Length && (rest.StartsWith(" else ") || rest.StartsWith(" when ")))
                return Wrapped(statement[..i]) + "\n" + Wrapped(Indent + statement[(i + 1)..]);
            var rank =
                rest.StartsWith(" + ") || rest.StartsWith(" - ") ? depth
                : rest.StartsWith("/(") ? depth + 1
                : -1;
            if (rank >= 0 && i >= Width / 5 && (i <= Width ? rank <= bestRank : best < 0))
                (best, bestRank) = (i, rank);
        }

        return best < 0 ? statement : statement[..best] + "\n" + Wrapped(Indent + statement[best..].TrimStart());
    }
}
