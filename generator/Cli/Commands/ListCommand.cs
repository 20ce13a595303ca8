namespace ImperfectEpq.Cli;

internal sealed class ListCommand : ToolCommand
{
    private readonly ModelOptions _model;
    private readonly OutputOptions _output;

    public ListCommand()
        : base("list", "Lists the shipped models, or what one model declares.", "epq list", "epq list Teng2013")
    {
        _model = new(this, isOptional: true);
        _output = new(this, OutputOptions.TextFormats);
    }

    public override bool Run(Invocation invocation)
    {
        var output = _output.Read(invocation);
        if (_model.IsGiven(invocation))
            _model.Read(invocation).Describe(output, invocation.Cancellation);
        else
            ModelFile.ListShipped(output);
        return true;
    }
}
