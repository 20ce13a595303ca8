using ImperfectEpq.Algebra;
using ImperfectEpq.Compiler;
using ImperfectEpq.Language;

namespace ImperfectEpq.Reporting;

/// <summary>Works a model out in its own names, from the moments to the best values. It needs a large stack.</summary>
internal sealed class Deriver
{
    private const long SectionBudget = 6_000_000;

    private readonly FormulaReader _reader;
    private readonly Transcript _transcript;
    private readonly Symbol _objective;

    private Deriver(Model model)
    {
        _reader = new(model);
        _transcript = new(_reader);
        _objective = Symbol.Of(model.Objective.Name);
    }

    private Worksheet Sheet => _reader.Sheet;

    public static Derivation Derive(Declarations declarations, Model model) => Derive(model with { Declarations = declarations });

    public static Derivation Derive(Model model)
    {
        var deriver = new Deriver(model);
        try
        {
            using (Work.Limit(SectionBudget))
                deriver.ReadInSteps();
            return deriver.Write(inSteps: true);
        }
        catch (Exception refusal) when (refusal is CalculusException or AlgebraLimitException)
        {
            return new Deriver(model).Write(inSteps: false);
        }
    }

    private IEnumerable<Symbol> Found(Origin origin) =>
        [.. Sheet.Found.Where(quantity => Sheet.OriginOf(quantity) == origin && quantity != _objective)];

    private List<Symbol> Unknowns() =>
        [.. _reader.Declarations.All.Select(d => Symbol.Of(d.Name)).Where(name => Sheet.OriginOf(name) == Origin.Solved)];

    private void ReadInSteps()
    {
        // The statement that is read first is solved last, with the others written out in its unknowns. Its range then picks the root.
        var solves = Unknowns().Select(unknown => (unknown, Syntax: (SolveSyntax)_reader.Declarations.Find(unknown.Name)!.Statement));
        foreach (
            var (unknown, _) in solves
                .OrderBy(solve => solve.Syntax.Unknowns.All(u => u.Range is null))
                .ThenBy(solve => solve.Syntax.Unknowns.Count)
        )
            Sheet.FormulaOf(unknown);
        foreach (var random in _reader.Model.Randoms)
        {
            foreach (var order in Enumerable.Range(1, random.Distribution is MomentsLaw { Moments.Count: 1 } ? 1 : 2))
                Sheet.FormulaOf((Symbol)_reader.Averaging.Mean(random.Symbol.Pow(order)));
        }

        var opened = Sheet.Expand(_objective, _ => true);
        if (SpotCheck.DiffersFromObjective(opened, _reader.Model))
            throw new CalculusException(CalculusFault.Unsolvable, "its steps do not add up to the objective");
    }

    private Derivation Write(bool inSteps)
    {
        var (model, form) = (_reader.Model, (PowerForm?)null);
        if (inSteps)
            WriteSteps();
        if (
            model.Decisions.Any(decision => decision.Symbol == _objective)
            || model.Parameters.Any(parameter => parameter.Symbol == _objective)
        )
            return new(_reader.Declarations, _transcript.Sections);

        _transcript.Section(
            "Objective",
            SectionBudget,
            () =>
            {
                if (!inSteps || Sheet.OriginOf(_objective) is null)
                    Sheet.Set(
                        Sheet.Add(_objective.Name, Origin.Worked, () => model.Objective.Value),
                        _reader.Abbreviation.Of(_reader.Shortening.Bare(model.Objective.Value).WithoutTails())
                    );
                if (!inSteps)
                    _transcript.Note("The model could not be followed step by step, so every definition is written out here.");
                form = PowerForm.Of(Sheet.FormulaOf(_objective)!, _reader);
                if (form is not null && Sheet.FormulaOf(_objective)!.Symbols.Any(IsMean))
                    _transcript.Write(LineKind.Identity, _objective.Name, Sheet.FormulaOf(_objective)!);
                Sheet.Set(_objective, form?.Value ?? Sheet.FormulaOf(_objective)!);
                _transcript.Write(_objective);
            }
        );
        if (_transcript.Sections[^1].Lines.Count == 0)
            return new(_reader.Declarations, _transcript.Sections);

        var chain = new ChainRule(_reader);
        var continuous = model.Decisions.Where(decision => !decision.IsInteger).Select(decision => decision.Symbol).ToList();
        _transcript.Section("Gradient", SectionBudget, () => _transcript.Write(continuous.Select(x => chain.Of(_objective, x))));
        _transcript.Section(
            "Hessian",
            SectionBudget,
            () => _transcript.Write(continuous.SelectMany((x, i) => continuous.Skip(i).Select(y => chain.Of(chain.Of(_objective, x), y))))
        );
        _transcript.Section(
            "Best values",
            SectionBudget,
            () =>
            {
                foreach (var decision in model.Decisions.OrderBy(decision => form?.Variables.Contains(decision.Symbol) != true))
                    new BestValues(_reader, _objective, _transcript).Write(decision, form);
                _transcript.NoteIfAny("Each value holds the other decisions fixed, and takes no account of ranges or constraints.");
            }
        );
        return new(_reader.Declarations, _transcript.Sections);

        bool IsMean(Symbol symbol) => Sheet.OriginOf(symbol) == Origin.Expectation;
    }

    private void WriteSteps()
    {
        _transcript.Section("Moments", SectionBudget, () => _transcript.Write(Found(Origin.Moment)));
        _transcript.Section(
            "Solutions of the differential equations",
            SectionBudget,
            () =>
            {
                foreach (var ode in _reader.Declarations.All.Where(declaration => declaration.Statement is OdeSyntax))
                {
                    var (time, value) = _reader.Solution(ode);
                    _transcript.Write(LineKind.Identity, $"{ode.Name}({time.Name})", value, variable: time);
                }
            }
        );
        _transcript.Section("Solved quantities", SectionBudget, () => _transcript.Write(Unknowns()));
        _transcript.Section("Formulas worked out", SectionBudget, () => _transcript.Write(Found(Origin.Worked)));
        _transcript.Section("Expectations", SectionBudget, () => _transcript.Write(Found(Origin.Expectation)));
    }
}
