using ImperfectEpq.Algebra;
using ImperfectEpq.Checking;
using ImperfectEpq.Compiler;
using ImperfectEpq.Language;

namespace ImperfectEpq.Reporting;

/// <summary>Works a model with sets out once, for any member. It needs a large stack.</summary>
internal sealed class IndexedDeriver
{
    private readonly GenericModel _generic;
    private readonly FormulaReader _reader;
    private readonly Transcript _transcript;
    private readonly Totals _totals;
    private readonly bool _inSteps;

    private IndexedDeriver(GenericModel generic, bool inSteps)
    {
        (_generic, _reader, _inSteps) = (generic, new(generic.Model!), inSteps);
        (_transcript, _totals) = (new(_reader), new(generic, _reader, FormulaOf));
    }

    private Model Model => _reader.Model;
    private Worksheet Sheet => _reader.Sheet;

    public static Derivation Derive(IndexedModel model)
    {
        var (source, reason) = (model.Source, model.Obstacle?.Message);
        foreach (var inSteps in reason is null ? [true, false] : Array.Empty<bool>())
        {
            try
            {
                return new(source, new IndexedDeriver(model.Generic, inSteps).Write());
            }
            catch (Exception refusal) when (refusal is CalculusException or AlgebraLimitException or DiagnosticException)
            {
                reason = refusal is DiagnosticException ? "a step has no form in the model language" : refusal.Message;
            }
        }

        return new(source, [AsStated(source, reason!.Replace('`', '\''))]);
    }

    private static DerivationSection AsStated(Declarations source, string reason) =>
        new(
            "Objective",
            source.Find(source.Objective!.Name.Name) is { Formula: { } formula } objective
                ? [new(LineKind.Identity, objective.Name, Clauses.OneLine(formula.Location))]
                : [],
            [$"The model cannot be worked out for any member, because {reason}."]
        );

    private List<DerivationSection> Write()
    {
        var subscripting = new Subscripting(_generic, _reader, _totals);
        var (name, steps) = (Model.Objective.Name, new Steps(_reader));
        Expr objective;
        using (Work.Limit(Transcript.SectionBudget))
        {
            if (_inSteps)
                steps.Read();
            objective = FormulaOf(name);
            if (_inSteps)
                CheckSteps();
        }

        if (_inSteps)
            steps.Write(_transcript, quantity => quantity.Name == name || quantity.Name.Contains('#'));
        _transcript.Section("Objective", () => objective = WriteObjective(objective));
        _transcript.Section("Constraints", WriteConstraints);
        if (Model.Declarations.Find(name) is not { IsInput: true })
            new IndexedOptimality(_generic, _reader, _totals, _transcript).Write(objective);
        using (Work.Limit(Transcript.SectionBudget))
            return subscripting.Of(_transcript.Sections);
    }

    private Expr FormulaOf(string definition) =>
        (_inSteps ? Sheet.FormulaOf(Symbol.Of(definition)) : null) ?? _reader.Shortening.Bare(_generic[definition]).WithoutTails();

    // The generic model lets a random sum stand for one of its variables, which is safe only where nothing is made of it.
    private void CheckSteps()
    {
        var uses = _generic.Aggregates.Uses;
        var equations = _generic.Members.Statements.Where(own => own is SolveSyntax or OdeSyntax).SelectMany(Uses.FormulasOf);
        if (equations.SelectMany(own => uses.Of(own).Reductions).Any(uses.Has<RandomSyntax>))
            throw new CalculusException(CalculusFault.Unsolvable, "an equation has a random sum");
        var sample = Model with { Parameters = [.. Model.Parameters.Select((own, i) => own with { Default = SampleOf(own, i) })] };
        var shown = Model.Constraints.Select(own => own.Value).Prepend(Model.Objective.Value);
        foreach (var name in shown.SelectMany(Terms).Prepend(Model.Objective.Name).Distinct())
        {
            var opened = Sheet.Expand(FormulaOf(name), _ => true);
            if (SpotCheck.DiffersFromObjective(opened, sample with { Objective = Model.Objective with { Value = _generic[name] } }))
                throw new CalculusException(CalculusFault.Unsolvable, "its steps do not add up to the objective");
        }

        IEnumerable<string> Terms(Expr value) =>
            _generic
                .Aggregates.All.Where(own => value.DependsOn(Symbol.Of(own.Name.Name)))
                .SelectMany(own => Terms(_generic[own.Term]).Prepend(own.Term));
    }

    /// <summary>The first member's default, or for a value that only a table has, a number between 0 and 1.</summary>
    private Expr SampleOf(Parameter parameter, int place)
    {
        var family = _generic.Members.Instances.GetValueOrDefault(parameter.Name)?.Declaration;
        return family is not null && _generic.Lists.TryGetValue(family, out var list) ? list.Values[0]
            : family is not null && _generic.Defaults.TryGetValue(family, out var own) && _generic[own].Symbols.Count == 0 ? _generic[own]
            : new Rational(place + 2, 2 * place + 7);
    }

    /// <summary>Writes the objective in its means, and then with each term in powers of the decisions. It gives the last.</summary>
    private Expr WriteObjective(Expr stated)
    {
        var name = Model.Objective.Name;
        if (stated == Symbol.Of(name))
            return stated;
        var inMeans = Opened(stated);
        var inPowers = _totals.Map(inMeans, term => PowerForm.Of(term, _reader)?.Value ?? term);
        inPowers = IsShorter(inPowers, inMeans) || _totals.Inside(inMeans).Any(IsWorked) ? inPowers : inMeans;
        foreach (var form in new[] { inMeans, inPowers }.Distinct())
            _totals.Write(_transcript, LineKind.Identity, name, form);
        if (!_inSteps)
            _transcript.Note("The model could not be followed step by step, so every definition is written out here.");
        return inPowers;

        bool IsWorked(Symbol symbol) => Sheet.OriginOf(symbol) is not (null or Origin.Stated or Origin.Moment or Origin.Coined);

        bool IsShorter(Expr one, Expr other) => 2 * _totals.Inside(one).Count() < _totals.Inside(other).Count();
    }

    /// <summary>A formula with the plain definitions that hold decisions written out, inside its totals too.</summary>
    private Expr Opened(Expr formula)
    {
        var open = Sheet.Expand(
            formula,
            symbol =>
                Sheet.OriginOf(symbol) == Origin.Stated && Sheet.Reaches(symbol, leaf => Model.Decisions.Any(own => own.Symbol == leaf))
        );
        return _totals.Map(open, Opened);
    }

    private void WriteConstraints()
    {
        foreach (var rows in Model.Constraints.Where(own => !own.IsImplied).GroupBy(own => own.Name))
        {
            var (syntax, _, when) = _generic.Constraints[rows.Key];
            foreach (var row in rows)
            {
                var condition = row.Value is Choice { Then: Number, Else: Number } choice ? choice.Condition : Shortened(row);
                if (condition is not Truth)
                    _totals.Write(_transcript, LineKind.Constraint, syntax.Name.Name, condition, _reader.Shortening.Bare(_generic[when]));
            }
        }

        Expr Shortened(Constraint row) => Comparison.Of(_reader.Shortening.Bare(row.Value).WithoutTails(), row.Signs);
    }
}
