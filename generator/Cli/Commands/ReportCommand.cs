using System.CommandLine;
using ImperfectEpq.Checking;
using ImperfectEpq.Language;
using ImperfectEpq.Reporting;
using ImperfectEpq.Toolchain;

namespace ImperfectEpq.Cli;

internal sealed class ReportCommand : ToolCommand
{
    private readonly Option<string> _path = new("--output", "-o")
    {
        Description = "Writes to a file instead of standard output.",
        HelpName = "FILE",
    };
    private readonly StudyOptions _study;

    public ReportCommand()
        : base(
            "report",
            "Writes one HTML page with the optimum, charts, the audit, the model and its derivation.",
            "epq report Teng2013 -o report.html",
            "epq report mine.epq --set K=400 -o report.html"
        )
    {
        _study = new StudyOptions(this).WithRestrictions();
        Add(_path);
    }

    public override ExitCode Run(Invocation invocation)
    {
        var output = new Destination(invocation, invocation.Get(_path));
        if (output.IsFile && Path.GetExtension(output.Path)!.ToLowerInvariant() is not (".html" or ".htm" or ""))
            throw new BadInputException($"A report is an HTML page, so '{output.Path}' should end in .html.");
        var study = _study.Read(invocation);
        var solver = study.NewSolver();
        var restrictions = study.RestrictionsAt(study.ValidParameters(solver));
        var subject = new Subject(study.Declarations, solver, restrictions, solver.Solve(study.Parameters, restrictions))
        {
            Added = [.. study.Declarations.Constraints.Except(study.Chosen.Declarations.Constraints)],
        };
        var audit = ModelAudit.Of(
            study.Chosen.Declarations.Name,
            study.Chosen.File,
            study.Chosen.Files.Workspace,
            study.Chosen.Files.Diagnostics
        );
        BadInputException.ThrowIfAny(study.Chosen.Files.Diagnostics);
        var page = new ReportPage(subject, audit).Render();
        output.Write(writer => writer.Write(page));
        if (subject.Solution.IsOptimal)
            return ExitCode.Done;
        invocation.Terminal.Note($"There is no optimum: {subject.Solution.Reason}.");
        return ExitCode.Negative;
    }
}
