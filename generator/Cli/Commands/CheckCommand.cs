using System.CommandLine;

namespace ImperfectEpq.Cli;

internal sealed class CheckCommand : ToolCommand
{
    private readonly Argument<string[]> _paths = new("FILE-OR-FOLDER") { Description = "What to check. With none, the shipped papers." };
    private readonly Option<bool> _details = new("--details")
    {
        Description = "Shows every claim, every wrong number and every erratum in full.",
    };
    private readonly OutputOptions _output;

    public CheckCommand()
        : base(
            "check",
            "Proves or refutes a paper's equations, and recomputes its examples and tables.",
            "epq check",
            "epq check Teng2013 --details",
            "epq check papers/ -o verdicts.json"
        )
    {
        Add(_paths);
        Add(_details);
        _output = new(this, OutputOptions.TextFormats);
    }

    public override bool Run(Invocation invocation)
    {
        var output = _output.Read(invocation);
        return ModelFile.CheckAll(invocation.Get(_paths) ?? [], output, invocation.Get(_details), invocation.Cancellation);
    }
}
