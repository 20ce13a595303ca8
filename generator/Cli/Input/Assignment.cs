using System.CommandLine;
using ImperfectEpq.Language;

namespace ImperfectEpq.Cli;

/// <summary>An option's NAME=VALUE. The value is a little source file of its own, so that an error can point into it.</summary>
internal sealed record Assignment(string Name, SourceFile Value)
{
    public NameSyntax NameSyntax => new(new(Value, 0, 0), Name);

    public static List<Assignment> ReadAll(Option<string[]> option, Invocation invocation, Declarations model, NameKind kind)
    {
        List<Assignment> all = [];
        foreach (var text in invocation.All(option))
        {
            if (text.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } written, { Length: > 0 } value])
                throw new BadInputException($"{option.Name} takes {option.HelpName}, and '{text}' is not of that form.");
            var name = kind.Require(written, model, option.Name);
            if (all.Exists(earlier => earlier.Name == name))
                throw new BadInputException($"{option.Name}: '{name}' is given twice.");
            if (value.TrimStart('-', '+').ToUpperInvariant() is "NAN" or "INF" or "INFINITY" or "∞" && model.Find(value) is null)
                throw new BadInputException($"{option.Name} {name}: {value} is not a finite number.");
            all.Add(new(name, new($"{option.Name} {name}", value)));
        }

        return all;
    }

    public static T Parse<T>(SourceFile source, Func<SourceFile, DiagnosticBag, T?> parse)
    {
        var diagnostics = new DiagnosticBag();
        var parsed = parse(source, diagnostics);
        BadInputException.ThrowIfAny(diagnostics);
        return parsed!;
    }

    public ExpressionSyntax Formula() => Parse(Value, Parser.ParseExpression);

    public IReadOnlyList<GridPartSyntax> Grid() => Parse(Value, Parser.ParseGrid);
}
