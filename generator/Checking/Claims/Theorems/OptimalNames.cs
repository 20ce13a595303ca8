using ImperfectEpq.Algebra;
using ImperfectEpq.Language;

namespace ImperfectEpq.Checking;

/// <summary>
/// Gives <c>optimal(f)</c> its meaning: f, with each decision replaced by a new name for its optimal value. That name is a variable
/// which ranges over the optima. Where the claim varies a parameter under it, as a derivative does, it is defined by a formula instead.
/// </summary>
internal sealed class OptimalNames(
    Declarations section,
    AssertionSyntax assertion,
    ClausesSyntax clauses,
    DefaultOptimum optimum,
    DiagnosticBag errors
)
{
    private const string Word = "optimal";
    private const long FormulaBudget = 8_000_000;

    private IReadOnlyList<Symbol> _decisions = [];

    public static bool AreUsed(Declarations section, AssertionSyntax assertion, ClausesSyntax clauses) =>
        section.Find(Word) is not { Variables.Count: > 0 } && FormulasOf(assertion, clauses).Any(formula => Uses(section, formula));

    /// <summary>A check's definition as an example or a table sees it, which is with no value for the word.</summary>
    public static StatementSyntax OutsideClaims(StatementSyntax statement, Declarations section)
    {
        return section.Find(Word) is { Variables.Count: > 0 } ? statement : Mapped(statement, Blanked);

        static ExpressionSyntax Blanked(ExpressionSyntax syntax) =>
            IsCall(syntax) ? new NameSyntax(syntax.Location, "undefined") : syntax.Map(Blanked);
    }

    public static ExpressionSyntax Substituted(ExpressionSyntax formula, IEnumerable<(NameSyntax Name, NameSyntax Value)> values) =>
        new CallSyntax(
            formula.Location,
            new(formula.Location, "subs"),
            [formula, .. values.Select(own => new ComparisonSyntax(formula.Location, [own.Name, own.Value], [ComparisonOperator.Equal]))]
        );

    public Paraphrase Paraphrase()
    {
        // The claim's own variables and conditions are no constraints of the model. A parameter that it varies stays a symbol.
        var varied = Varied().ToList();
        var model = new Setting(
            section,
            new CurvatureAssertion(
                assertion.Location,
                IsConvex: true,
                new NumberSyntax(assertion.Location, 0),
                [.. varied.Where(IsParameter).DistinctBy(name => name.Name)]
            ),
            clauses with
            {
                When = [],
                For =
                [
                    .. clauses
                        .For.Where(own => section.Find(own.Name.Name)?.Statement is not DecisionSyntax)
                        .Select(own => own with { Range = null }),
                ],
            },
            errors
        );
        var objective = model.Binder.Derive(Problem.ObjectiveOf(model, assertion.Location));
        var region = model.RegionFor([objective], [], optimum);
        _decisions = Problem.DecisionsOf(model);
        if (_decisions.Count == 0)
            errors.Add(ClaimErrors.NothingToOptimise.At(assertion.Location));
        var isKnown =
            model.Binder.Gap == Truth.False
            && region.Conditions.Append(objective).SelectMany(own => own.Symbols).All(own => model.RoleOf(own) is not null);
        var optima = new Optima(Problem.Of(model, region, objective, _decisions));
        var stray = varied.Find(name =>
            model.Declarations.Find(name.Name) is not null && model.RoleOf(Symbol.Of(name.Name)) is null or Role.Decision
        );
        return errors.HasErrors || !isKnown ? Refused("the objective has no formula in the whole of its region")
            : stray is not null ? Refused($"the optimum depends on the parameters only, and {stray.Name} is not one")
            : assertion is ConditionAssertion or MonotonicityAssertion && !VaryingCalls().Any() ? AsVariables(model, optima)
            : AsFormulas(model, optima) ?? Refused("it needs the optimum as one formula in the parameters, and none was found");

        Paraphrase Refused(string reason) => AsVariables(model, optima) with { Refusal = new(Verdict.Undecided, reason) };
        bool IsParameter(NameSyntax name) => section.Find(name.Name)?.Statement is ParameterSyntax;
    }

    private static IEnumerable<ExpressionSyntax> FormulasOf(AssertionSyntax assertion, ClausesSyntax clauses) =>
        assertion
            .Formulas()
            .Concat(clauses.When)
            .Concat(clauses.For.SelectMany(own => new[] { own.Range?.Lower, own.Range?.Upper }).OfType<ExpressionSyntax>());

    private static StatementSyntax Mapped(StatementSyntax statement, Func<ExpressionSyntax, ExpressionSyntax> map) =>
        statement is DefinitionSyntax definition && Calls(definition.Value) ? definition with { Value = map(definition.Value) } : statement;

    private static bool IsCall(ExpressionSyntax node) => node is CallSyntax { Function: { Name: Word, Model: null }, Arguments.Count: 1 };

    private static bool Calls(ExpressionSyntax formula) => formula.Descendants().Any(IsCall);

    private static bool Uses(Declarations section, ExpressionSyntax formula) => Reached(section, [formula]).Any(Calls);

    /// <summary>Some formulas, and the definitions behind them that may lead to the word.</summary>
    private static IEnumerable<ExpressionSyntax> Reached(Declarations section, IEnumerable<ExpressionSyntax> formulas)
    {
        var (users, pending) = (section.DependentsOf([Word]), new Stack<ExpressionSyntax>(formulas));
        while (pending.TryPop(out var next))
        {
            yield return next;
            foreach (
                var used in users.Count == 0
                    ? []
                    : Declaration.Mentions(next).Select(section.Find).OfType<Declaration>().Where(users.Remove)
            )
            {
                if (used.Statement is DefinitionSyntax definition)
                    pending.Push(definition.Value);
            }
        }
    }

    // Each of the language's functions that binds or varies a name has its body first, and a name or "name = value" after it.
    private IEnumerable<CallSyntax> VaryingCalls() =>
        Reached(section, FormulasOf(assertion, clauses))
            .SelectMany(formula => formula.Descendants())
            .OfType<CallSyntax>()
            .Where(call =>
                call.Arguments.Count > 1
                && Builtins.Functions.GetValueOrDefault(call.Function.Name) is { Apply: null }
                && Uses(section, call.Arguments[0])
            );

    /// <summary>The names that take other values around an optimum.</summary>
    private IEnumerable<NameSyntax> Varied() =>
        VaryingCalls()
            .SelectMany(call => call.Function.Name is "diff" or "subs" ? call.Arguments.Skip(1) : [call.Arguments[1]])
            .Select(argument => argument is ComparisonSyntax pair ? pair.Operands[0] : argument)
            .OfType<NameSyntax>()
            .Concat((assertion as ShapeAssertion)?.Variables ?? [])
            .Concat(assertion is ApproximationAssertion approximation ? [approximation.Variable] : []);

    private NameSyntax NameOf(Symbol decision) => new(assertion.Location, Problem.Best(decision).Name);

    private ExpressionSyntax AtOptimum(ExpressionSyntax formula) =>
        _decisions.Count == 0
            ? formula
            : Substituted(formula, _decisions.Select(x => (new NameSyntax(formula.Location, x.Name), NameOf(x))));

    private ExpressionSyntax Rewritten(ExpressionSyntax syntax) =>
        IsCall(syntax) ? AtOptimum(Rewritten(((CallSyntax)syntax).Arguments[0])) : syntax.Map(Rewritten);

    private Paraphrase AsVariables(Setting model, Optima optima)
    {
        var decisions = _decisions
            .Select(x => (Name: NameOf(x), Syntax: (DecisionSyntax)model.Declarations.Find(x.Name)!.Statement))
            .ToList();
        var paraphrase = With(
            decisions.Select(own => new ParameterSyntax(own.Name.Location, own.Name, new NumberSyntax(own.Name.Location, 1))
            {
                IsInteger = own.Syntax.IsInteger,
            }),
            decisions.Select(own => new VariableSyntax(
                own.Name,
                own.Syntax.Range?.Map(end => end is InfinitySyntax or NegationSyntax { Operand: InfinitySyntax } ? end : AtOptimum(end))
            ))
        );
        return paraphrase with { Optima = optima };
    }

    private Paraphrase? AsFormulas(Setting model, Optima optima)
    {
        var prover = Prover.WithCalculus();
        if (Work.Try(FormulaBudget, () => optima.Formulas(prover), null) is not { } formulas)
            return null;
        var names = model.Declarations.All.Select(own => own.Name).ToList();
        var definitions = new List<StatementSyntax>();
        foreach (var (decision, formula) in formulas)
        {
            // Outside the assumptions the formula says nothing of the optimum.
            var guarded = Choice.Guard(Junction.And(optima.Problem.Given.Conditions), formula);
            var syntax = Parser.ParseExpression(new(Word, new TextPrinter(_ => null, names).Text(guarded)), new());
            if (syntax is null || Declaration.Mentions(syntax).Any(name => names.Contains(name) && !guarded.DependsOn(Symbol.Of(name))))
                return null;
            definitions.Add(new DefinitionSyntax(assertion.Location, NameOf(decision), [], syntax));
        }

        var outline = new Outline();
        optima.Explain(outline);
        return With(definitions, []) with
        {
            Steps = [.. outline.Steps, "no feasible point beats it, so its formula stands for the optimum"],
        };
    }

    private Paraphrase With(IEnumerable<StatementSyntax> names, IEnumerable<VariableSyntax> variables)
    {
        var own = section.Base is null ? [] : section.Syntax.Statements.Select(statement => Mapped(statement, Rewritten));
        var rewritten = assertion.Map(Rewritten, name => name);
        var free = clauses.For.Select(variable => variable with { Range = variable.Range?.Map(Rewritten) });
        var changed = clauses with { When = [.. clauses.When.Select(Rewritten)], For = [.. variables, .. free] };
        return new(
            rewritten,
            new((section.Base ?? section).With([.. own, .. names], errors), rewritten, changed, errors),
            IsLiteral: false
        );
    }
}
