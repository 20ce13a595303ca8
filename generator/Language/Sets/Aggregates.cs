namespace ImperfectEpq.Language;

/// <summary>A sum, product, minimum or maximum over sets, as a name of its own.</summary>
/// <param name="Name">That name.</param>
/// <param name="Reduction">What it stands for, with definitions' names for its term and its condition.</param>
/// <param name="Outer">The indices that it still depends on.</param>
/// <param name="Inner">Those that it runs over.</param>
/// <param name="Uses">The names that it depends on.</param>
internal sealed record Aggregate(NameSyntax Name, ReductionSyntax Reduction, Slot[] Outer, Slot[] Inner, HashSet<string> Uses)
{
    public string Term => ((NameSyntax)Reduction.Term).Name;
    public string? Condition => (Reduction.Over.When as NameSyntax)?.Name;
}

/// <summary>
/// Gives each reduction of a generic model a name, which the algebra takes as an input. That is right only if nothing around it varies
/// what it depends on, so means, integrals and derivatives first go inside the sums in which they are linear.
/// </summary>
internal sealed class Aggregates(GenericMembers model)
{
    private readonly Dictionary<string, Aggregate> _byText = [];
    private readonly List<StatementSyntax> _statements = [];
    private int _done;

    public Uses Uses { get; } = new(model);
    public IEnumerable<Aggregate> All => _byText.Values;

    /// <summary>If set, a derivative may stay outside a sum, and its variable is noted here for the caller to see to.</summary>
    public HashSet<string>? Varied { get; init; }

    /// <summary>The model's statements with no reduction left in them. Aggregates and recurrences that vary are decisions.</summary>
    public IReadOnlyList<StatementSyntax> Statements()
    {
        for (; _done < model.Statements.Count; _done++)
        {
            if (Lifted(model.Statements[_done]) is { } statement)
                _statements.Add(statement);
        }

        return _statements;
    }

    public ExpressionSyntax Lift(ExpressionSyntax syntax)
    {
        if (syntax is ReductionSyntax reduction)
            return Named(reduction);
        if (syntax is CallSyntax call && Uses.StatementOf(call.Function.Name) is DefinitionSyntax function && HoldsItsVariables(function))
            return Lift(Inlined(call, function));
        var (averaged, varied) = (Calls.Averaged(syntax, model.Source), syntax is CallSyntax own ? Calls.Varied(own, model.Source) : []);
        if (averaged is null && varied.Count == 0)
            return syntax.Map(Lift);

        var operand = averaged ?? ((CallSyntax)syntax).Arguments[0];
        var whole = syntax is StatisticSyntax { Given: { } given } ? new ListSyntax(syntax.Location, [operand, given]) : operand;
        var names = Uses.Of(whole).Names;
        HashSet<string> variables =
        [
            .. averaged is null ? varied.Select(name => name.Name) : names.Where(name => Uses.StatementOf(name) is RandomSyntax),
        ];
        if (Holds(whole, variables))
        {
            if (Calls.Linear(syntax) is { } apply && Pushed(apply, operand, part => Holds(part, variables), variables) is { } pushed)
                return Lift(pushed);
            if (
                Varied is null
                || syntax is not CallSyntax { Function.Name: "diff" }
                || variables.Any(name => Uses.StatementOf(name) is null)
            )
                throw new NoPatternException(
                    syntax.Location,
                    $"'{UserText.Excerpt(syntax.Location.Text)}' is not linear in a sum whose terms it varies"
                );
            Varied.UnionWith(variables);
        }

        if (variables.FirstOrDefault(variable => names.Any(other => MayBeOne(variable, other))) is { } shared)
            throw new NoPatternException(
                syntax.Location,
                $"'{UserText.Excerpt(syntax.Location.Text)}' mixes {shared} with other members of its kind"
            );
        return syntax.Map(Lift);
    }

    public bool MayBeOne(string first, string second) =>
        first != second
        && model.Instances.TryGetValue(first, out var a)
        && model.Instances.TryGetValue(second, out var b)
        && a.Declaration == b.Declaration
        && a.Subscripts.Zip(b.Subscripts, model.MayCoincide).All(may => may);

