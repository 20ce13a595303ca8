using ImperfectEpq.Algebra;

namespace ImperfectEpq.Language;

/// <summary>
/// Resolves the built-in functions that take a variable. A variable with a model's name varies that name in the
/// definitions too, but never reaches into a value that was handed in, such as a function's argument.
/// </summary>
internal sealed class CalculusResolver(Resolver resolver)
{
    private StatedNodes Make => resolver.Make;

    public Stated Resolve(CallSyntax call, LocalNames? locals) =>
        (call.Function.Name, call.Arguments.ElementAtOrDefault(1)) switch
        {
            ("E", _) => resolver.Chance.Mean(call.Arguments[0], call.Location, locals),
            ("Var" or "Prob", _) => resolver.Chance.Of(new(call.Location, call.Function, call.Arguments[0], null), locals),
            ("quantile", _) => resolver.Chance.Quantile(call, locals),
            ("subs", _) => Substitution(call, locals),
            ("diff", NameSyntax { Model: null }) => Derivative(call, locals),
            ("limit" or "series", NameSyntax { Model: null } name) => Expansion(call, name, locals),
            ("integral", NameSyntax { Model: null } name) => Iteration(Form.Integral, call, name, locals),
            ("sum", NameSyntax { Model: null } name) => Iteration(Form.Summation, call, name, locals),
            ("root", NameSyntax { Model: null } name) => Iteration(Form.Root, call, name, locals),
            ("prod", NameSyntax { Model: null } name) => Iteration(Form.Multiplication, call, name, locals),
            ("argmin" or "argmax", NameSyntax { Model: null } name) => Iteration(Form.ArgMin, call, name, locals),
            _ => WrongArguments(call),
        };

    private Stated Derivative(CallSyntax call, LocalNames? locals)
    {
        var steps = new List<(NameSyntax Name, Stated Order)>();
        foreach (var argument in call.Arguments.Skip(1))
        {
            if (argument is NameSyntax { Model: null } name)
                steps.Add((name, Make.Number(1)));
            else
                steps[steps.Count - 1] = (steps[steps.Count - 1].Name, resolver.Number(argument, locals));
        }

        List<NameSyntax> names = [.. steps.Select(step => step.Name).GroupBy(name => name.Name).Select(same => same.First())];
        if (InTermsOf(names, locals, inner => resolver.Number(call.Arguments[0], inner)) is not var (value, variables))
            return Make.Undefined;
        foreach (var (name, order) in steps)
            value = Make.Of(
                Form.Derivative,
                null,
                [value, variables[names.FindIndex(own => own.Name == name.Name)], order],
                at: call.Location
            );
        return AtTheirValues(value, names, variables, locals);
    }

    private Stated Expansion(CallSyntax call, NameSyntax name, LocalNames? locals)
    {
        var point = resolver.End(call.Arguments[2], locals);
        if (InTermsOf([name], locals, inner => resolver.Number(call.Arguments[0], inner)) is not var (body, variables))
            return Make.Undefined;
        if (call.Arguments.Count == 3)
            return Make.Of(Form.Limit, null, [body, point], variables, call.Location);
        var series = Make.Of(Form.Series, null, [body, variables[0], point, resolver.Number(call.Arguments[3], locals)], at: call.Location);
        return AtTheirValues(series, [name], variables, locals);
    }

    private Stated Substitution(CallSyntax call, LocalNames? locals)
    {
        var pairs = call
            .Arguments.Skip(1)
            .OfType<ComparisonSyntax>()
            .Where(pair => pair is { Operators: [ComparisonOperator.Equal], Operands: [NameSyntax { Model: null }, _] })
            .ToList();
        var names = pairs.ConvertAll(pair => (NameSyntax)pair.Operands[0]);
        if (names.Select(name => name.Name).Distinct().Count() != call.Arguments.Count - 1)
            return WrongArguments(call);
        var values = pairs.ConvertAll(pair => resolver.Number(pair.Operands[1], locals));
        return InTermsOf(names, locals, inner => resolver.Resolve(call.Arguments[0], inner)) is var (body, variables)
            ? Make.Of(Form.Substitution, null, [body, .. values], variables)
            : Make.Undefined;
    }

