namespace ImperfectEpq.Cli;

internal sealed class DeriveCommand : ToolCommand
{
    private readonly ModelOptions _model;
    private readonly OutputOptions _output;

    public DeriveCommand()
        : base(
            "derive",
            "Works a model out for a paper: expectations, the objective, its derivatives and the best values.",
            "epq derive Teng2013",
            "epq derive mine.epq -o derivation.tex"
        )
    {
        _model = new(this);
        _output = new(this, OutputFormat.Text, OutputFormat.Json, OutputFormat.Markdown, OutputFormat.Latex);
    }

    public override bool Run(Invocation invocation)
    {
        var output = _output.Read(invocation);
        _model.Read(invocation).Derive(output, invocation.Cancellation);
        return true;
    }
}
