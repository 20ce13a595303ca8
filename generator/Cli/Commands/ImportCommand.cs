using System.CommandLine;

namespace ImperfectEpq.Cli;

internal sealed class ImportCommand : ToolCommand
{
    private readonly Argument<string> _paper = new("PAPER") { Description = "The paper's main .tex file." };
    private readonly Option<string[]> _model = new("--model")
    {
        Description = "A shipped model's name, or a .epq file. Give it again to name one of the file's several models.",
        HelpName = "MODEL",
        Required = true,
    };
    private readonly Option<string> _path = new("--output", "-o")
    {
        Description = "The file to write, with its tables beside it. Without it, the draft goes to standard output.",
        HelpName = "FILE",
    };

    public ImportCommand()
        : base(
            "import",
            "Drafts the checks of a paper from its LaTeX. It replaces no file.",
            "epq import paper.tex --model Lot.epq -o checks.epq"
        )
    {
        Add(_paper);
        Add(_model);
        Add(_path);
    }

    public override bool Run(Invocation invocation)
    {
        var (model, path) = (invocation.All(_model), invocation.Get(_path));
        if (model.Length > 2)
            throw new BadInputException("--model names a file, and then at most one of its models.");
        var study = Study.Load(model[0], model.ElementAtOrDefault(1), invocation.Cancellation);
        Manuscript.Import(invocation.Get(_paper)!, study, invocation.To(path), invocation.Cancellation);
        if (Invocation.IsFile(path))
            invocation.Terminal.Note($"Wrote {path}. Read it, then try 'epq check {path}'.");
        return true;
    }
}
