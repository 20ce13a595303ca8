using System.CommandLine;

namespace ImperfectEpq.Cli;

internal sealed class NewCommand : ToolCommand
{
    private const string Extension = ".epq";

    private readonly Argument<string> _name = new("NAME") { Description = "The model's name. It is written to NAME.epq." };
    private readonly Option<string> _path = new("--output", "-o")
    {
        Description = "Another file to write, or - for standard output.",
        HelpName = "FILE",
    };

    public NewCommand()
        : base("new", "Writes a short model with checks, to start from. It replaces no file.", "epq new Mine")
    {
        Add(_name);
        Add(_path);
    }

    public override bool Run(Invocation invocation)
    {
        var name = invocation.Get(_name)!;
        var path = invocation.Get(_path) ?? (name.EndsWith(Extension, StringComparison.OrdinalIgnoreCase) ? name : name + Extension);
        ModelFile.WriteStarter(name, invocation.To(path));
        if (Invocation.IsFile(path))
            invocation.Terminal.Note($"Wrote {path}. Try 'epq solve {path}' and 'epq check {path}'.");
        return true;
    }
}