    private StatementSyntax? Lifted(StatementSyntax statement)
    {
        HashSet<string> own =
        [
            .. Declaration.NamesOf(statement).Concat(statement is OdeSyntax ode ? [ode.Time] : []).Select(name => name.Name),
        ];
        if (statement is OdeSyntax or SolveSyntax && Uses.FormulasOf(statement).Any(formula => Holds(formula, own)))
            throw new NoPatternException(statement.Location, "an equation has its unknown inside a sum");
        return statement switch
        {
            DefinitionSyntax function when HoldsItsVariables(function) => null,
            DefinitionSyntax s => s with { Value = Lift(s.Value) },
            ParameterSyntax { Default: ListSyntax } s => Input(s),
            DecisionSyntax s => s with { Range = s.Range?.Map(Lift) },
            RandomSyntax s => s with { Distribution = (CallSyntax)s.Distribution.Map(Lift) },
            OdeSyntax s => s with { Slope = Lift(s.Slope), At = Lift(s.At), Value = Lift(s.Value) },
            SolveSyntax s => s with
            {
                Unknowns = [.. s.Unknowns.Select(unknown => unknown with { Range = unknown.Range?.Map(Lift) })],
                Equations = [.. s.Equations.Select(equation => (ComparisonSyntax)Lift(equation))],
            },
            AssumeSyntax s => s with { Condition = Lift(s.Condition) },
            RequireSyntax s => s with { Condition = Lift(s.Condition) },
            _ => statement,
        };
    }

    private StatementSyntax Input(ParameterSyntax input) =>
        Uses.Has<RandomSyntax>(input.Name) ? throw new NoPatternException(input.Location, $"the recurrence '{input.Name.Name}' is random")
        : Uses.Has<DecisionSyntax>(input.Name) ? new DecisionSyntax(input.Location, input.Name, false, null)
        : input;

    private bool HoldsItsVariables(DefinitionSyntax function) =>
        function.Parameters.Count > 0 && Holds(function.Value, [.. function.Parameters.Select(own => own.Name)]);

    /// <summary>Whether a reduction or a recurrence in a formula depends on any of some variables.</summary>
    private bool Holds(ExpressionSyntax syntax, HashSet<string> variables)
    {
        var (names, reductions) = Uses.Of(syntax);
        var recurrences = names.Where(name =>
            model.Instances.TryGetValue(name, out var own) && model.Recurrences.ContainsKey(own.Declaration)
        );

        // A function's sum calls the variable by the name of its own parameter.
        return reductions.Concat<ExpressionSyntax>(recurrences.Select(name => new NameSyntax(syntax.Location, name))).Any(Depends)
            || syntax
                .Descendants()
                .OfType<CallSyntax>()
                .Any(call =>
                    Uses.StatementOf(call.Function.Name) is DefinitionSyntax own && call.Arguments.Any(Depends) && HoldsItsVariables(own)
                );

        bool Depends(ExpressionSyntax part) =>
            Uses.Of(part).Names.Any(name => variables.Contains(name) || variables.Any(variable => MayBeOne(variable, name)));
    }

    /// <summary>
    /// A linear operation on a formula, taken term by term until it is inside the sums that <paramref name="holds"/> picks out. It is
    /// null if the formula is not linear in those.
    /// </summary>
    public ExpressionSyntax? Pushed(
        Func<ExpressionSyntax, ExpressionSyntax> apply,
        ExpressionSyntax syntax,
        Func<ExpressionSyntax, bool> holds,
        ISet<string> variables
    )
    {
        if (!holds(syntax))
            return apply(syntax);
        switch (syntax)
        {
            case GroupSyntax group:
                return Push(apply, group.Inner);
            case NegationSyntax negation:
                return Push(own => apply(negation with { Operand = own }), negation.Operand);
            case SumSyntax sum:
                var terms = sum.Terms.Select(term => Push(apply, term.Value)).ToList();
                return terms.Contains(null)
                    ? null
                    : sum with
                    {
                        Terms = [.. sum.Terms.Zip(terms, (term, value) => term with { Value = value! })],
                    };
            case ProductSyntax product when product.Factors.Where(own => holds(own.Value)).ToList() is [{ IsInverse: false } held]:
                return Push(
                    own =>
                        apply(
                            product with
                            {
                                Factors = [.. product.Factors.Select(f => ReferenceEquals(f, held) ? f with { Value = own } : f)],
                            }
                        ),
                    held.Value
                );
            case NameSyntax name
                when Uses.StatementOf(name.Name) is DefinitionSyntax { Parameters.Count: 0 } definition && !variables.Contains(name.Name):
                return Uses.Of(definition.Value).Names.Contains(name.Name) ? null : Push(apply, definition.Value);
            case CallSyntax call when Uses.StatementOf(call.Function.Name) is DefinitionSyntax function:
                return Inlined(call, function) is var body && Uses.Of(body).Names.Contains(function.Name.Name) ? null : Push(apply, body);
            case ReductionSyntax { Function: "sum" } sum
                when !model.FreeSlots(apply(new NumberSyntax(sum.Location, 1))).Intersect(model.InnerSlots(sum)).Any():
                return sum.Over.When is { } when && Uses.Of(when).Names.Overlaps(variables)
                    ? sum with
                    {
                        Term = apply(new IfSyntax(sum.Location, when, sum.Term, new NumberSyntax(sum.Location, 0))),
                        Over = sum.Over with { When = null },
                    }
                    : sum with
                    {
                        Term = apply(sum.Term),
                    };
            case not ReductionSyntax
                when Calls.Linear(syntax) is { } inner
                    && (Calls.Averaged(syntax, model.Source) ?? ((CallSyntax)syntax).Arguments[0]) is var operand
                    && !syntax.Children.Where(own => !ReferenceEquals(own, operand)).Any(holds):
                var varied = syntax is CallSyntax varying ? Calls.Varied(varying, model.Source).Select(own => own.Name) : [];
                return Pushed(own => apply(inner(own)), operand, holds, new HashSet<string>(variables.Concat(varied)));
            default:
                return null;
        }

        ExpressionSyntax? Push(Func<ExpressionSyntax, ExpressionSyntax> operation, ExpressionSyntax part) =>
            Pushed(operation, part, holds, variables);
    }

