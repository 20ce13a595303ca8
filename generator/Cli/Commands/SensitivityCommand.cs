namespace ImperfectEpq.Cli;

internal sealed class SensitivityCommand : ToolCommand
{
    private readonly StudyOptions _study;
    private readonly OutputOptions _output;

    public SensitivityCommand()
        : base(
            "sensitivity",
            "Gives the derivatives and elasticities of the optimum in every parameter, largest first.",
            "epq sensitivity Teng2013",
            "epq sensitivity Ouyang2013 --set Cp=30 --fix m=2 -o effects.csv"
        )
    {
        _study = new StudyOptions(this).WithRestrictions();
        _study.AddCertify();
        _output = new(this, OutputOptions.AllFormats);
    }

    public override bool Run(Invocation invocation)
    {
        var output = _output.Read(invocation);
        return _study.Read(invocation).Sensitivity(output, invocation.Cancellation);
    }
}
