using ImperfectEpq.Language;

namespace ImperfectEpq.Reporting;

/// <summary>
/// Which names may stay as names inside a formula. One that depends on a variable of the formula's calculus may not: the limit
/// of k*T as theta goes to 0 cannot be taken while k hides theta.
/// </summary>
internal static class OpaqueNames
{
    public static List<string> In(ExpressionSyntax syntax, IEnumerable<string> names, Declarations declarations)
    {
        var opaque = names.ToList();
        while (true)
        {
            var varied = Varied(syntax, [.. opaque], declarations);
            varied.UnionWith([.. declarations.DependentsOf(varied).Select(dependent => dependent.Name)]);
            if (opaque.RemoveAll(varied.Contains) == 0)
                return opaque;
        }
    }

    /// <summary>The names that calculus varies in the syntax, and in whatever it uses that is not opaque.</summary>
    private static HashSet<string> Varied(ExpressionSyntax syntax, HashSet<string> opaque, Declarations declarations)
    {
        var randoms = declarations.All.Where(declaration => declaration.Statement is RandomSyntax).Select(random => random.Name).ToList();
        var (varied, seen, pending) = (new HashSet<string>(), new HashSet<Declaration>(), new Stack<ExpressionSyntax>([syntax]));
        while (pending.TryPop(out var next))
        {
            foreach (var node in next.Descendants())
            {
                varied.UnionWith(
                    node is ExpectationSyntax or StatisticSyntax or CallSyntax { Function.Name: "E" or "Var" or "Prob" or "quantile" }
                        ? randoms
                        : VariablesOf(node)
                );
                if (node is not NameSyntax name || (name.Model is null && opaque.Contains(name.Name)))
                    continue;
                var models = name.Model is null ? [declarations] : declarations.Lineage;
                foreach (var used in models.Select(model => model.Find(name.Name)).OfType<Declaration>().Where(seen.Add))
                {
                    varied.UnionWith(
                        used.Statement is SolveSyntax ? Declaration.NamesOf(used.Statement).Select(unknown => unknown.Name) : []
                    );
                    foreach (var formula in FormulasOf(used))
                        pending.Push(formula);
                }
            }
        }

        varied.RemoveWhere(name => declarations.Find(name) is null);
        return varied;
    }

    private static IEnumerable<string> VariablesOf(ExpressionSyntax node) =>
        node switch
        {
            CallSyntax { Function.Name: "diff" } call => call.Arguments.Skip(1).OfType<NameSyntax>().Select(name => name.Name),
            CallSyntax { Function.Name: "subs" } call => call
                .Arguments.OfType<ComparisonSyntax>()
                .Select(pair => pair.Operands[0])
                .OfType<NameSyntax>()
                .Select(name => name.Name),
            CallSyntax
            {
                Function.Name: "integral" or "sum" or "prod" or "argmin" or "argmax" or "root" or "limit" or "series",
                Arguments: [_, NameSyntax name, ..]
            } => [name.Name],
            _ => [],
        };

    private static IEnumerable<ExpressionSyntax> FormulasOf(Declaration declaration) =>
        declaration.Statement switch
        {
            DefinitionSyntax definition => [definition.Value],
            RandomSyntax random => [random.Distribution],
            OdeSyntax ode => [ode.Slope, ode.At, ode.Value],
            SolveSyntax solve =>
            [
                .. solve.Equations,
                .. solve.Unknowns.Select(unknown => unknown.Range).OfType<RangeSyntax>().SelectMany(r => new[] { r.Lower, r.Upper }),
            ],
            _ => declaration.Formula is { } formula ? [formula] : [],
        };
}
