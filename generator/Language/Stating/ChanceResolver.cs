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

    public Stated Of(StatisticSyntax statistic, LocalNames? locals)
    {
        return statistic.Name.Name switch
        {
            "Prob" => Given(() => Where(statistic.Operand, Make.Number(1))),
            "Var" => Given(() => Make.Raise(Make.Difference(Operand(), Given(Operand)), 2)),
            _ => Given(Operand),
        };

        Stated Operand() => resolver.Number(statistic.Operand, locals);

        Stated Where(ExpressionSyntax condition, Stated value) =>
            Make.Of(Form.If, resolver.Condition(condition, locals), value, Make.Number(0));

        Stated Given(Func<Stated> value)
        {
            if (statistic.Given is not { } given)
                return Mean(value, statistic.Location, locals);
            var chance = Mean(() => Where(given, Make.Number(1)), statistic.Location, locals);
            var quotient = Make.Of(
                Form.Product,
                Mean(() => Where(given, value()), statistic.Location, locals),
                Make.Of(Form.Reciprocal, chance)
            );
            return Make.Of(Form.If, Make.Compare(chance, Sign.Positive, Make.Number(0)), quotient, Make.Undefined);
        }
    }

    public Stated Law(CallSyntax call)
    {
        var arguments = call.Arguments.Select(argument => resolver.Number(argument)).ToList();
        if (LawRules.All.FirstOrDefault(own => own.Name == call.Function.Name) is not { } law)
        {
            var names = LawRules.All.Select(own => own.Name).ToList();
            var suggestion = Spelling.Suggest(call.Function.Name, names, $"The distributions are {string.Join(", ", names)}.");
            return resolver.Error(ModelErrors.UnknownName.At(call.Function.Location, call.Function.Name, suggestion));
        }

        var form = $"{law.Name}({string.Join(", ", law.Parameters.DefaultIfEmpty("m1, m2, ..."))})";
        if (law.Parameters.Length == 0 ? arguments.Count == 0 : arguments.Count != law.Parameters.Length)
            return resolver.Error(ModelErrors.Arguments.At(call.Location, law.Name, form));
        const string independent = "Random variables are independent: build one from another with a formula.";
        var used = arguments.SelectMany(argument => argument.Free).Where(free => free.Form == Form.Variable).ToList();
        return Randoms.Find(random => used.Exists(free => free.Variable.Name == random.Name)) is { } other
            ? resolver.Error(ModelErrors.NotAllowedToDepend.At(call.Location, "A distribution", other.Name, independent))
            : Make.Of(Form.Law, law, arguments);
    }

    private Stated Mean(Func<Stated> operand, Location location, LocalNames? locals)
    {
        var variables = Randoms.ConvertAll(random => resolver.Calculus.Fresh(random.Name, locals));
        return resolver.Values.Holding(
            variables,
            () =>
            {
                var body = operand();
                var used = Enumerable.Range(0, variables.Count).Where(i => body.DependsOn(variables[i])).ToList();
                var laws = used.ConvertAll(i => resolver.Values.LawOf(Randoms[i]));
                return laws.Contains(Make.Undefined)
                    ? Make.Undefined
                    : Make.Of(Form.Mean, null, [body, .. laws], used.ConvertAll(i => variables[i]), location);
            }
        );
    }
}
