using System.Globalization;

namespace ImperfectEpq.Compiler;

/// <summary>Hands out C# identifiers that are unique in one scope, in the model's own spelling wherever C# allows it.</summary>
internal sealed class Identifiers(params IEnumerable<string> reserved)
{
    private static readonly HashSet<string> Keywords =
    [
        .. """
            abstract as base bool break byte case catch char checked class const continue decimal default delegate do double else enum event
            explicit extern false finally fixed float for foreach goto if implicit in int interface internal is lock long namespace new null
            object operator out override params private protected public readonly ref return sbyte sealed short sizeof stackalloc static
            string struct switch this throw true try typeof uint ulong unchecked unsafe ushort using virtual void volatile while
            __arglist __makeref __reftype __refvalue await extension field file record required scoped
            """.Split([' ', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries),
    ];

    private readonly HashSet<string> _taken = [.. reserved];
    private readonly Dictionary<string, int> _counts = [];

    /// <summary>A name as C# can read it, with an @ before a keyword. D[i] becomes D_i.</summary>
    public static string Escape(string name)
    {
        var valid = string.Concat(name.Replace("]", "").Select(c => char.IsLetterOrDigit(c) || c == '_' ? c.ToString() : "_"));
        return Keywords.Contains(valid) ? "@" + valid
            : valid.Length == 0 || char.IsDigit(valid[0]) ? "_" + valid
            : valid;
    }

    public static bool IsNamespace(string name) => name.Split('.').All(word => Escape(word).TrimStart('@') == word);

    /// <summary>The name itself, or with underscores after it when it is taken.</summary>
    public string Claim(string name)
    {
        while (!_taken.Add(Escape(name)))
            name += "_";
        return Escape(name);
    }

    /// <summary>As <see cref="Claim"/>, for a property, which takes the names of its accessors too.</summary>
    public string ClaimProperty(string name)
    {
        while (WithAccessors(name).Any(_taken.Contains))
            name += "_";
        _taken.UnionWith(WithAccessors(name));
        return Escape(name);
    }

    /// <summary>The names that a property reserves. It reserves that of a setter even if it has none.</summary>
    public static string[] WithAccessors(string name) =>
        [Escape(name), "get_" + Escape(name).TrimStart('@'), "set_" + Escape(name).TrimStart('@')];

    /// <summary>The stem with the next free number.</summary>
    public string Number(string stem)
    {
        string name;
        do
        {
            _counts[stem] = _counts.TryGetValue(stem, out var count) ? count + 1 : 1;
            name = stem + _counts[stem].ToString(CultureInfo.InvariantCulture);
        } while (!_taken.Add(name));
        return name;
    }

    /// <summary>A scope inside this one.</summary>
    public Identifiers Inner() => new(_taken);
}