    private ExpressionSyntax Inlined(CallSyntax call, DefinitionSyntax function)
    {
        var bound = function
            .Value.Descendants()
            .OfType<CallSyntax>()
            .SelectMany(own => Calls.Varied(own, model.Source))
            .Select(own => own.Name);
        var inner = function.Value.Descendants().OfType<ReductionSyntax>().SelectMany(model.InnerSlots);
        var isCaptured =
            bound.Intersect(Declaration.Mentions([.. call.Arguments, .. function.Parameters])).Any()
            || call.Arguments.SelectMany(model.FreeSlots).Intersect(inner).Any();
        if (isCaptured || call.Arguments.Count != function.Parameters.Count || Uses.Of(function.Value).Names.Contains(function.Name.Name))
            throw new NoPatternException(
                call.Location,
                $"the call '{UserText.Excerpt(call.Location.Text)}' cannot be taken inside its sums"
            );
        var arguments = function
            .Parameters.Zip(call.Arguments, (own, argument) => (own.Name, argument))
            .ToDictionary(own => own.Name, own => own.argument);
        return Replace(function.Value);

        ExpressionSyntax Replace(ExpressionSyntax syntax) =>
            syntax switch
            {
                NameSyntax name when arguments.TryGetValue(name.Name, out var argument) => new GroupSyntax(name.Location, argument),
                ReductionSyntax own => own with
                {
                    Term = Replace(own.Term),
                    Over = own.Over with { When = own.Over.When is { } when ? Replace(when) : null },
                },
                _ => syntax.Map(Replace),
            };
    }

    private NameSyntax Named(ReductionSyntax reduction)
    {
        var text = SyntaxText.Of(reduction);
        if (_byText.TryGetValue(text, out var known))
            return known.Name with { Location = reduction.Location };
        var (names, outer) = (Uses.Of(reduction).Names, model.FreeSlots(reduction));
        var name = new NameSyntax(reduction.Location, FormattableString.Invariant($"{reduction.Function}#{model.Statements.Count}"));
        var parts = reduction with
        {
            Term = model.Add("term", reduction.Term),
            Over = reduction.Over with { When = reduction.Over.When is { } when ? model.Add("when", when) : null },
        };
        _byText[text] = new(name, parts, outer, [.. model.InnerSlots(reduction)], names);

        // A random sum that no mean takes is an error wherever it is used, as any other random value is.
        var random = names.FirstOrDefault(own => Uses.StatementOf(own) is RandomSyntax);
        _statements.Add(
            random is not null ? Instantiation.Define(name, new NameSyntax(reduction.Location, random))
            : names.Any(own => Uses.StatementOf(own) is DecisionSyntax or BaselineSyntax)
                ? new DecisionSyntax(name.Location, name, false, null)
            : GenericMembers.Opaque(name)
        );
        return name;
    }
}
