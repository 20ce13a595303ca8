using ImperfectEpq.Language;

namespace ImperfectEpq.Toolchain;

/// <summary>An option's NAME=VALUE. The value is a little source file of its own, so that an error can point into it.</summary>
internal sealed record Assignment(string Name, SourceFile Value)
{
    public NameSyntax NameSyntax => new(new(Value, 0, 0), Name);

    public static List<Assignment> ReadAll(
        string option,
        IEnumerable<string> texts,
        Declarations model,
        NameKind kind,
        string form = "NAME=VALUE"
    )
    {
        List<Assignment> all = [];
        foreach (var text in texts)
        {
            if (text.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } written, { Length: > 0 } value])
                throw new ModelException($"{option} takes {form}, and '{text}' is not of that form.");
            var name = kind.Require(written, model, option);
            if (all.Exists(earlier => earlier.Name == name))
                throw new ModelException($"{option}: '{name}' is given twice.");
            if (value.TrimStart('-', '+').ToUpperInvariant() is "NAN" or "INF" or "INFINITY" or "∞" && model.Find(value) is null)
                throw new ModelException($"{option} {name}: {value} is not a finite number.");
            all.Add(new(name, new($"{option} {name}", value)));
        }

        return all;
    }

    public static T Parse<T>(SourceFile source, Func<SourceFile, DiagnosticBag, T?> parse)
    {
        var diagnostics = new DiagnosticBag();
        var parsed = parse(source, diagnostics);
        ModelException.ThrowIfAny(diagnostics);
        return parsed!;
    }

    public ExpressionSyntax Formula() => Parse(Value, Parser.ParseExpression);

    public IReadOnlyList<GridPartSyntax> Grid() => Parse(Value, Parser.ParseGrid);
}