    /// <summary>A call that takes a body, its variable and two ends.</summary>
    public Stated Iteration(Form form, CallSyntax call, NameSyntax name, LocalNames? locals, object? data = null)
    {
        var (body, from, to) = (call.Arguments[0], resolver.End(call.Arguments[2], locals), resolver.End(call.Arguments[3], locals));
        if (form == Form.Summation && (from.Form == Form.Infinity || to == Make.Infinity(Sign.Negative)))
            return WrongArguments(call);
        if (form == Form.Multiplication && (from.Form == Form.Infinity || to.Form == Form.Infinity))
            return WrongArguments(call);

        var user = UserOf(name, body, locals);
        if (
            user is not null
            && Declaration.Mentions(body).Contains(name.Name)
            && resolver.Declarations.Find(name.Name)!.Statement is not RandomSyntax
        )
            return resolver.Error(ModelErrors.AmbiguousVariable.At(name.Location, name.Name, user));

        // A mean averages the model's random variable, which a running variable of that name must not hide from it.
        var isOwn = user is null && !(form != Form.Law && IsRandom(name, locals) && body.Descendants().Any(IsMean));
        var x = Fresh(isOwn ? "$" + name.Name : name.Name, locals);
        var value = isOwn
            ? resolver.Number(body, new(name.Name, x, locals))
            : resolver.Values.Holding([x], () => resolver.Number(body, locals));
        return Make.Of(form, data, [call.Function.Name == "argmax" ? Make.Of(Form.Negation, value) : value, from, to], [x], call.Location);
    }

    /// <summary>A name in the body whose definition uses the model's name that the running variable has.</summary>
    private string? UserOf(NameSyntax variable, ExpressionSyntax body, LocalNames? locals)
    {
        if (!IsModels(variable, locals) || resolver.Declarations.Find(variable.Name)!.Variables.Count > 0)
            return null;
        var dependents = resolver.Declarations.DependentsOf([variable.Name]);
        return Declaration
            .Mentions(body)
            .FirstOrDefault(name => name != variable.Name && resolver.Declarations.Find(name) is { } used && dependents.Contains(used));
    }

    /// <summary>An operand with some names standing for variables, and those variables; null after an error.</summary>
    private (Stated Value, List<Stated> Variables)? InTermsOf(List<NameSyntax> names, LocalNames? locals, Func<LocalNames?, Stated> operand)
    {
        var (inner, held, variables) = (locals, new List<Stated>(), new List<Stated>());
        foreach (var name in names)
        {
            var isModels = IsModels(name, locals);
            if (isModels && resolver.Declarations.Find(name.Name)!.Variables.Count > 0)
            {
                resolver.Resolve(name, locals);
                return null;
            }

            variables.Add(Fresh(isModels ? name.Name : "$" + name.Name, locals));
            if (isModels)
                held.Add(variables[variables.Count - 1]);
            else
                inner = new(name.Name, variables[variables.Count - 1], inner);
        }

        var value = resolver.Values.Holding(held, () => operand(inner));

        // A name that is declared nowhere may be a dummy, as in limit(f(u), u, 0). One that does not occur is a slip.
        var stray = names.Where((name, i) => IsDummy(name, locals) && !value.DependsOn(variables[i])).FirstOrDefault();
        if (stray is null || (resolver.Diagnostics.HasErrors && value.Nodes().Contains(Make.Undefined)))
            return (value, variables);
        resolver.Error(resolver.UnknownName(stray, locals));
        return null;
    }

    /// <summary>A formula in variables, where those have the values that their names have outside it.</summary>
    private Stated AtTheirValues(Stated formula, List<NameSyntax> names, List<Stated> variables, LocalNames? locals)
    {
        var values = names.ConvertAll(name =>
            IsDummy(name, locals) ? Make.Of(Form.Dummy, resolver.UnknownName(name, locals), []) : resolver.Number(name, locals)
        );
        return values.SequenceEqual(variables) ? formula : Make.Of(Form.Substitution, null, [formula, .. values], variables);
    }

    private static bool IsMean(ExpressionSyntax syntax) =>
        syntax is ExpectationSyntax or StatisticSyntax or CallSyntax { Function.Name: "E" or "Var" or "Prob" or "quantile" };

    private bool IsRandom(NameSyntax name, LocalNames? locals) =>
        IsModels(name, locals) && resolver.Declarations.Find(name.Name)!.Statement is RandomSyntax;

    private bool IsModels(NameSyntax name, LocalNames? locals) =>
        locals?.Find(name.Name) is null && resolver.Declarations.Find(name.Name) is not null;

    private bool IsDummy(NameSyntax name, LocalNames? locals) =>
        locals?.Find(name.Name) is null && resolver.Declarations.Find(name.Name) is null;

    /// <summary>A variable of the given name that no local value uses.</summary>
    public Stated Fresh(string name, LocalNames? locals)
    {
        var copy = 0;
        while (locals?.Uses(Make.Variable(new(name, copy))) == true)
            copy++;
        return Make.Variable(new(name, copy));
    }

    private Stated WrongArguments(CallSyntax call) => resolver.Error(Builtins.WrongArguments(call.Function.Name, call.Location));
}
