using ImperfectEpq.Analysis;
using ImperfectEpq.Compiler;
using ImperfectEpq.Reporting;

namespace ImperfectEpq.Toolchain;

/// <summary>The documents of a model with sets.</summary>
internal static class IndexedDocuments
{
    public static bool Report(Study study, Destination destination)
    {
        var setup = new IndexedSetup(study, destination.OnNote);
        var (source, model) = (setup.Source, setup.Engine.Model);
        var solution = IndexedStudy.Answer(study with { Certify = false }, setup, destination).Solution;
        var audit = study.Sections.HasFlag(ReportSections.Audit)
            ? ModelAudit.Of(source.Declarations, source.File, source.Files.Workspace, setup.Diagnostics)
            : null;
        ModelException.ThrowIfAny(setup.Diagnostics);
        var page = setup.Engine.Located(() =>
            new IndexedReportPage(model, solution, setup.RestrictionsAt(solution.Values), audit, study.Shown)
            {
                Added = [.. model.Source.Constraints.Except(source.Declarations.Constraints)],
            }.Render()
        );
        destination.Write(writer => writer.Write(page), setup.Inputs);
        return IndexedStudy.Finish(solution, destination, isShown: false);
    }

    /// <summary>The study's model for any members. Its tables are read only if a setting may need them.</summary>
    public static IndexedModel Compiled(Study study)
    {
        if (study.When.Count + study.Set.Count > 0)
            return new IndexedSetup(study, null).Engine.Model;
        var errors = study.Source.Errors();
        var model = (study.IndexedStart?.Runner as IndexedEngine)?.Model ?? IndexedModel.Compile(study.Source.Declarations, errors);
        ModelException.ThrowIfAny(errors);
        return model!;
    }
}
