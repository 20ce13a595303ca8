using ImperfectEpq.Algebra;
using ImperfectEpq.Compiler;
using ImperfectEpq.Language;

namespace ImperfectEpq.Reporting;

/// <summary>Works a model out in its own names, from the moments to the best values. It needs a large stack.</summary>
internal sealed class Deriver
{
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

    public static Derivation Derive(Model model)
    {
        var deriver = new Deriver(model);
        try
        {
            using (Work.Limit(Transcript.SectionBudget))
                deriver.ReadInSteps();
            return deriver.Write(inSteps: true);
        }
        catch (Exception refusal) when (refusal is CalculusException or AlgebraLimitException)
        {
            return new Deriver(model).Write(inSteps: false);
        }
    }

    private void ReadInSteps()
    {
        new Steps(_reader).Read();
        var opened = Sheet.Expand(_objective, _ => true);
        if (SpotCheck.DiffersFromObjective(opened, _reader.Model))
            throw new CalculusException(CalculusFault.Unsolvable, "its steps do not add up to the objective");
    }

    private Derivation Write(bool inSteps)
    {
        var (model, form) = (_reader.Model, (PowerForm?)null);
        if (inSteps)
            new Steps(_reader).Write(_transcript, _objective.Equals);
        if (
            model.Decisions.Any(decision => decision.Symbol == _objective)
            || model.Parameters.Any(parameter => parameter.Symbol == _objective)
        )
            return new(_reader.Declarations, _transcript.Sections);

        _transcript.Section(
            "Objective",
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
        _transcript.Section("Gradient", () => _transcript.Write(continuous.Select(x => chain.Of(_objective, x))));
        _transcript.Section(
            "Hessian",
            () => _transcript.Write(continuous.SelectMany((x, i) => continuous.Skip(i).Select(y => chain.Of(chain.Of(_objective, x), y))))
        );
        _transcript.Section(
            "Best values",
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
}
