namespace ImperfectEpq.Compiler;

/// <summary>Keys that tell apart, in configuration, the members whose names differ only in case.</summary>
internal static class ConfigurationKeys
{
    /// <summary>The key of each such member: K_upper and k_lower, or Ct_mixed. One that is still taken gets underscores.</summary>
    public static Dictionary<string, string> Of(IReadOnlyList<string> members, Identifiers scope)
    {
        var spellings = members.ToLookup(member => member.TrimStart('@'), StringComparer.OrdinalIgnoreCase);
        var taken = new HashSet<string>(spellings.Select(same => same.Key), StringComparer.OrdinalIgnoreCase);
        var keys = new Dictionary<string, string>();
        foreach (var member in spellings.Where(same => same.Count() > 1).SelectMany(same => same))
        {
            var key =
                member.TrimStart('@')
                + (
                    !member.Any(char.IsLower) ? "_upper"
                    : !member.Any(char.IsUpper) ? "_lower"
                    : "_mixed"
                );
            while (!taken.Add(key))
                key += "_";
            keys[member] = scope.ClaimProperty(key);
        }

        return keys;
    }
}
