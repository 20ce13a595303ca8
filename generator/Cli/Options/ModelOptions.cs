using System.CommandLine;

namespace ImperfectEpq.Cli;

/// <summary>The MODEL argument and <c>--model</c>.</summary>
internal sealed class ModelOptions
{
    private readonly Argument<string> _model = new("MODEL") { Description = "A shipped model's name, or a .epq file." };
    private readonly Option<string> _name = new("--model")
    {
        Description = "The model to use, where the file has several.",
        HelpName = "NAME",
    };

    public ModelOptions(Command command, bool isOptional = false)
    {
        _model.Arity = isOptional ? ArgumentArity.ZeroOrOne : ArgumentArity.ExactlyOne;
        command.Add(_model);
        command.Add(_name);
    }

    public bool IsGiven(Invocation invocation) => invocation.Get(_model) is not null || invocation.Get(_name) is not null;

    public Study Read(Invocation invocation) =>
        Study.Load(invocation.Get(_model) ?? invocation.Get(_name)!, invocation.Get(_name), invocation.Cancellation);
}
