using System.CommandLine;

namespace ImperfectEpq.Cli;

internal sealed class SweepCommand : ToolCommand
{
    private readonly Option<string[]> _vary = StudyOptions.Repeated(
        "--vary",
        "NAME=LIST",
        "Values of a parameter, or of a decision to hold: 0.1:0.5:0.1,2. At most 1000000 rows in all."
    );

    private readonly StudyOptions _study;
    private readonly OutputOptions _output;

    public SweepCommand()
        : base(
            "sweep",
            "Solves for every combination of some values, the last --vary changing fastest.",
            "epq sweep Ouyang2013 --vary theta=0.01:0.05:0.02 --vary Cp=10,30,50",
            "epq sweep Teng2013 --vary beta1=0.003:0.017:0.001 --columns beta1:3,r:0,t1:3,ETPU:0 -o table.tex"
        )
    {
        _vary.Required = true;
        Add(_vary);
        _study = new StudyOptions(this).WithRestrictions();
        _study.AddCertify();
        _study.AddColumns();
        _output = new(this, OutputOptions.AllFormats);
    }

    public override bool Run(Invocation invocation)
    {
        var output = _output.Read(invocation);
        return (_study.Read(invocation) with { Vary = invocation.All(_vary) }).Solve(output, invocation.Cancellation);
    }
}
