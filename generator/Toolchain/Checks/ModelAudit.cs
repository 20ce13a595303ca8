using ImperfectEpq.Checking;
using ImperfectEpq.Language;
using ImperfectEpq.Reporting;

namespace ImperfectEpq.Toolchain;

internal static class ModelAudit
{
    /// <summary>A model's check sections in the user's file, or for a shipped file those in the shipped audits; null with none.</summary>
    public static AuditSummary? Of(Declarations model, FileSyntax file, Workspace workspace, DiagnosticBag diagnostics)
    {
        List<FileSyntax> files = [file];
        if (ShippedFiles.Contains(file.Source.Path))
        {
            // Loading changes a workspace, and other threads may be reading the given one.
            workspace = new(_ => null, diagnostics);
            files = [.. Audit.ShippedPaths.Union([file.Source.Path]).Select(ShippedFiles.Read).Select(workspace.Load)];
        }

        files = files.ConvertAll(own => own with { Checks = [.. own.Checks.Where(check => check.Model.Name == model.Name)] });
        var sections = Audit.Run(workspace, files, diagnostics);
        return sections.Count == 0 || diagnostics.HasErrors ? null : new(model, [.. files.SelectMany(own => own.Checks)], sections);
    }
}
