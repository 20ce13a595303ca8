using System.CommandLine;

namespace ImperfectEpq.Cli;

internal sealed class GenerateCommand : ToolCommand
{
    private readonly Option<string> _namespace = new("--namespace")
    {
        Description = "The class's namespace.",
        HelpName = "NAME",
        DefaultValueFactory = _ => "ImperfectEpq.Models",
    };

    private readonly Option<string> _path = new("--output", "-o")
    {
        Description = "A file for all the code, or a folder for the files that the source generator makes.",
        HelpName = "PATH",
    };

    private readonly ModelOptions _model;

    public GenerateCommand()
        : base(
            "generate",
            "Writes a model's C# class. It needs the runtime in the package ImperfectEpq.Gen.",
            "epq generate Teng2013",
            "epq generate mine.epq --namespace Planning -o Generated/"
        )
    {
        _model = new(this);
        Add(_namespace);
        Add(_path);
    }

    public override bool Run(Invocation invocation)
    {
        _model.Read(invocation).GenerateCSharp(invocation.Get(_namespace)!, invocation.To(invocation.Get(_path)), invocation.Cancellation);
        return true;
    }
}
