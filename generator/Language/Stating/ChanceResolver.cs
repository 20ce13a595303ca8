using ImperfectEpq.Algebra;

namespace ImperfectEpq.Language;

/// <summary>Resolves laws, means, and the statistics that are defined by means.</summary>
internal sealed class ChanceResolver(Resolver resolver)
{
    private StatedNodes Make => resolver.Make;

    private List<Declaration> Randoms =>
        field ??= [
            .. resolver.Declarations.All.Where(own => own.Statement is RandomSyntax).OrderBy(own => own.Name, StringComparer.Ordinal),
        ];

    public Stated Mean(ExpressionSyntax operand, Location location, LocalNames? locals) =>
        Mean(() => resolver.Number(operand, locals), location, locals);

    public Stated MeanOf(Declaration random) => Mean(new NameSyntax(random.Location, random.Name), random.Location, null);

    public Stated Of(StatisticSyntax statistic, LocalNames? locals)
    {
        return statistic.Name.Name switch
        {
            "Prob" => Given(() => Where(resolver.Condition(statistic.Operand, locals), Make.Number(1))),
            "Var" => Given(() => Make.Raise(Make.Difference(Operand(), Given(Operand)), 2)),
            _ => Given(Operand),
        };

        Stated Operand() => resolver.Number(statistic.Operand, locals);

        // A condition that has no probability leaves no mean, and not the limit of one.
        Stated Given(Func<Stated> value)
        {
            if (statistic.Given is not { } given)
                return Mean(value, statistic.Location, locals);
            var chance = Mean(() => Where(resolver.Condition(given, locals), Make.Number(1)), statistic.Location, locals);
            var part = Mean(() => Where(resolver.Condition(given, locals), value()), statistic.Location, locals);
            var quotient = Make.Of(Form.Product, part, Make.Of(Form.Reciprocal, chance));
            return Make.Of(Form.If, Make.Compare(chance, Sign.Positive, Make.Number(0)), quotient, Make.Undefined);
        }
    }

    public Stated Quantile(CallSyntax call, LocalNames? locals)
    {
        var level = resolver.Calculus.Fresh("$level", locals);
        var below = Mean(
            () => Where(Make.Compare(resolver.Number(call.Arguments[0], locals), Sign.NonPositive, level), Make.Number(1)),
            call.Location,
            locals
        );
        var q = resolver.Number(call.Arguments[1], locals);
        return below.Form == Form.Mean ? Make.Of(Form.Quantile, null, [below, q], [level], call.Location) : below;
    }

    /// <summary>A law; undefined after an error.</summary>
    public Stated Law(ExpressionSyntax syntax)
    {
        var names = LawRules.All.Select(own => own.Name).ToList();
        if (syntax is not CallSyntax call)
            return resolver.Error(
                ModelErrors.Arguments.At(syntax.Location, "Truncated", "Truncated(Normal(mean, sd), lo, hi), with any law")
            );
        if (LawRules.All.FirstOrDefault(own => own.Name == call.Function.Name) is not { } law)
        {
            var suggestion = Spelling.Suggest(call.Function.Name, names, $"The distributions are {string.Join(", ", names)}.");
            return resolver.Error(ModelErrors.UnknownName.At(call.Function.Location, call.Function.Name, suggestion));
        }

        var arguments = call.Arguments;
        return law.Form switch
        {
            _ when !law.Takes(arguments.Count) => WrongArguments(),
            LawForm.OfLaw => Law(arguments[0]) is { Form: Form.Law } inner
                ? Make.Of(Form.Law, law, [inner, resolver.End(arguments[1]), resolver.End(arguments[2])], at: call.Location)
                : Make.Undefined,
            LawForm.OfFormula => arguments[1] is NameSyntax { Model: null } name
                ? resolver.Calculus.Iteration(Form.Law, call, name, null, law)
                : WrongArguments(),
            _ => Make.Of(Form.Law, law, [.. arguments.Select(argument => resolver.Number(argument))], at: call.Location),
        };

        Stated WrongArguments() => resolver.Error(ModelErrors.Arguments.At(call.Location, law.Name, law.Usage));
    }

    private Stated Where(Stated condition, Stated value) => Make.Of(Form.If, condition, value, Make.Number(0));

    private Stated Mean(Func<Stated> operand, Location location, LocalNames? locals)
    {
        var variables = Randoms.ConvertAll(random => resolver.Calculus.Fresh(random.Name, locals));
        return resolver.Values.Holding(
            variables,
            () =>
            {
                var body = operand();
                List<(int Index, Stated Law)> used = [];
                return AddUsedBy(body, [], used)
                    ? Make.Of(
                        Form.Mean,
                        null,
                        [body, .. used.Select(own => own.Law)],
                        used.ConvertAll(own => variables[own.Index]),
                        location
                    )
                    : Make.Undefined;
            }
        );

        // Each variable comes after those that its law uses.
        bool AddUsedBy(Stated formula, List<Declaration> path, List<(int Index, Stated Law)> used)
        {
            var isSound = true;
            foreach (
                var i in Enumerable
                    .Range(0, variables.Count)
                    .Where(i => formula.DependsOn(variables[i]) && !used.Exists(own => own.Index == i))
            )
            {
                if (path.Contains(Randoms[i]))
                    return ReportCycle([.. path.SkipWhile(own => own != Randoms[i])]);
                var law = resolver.Values.LawOf(Randoms[i]);
                isSound &= law.Form == Form.Law && AddUsedBy(law, [.. path, Randoms[i]], used);
                used.Add((i, law));
            }

            return isSound;
        }
    }

    // From whichever variable it is met, a cycle is reported at the same one.
    private bool ReportCycle(List<Declaration> cycle)
    {
        var first = cycle.IndexOf(Randoms.First(cycle.Contains));
        var names = cycle.Skip(first).Concat(cycle.Take(first + 1)).Select(own => own.Name);
        resolver.Error(
            ModelErrors.Cycle.At(cycle[first].Location, string.Join(" -> ", names), "Give one of them a law that uses none of the others.")
        );
        return false;
    }
}
