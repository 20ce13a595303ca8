using System.CommandLine;
using ImperfectEpq.Cli.LanguageServer;

namespace ImperfectEpq.Cli;

internal sealed class LspCommand : ToolCommand
{
    public LspCommand()
        : base("lsp", "Serves an editor with the Language Server Protocol, on standard input and output.", "epq lsp") =>
        Options.Add(new Option<bool>("--stdio") { Description = "Changes nothing. Some editors pass it to every server." });

    public override bool Run(Invocation invocation) =>
        Server.Run(Console.OpenStandardInput(), Console.OpenStandardOutput(), invocation.Terminal.Error, invocation.Cancellation);
}
