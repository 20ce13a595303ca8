using ImperfectEpq.Analysis;
using ImperfectEpq.Compiler;
using ImperfectEpq.Reporting;

namespace ImperfectEpq.Toolchain;

/// <summary>What a study writes of one set of parameters, besides its optimum.</summary>
internal static class StudyDocuments
{
    public static bool Sensitivity(Study study, Destination destination)
    {
        var setup = new Setup(study);
        var solver = setup.NewSolver();
        var answer = new SolveMethod(study.Certify, explains: false).Solve(setup, solver);
        var solution = answer.Solution;
        var effects = solution.IsOptimal ? Analysis.Sensitivity.Of(solver, solution, setup.RestrictionsAt(setup.Parameters)) : [];
        var view = new SensitivityView(setup.Model, effects);
        if (destination.IsForSpreadsheet)
            destination.RenderTable(view.RenderRows, new SettingsTable(study, setup).Render, setup.Inputs);
        else
            destination.Show(new SolutionView(setup.Model, answer with { Appendices = [.. answer.Appendices, view] }), setup.Inputs);
        if (!solution.IsOptimal && (destination.Path is not null || destination.IsForSpreadsheet))
            destination.Note($"There is no optimum: {solution.Reason}.");
        return solution.IsOptimal;
    }

    public static bool Report(Study study, Destination destination)
    {
        var setup = new Setup(study);
        var (solver, source) = (setup.NewSolver(), setup.Source);
        var restrictions = setup.RestrictionsAt(setup.ValidParameters(solver));
        var subject = new Subject(solver, restrictions, solver.Solve(setup.Parameters, restrictions))
        {
            Added = [.. setup.Declarations.Constraints.Except(source.Declarations.Constraints)],
        };
        var audit = study.Sections.HasFlag(ReportSections.Audit)
            ? ModelAudit.Of(source.Declarations, source.File, source.Files.Workspace, setup.Diagnostics)
            : null;
        ModelException.ThrowIfAny(setup.Diagnostics);
        var page = new ReportPage(subject, audit, study.Shown).Render();
        destination.Write(writer => writer.Write(page), setup.Inputs);
        if (!subject.Solution.IsOptimal)
            destination.Note($"There is no optimum: {subject.Solution.Reason}.");
        return subject.Solution.IsOptimal;
    }

    public static void Evaluation(Setup setup, IEnumerable<string> at, Destination destination)
    {
        var view = new PointView(setup.Compiled, [.. setup.ValidParameters(setup.NewSolver()), .. Point(setup, at)]);
        if (!double.IsFinite(view.Value))
            destination.Note($"{setup.Model.Objective.Name} has no value at this point.");
        destination.Show(view, setup.Inputs);
    }

    public static void Description(Setup setup, Destination destination) =>
        destination.Show(new ModelView(setup.Model, setup.Parameters), setup.Inputs);

    public static void Derivation(Study study, Destination destination)
    {
        if (destination.IsForSpreadsheet)
            throw new ModelException("A derivation is not a table. Write it as text, JSON, Markdown or LaTeX.");
        var (source, inputs) = (study.Source, study.Source.Files.Paths);
        var derivation = source.Declarations.HasSets ? IndexedDeriver.Derive(IndexedDocuments.Compiled(study)) : Single(new(study));
        if (destination.Format == OutputFormat.Json)
        {
            destination.WriteJson(json => DerivationJson.Write(json, derivation), inputs);
            return;
        }

        var folder = destination.Path is { } path ? Path.GetDirectoryName(Path.GetFullPath(path)) : null;
        var text = destination.Format switch
        {
            OutputFormat.Latex => DerivationDocument.Latex(derivation),
            OutputFormat.Markdown => DerivationDocument.Markdown(derivation),
            _ => DerivationText.Of(derivation, source.ImportFrom(folder ?? ".")),
        };
        destination.Write(writer => writer.Write(text), inputs);

        static Reporting.Derivation Single(Setup setup) => Deriver.Derive(setup.Model);
    }

    public static void Class(Study study, string @namespace, Destination destination)
    {
        if (!Identifiers.IsNamespace(@namespace))
            throw new ModelException($"--namespace: '{@namespace}' is not a C# namespace, such as Planning.Models.");
        if (study.Source.Declarations.Syntax.IsPrivate)
            throw new ModelException($"{study.Source.Declarations.Name} is a private model, which generates no class.");
        var files = study.Source.Declarations.HasSets
            ? CSharpEmitter.Emit(IndexedDocuments.Compiled(study), @namespace)
            : CSharpEmitter.Emit(new Setup(study).Compiled, @namespace);
        CSharpFiles.Write(files, destination, study.Source.Files.Paths);
    }

    private static double[] Point(Setup setup, IEnumerable<string> at)
    {
        var given = Assignment.ReadAll("--at", at, setup.Declarations, NameKind.Decision).ToDictionary(item => item.Name, setup.Constant);
        if (setup.Model.Decisions.Where(decision => !given.ContainsKey(decision.Name)).ToList() is [_, ..] missing)
            throw new ModelException($"Every decision needs a value. Add {string.Join(" ", missing.Select(d => $"--at {d.Name}=VALUE"))}.");
        if (setup.Model.Decisions.FirstOrDefault(decision => decision.IsInteger && !double.IsInteger(given[decision.Name])) is { } whole)
            throw new ModelException($"--at {whole.Name}: {Digits.Exact(given[whole.Name])} is not a whole number.");
        return [.. setup.Model.Decisions.Select(decision => given[decision.Name])];
    }
}
