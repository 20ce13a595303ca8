using System.CommandLine;

namespace ImperfectEpq.Cli;

internal sealed class EvalCommand : ToolCommand
{
    private readonly Option<string[]> _at = StudyOptions.Repeated("--at", "NAME=VALUE", "The value of a decision. Give one for each.");
    private readonly StudyOptions _study;
    private readonly OutputOptions _output;

    public EvalCommand()
        : base(
            "eval",
            "Gives the objective, its gradient and its Hessian at one point.",
            "epq eval Teng2013 --at r=1000 --at t1=0.1",
            "epq eval Ouyang2013 --at λ=0.002 --at q=250 --at m=3 --format json"
        )
    {
        Add(_at);
        _study = new(this);
        _output = new(this, OutputOptions.TextFormats);
    }

    public override bool Run(Invocation invocation)
    {
        var output = _output.Read(invocation);
        _study.Read(invocation).Evaluate(invocation.All(_at), output, invocation.Cancellation);
        return true;
    }
}
