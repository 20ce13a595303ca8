namespace ImperfectEpq.Language;

/// <summary>Which names an instantiated formula uses, however indirectly.</summary>
internal sealed class Uses(GenericMembers model)
{
    private readonly Dictionary<string, StatementSyntax> _statements = [];
    private int _read;

    public StatementSyntax? StatementOf(string name)
    {
        for (; _read < model.Statements.Count; _read++)
        {
            foreach (var own in Declaration.NamesOf(model.Statements[_read]))
                _statements[own.Name] = model.Statements[_read];
        }

        return _statements.TryGetValue(name, out var statement) ? statement : null;
    }

    /// <summary>The names and the reductions in a formula and in all that it uses. A mean uses up its random variables.</summary>
    public (HashSet<string> Names, List<ReductionSyntax> Reductions) Of(ExpressionSyntax syntax)
    {
        var (names, reductions, seen) = (new HashSet<string>(), new List<ReductionSyntax>(), new HashSet<(string, bool)>());
        var pending = new Stack<(ExpressionSyntax Part, bool IsAveraged)>([(syntax, false)]);
        while (pending.Count > 0)
        {
            Algebra.Work.Spend();
            var (part, isAveraged) = pending.Pop();
            var inside = part.Children;
            if (part is ReductionSyntax reduction)
                reductions.Add(reduction);
            if (part is NameSyntax { Name: var name } && seen.Add((name, isAveraged)))
            {
                inside = FormulasOf(name);
                if (!isAveraged || StatementOf(name) is not RandomSyntax)
                    names.Add(name);
            }

            foreach (var child in inside)
                pending.Push((child, isAveraged || Calls.Averaged(part, model.Source) is not null));
        }

        return (names, reductions);
    }

    public bool Has<T>(ExpressionSyntax syntax)
        where T : StatementSyntax => Of(syntax).Names.Any(name => StatementOf(name) is T);

    /// <summary>The formulas of a statement that decide its value.</summary>
    public static IEnumerable<ExpressionSyntax> FormulasOf(StatementSyntax? statement) =>
        statement switch
        {
            DefinitionSyntax own => [own.Value],
            RandomSyntax own => own.Distribution.Arguments,
            OdeSyntax own => [own.Slope, own.At, own.Value],
            SolveSyntax own =>
            [
                .. own.Equations,
                .. own.Unknowns.SelectMany(unknown => unknown.Range is { } range ? [range.Lower, range.Upper] : (ExpressionSyntax[])[]),
            ],
            _ => [],
        };

    private IEnumerable<ExpressionSyntax> FormulasOf(string name) =>
        model.Instances.TryGetValue(name, out var instance) && model.Recurrences.TryGetValue(instance.Declaration, out var recurrence)
            ? [recurrence.Term]
            : FormulasOf(StatementOf(name));
}
