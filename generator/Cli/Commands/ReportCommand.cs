using System.CommandLine;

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

    public override bool Run(Invocation invocation)
    {
        var path = invocation.Get(_path);
        if (Invocation.IsFile(path) && Path.GetExtension(path).ToLowerInvariant() is not (".html" or ".htm" or ""))
            throw new BadInputException($"A report is an HTML page, so '{path}' should end in .html.");
        return _study.Read(invocation).Report(invocation.To(path), invocation.Cancellation);
    }
}
