using System.CommandLine;
using System.CommandLine.Help;
using ImperfectEpq.Language;

namespace ImperfectEpq.Cli;

/// <summary>Reads the command line, runs a command, and turns whatever goes wrong into a message and an exit code.</summary>
internal static class Tool
{
    public static ExitCode Run(IReadOnlyList<string> arguments, Terminal terminal)
    {
        try
        {
            return RunAndReport(arguments, terminal);
        }
        catch (IOException)
        {
            // Standard error is closed too, so there is nobody left to tell.
            return ExitCode.BadInput;
        }
    }

    private static Command Root() =>
        new("epq", "Solves inventory (EPQ) models written in .epq files, and checks the papers that they come from.")
        {
            new SolveCommand(),
            new EvalCommand(),
            new SweepCommand(),
            new SensitivityCommand(),
            new DeriveCommand(),
            new CheckCommand(),
            new ReportCommand(),
            new GenerateCommand(),
            new NewCommand(),
            new ImportCommand(),
            new ListCommand(),
            new LspCommand(),
            new HelpOption(),
            new VersionOption(),
        };

    private static ExitCode RunAndReport(IReadOnlyList<string> arguments, Terminal terminal)
    {
        try
        {
            var code = Dispatch(arguments, terminal);
            terminal.Out.Flush();
            return code;
        }
        catch (Exception) when (terminal.Cancellation.IsCancellationRequested)
        {
            return ExitCode.Interrupted;
        }
        catch (ModelException refusal) when (refusal.Diagnostics.Count > 0)
        {
            refusal.Diagnostics.ToList().ForEach(terminal.Report);
        }
        catch (Exception refusal) when (refusal is ModelException or BadInputException)
        {
            terminal.Report(refusal.Message);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            terminal.Report($"Standard output cannot be written: {error.GetBaseException().Message.TrimEnd('.')}.");
        }
        catch (OutOfMemoryException)
        {
            terminal.Report("There is not enough memory for this input.");
        }
        catch (Exception fault)
        {
            terminal.Report("The tool failed through a fault of its own. Please report it, with the command, its files and this trace.");
            terminal.Error.WriteLine(fault);
            return ExitCode.Fault;
        }

        return ExitCode.BadInput;
    }

    private static ExitCode Dispatch(IReadOnlyList<string> arguments, Terminal terminal)
    {
        var root = Root();
        var parsed = root.Parse(
            arguments.Count == 0 ? ["--help"] : arguments,
            new() { ResponseFileTokenReplacer = null, EnablePosixBundling = false }
        );
        var command = parsed.CommandResult.Command;
        if (parsed.Action is not HelpAction && Complaint(parsed) is { } complaint)
            throw new BadInputException($"{complaint} See '{(command == root ? "epq" : $"epq {command.Name}")} --help'.");
        if (parsed.Action is null)
        {
            using var progress = new Progress(terminal);
            return ((ToolCommand)command).Run(new(parsed, terminal, progress)) ? ExitCode.Done : ExitCode.Negative;
        }

        parsed.Invoke(
            new()
            {
                Output = terminal.Out,
                Error = terminal.Error,
                EnableDefaultExceptionHandler = false,
            }
        );
        if (parsed.Action is HelpAction)
        {
            var examples = (command as ToolCommand)?.Examples ?? root.Subcommands.Cast<ToolCommand>().Select(each => each.Examples[0]);
            terminal.Out.WriteLine("Examples:" + string.Concat(examples.Select(example => $"\n  {example}")));
        }

        return ExitCode.Done;
    }

    private static string? Complaint(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;

        // The parser takes a misspelt option for an argument when it still wants one.
        var taken = command.Arguments.SelectMany(argument => parsed.GetResult(argument)?.Tokens ?? []).Select(token => token.Value);
        var stray = taken.Concat(parsed.UnmatchedTokens).FirstOrDefault(word => word.StartsWith('-') && !Path.Exists(word));
        if (parsed.Tokens.Any(token => token.Value.Length == 0))
            return "One of the arguments is empty.";
        if (stray is null && parsed.UnmatchedTokens.Count == 0)
        {
            return parsed.Errors is [var first, ..] ? first.Message.TrimEnd('.') + "."
                : parsed.Action is null && command is not ToolCommand ? "A command is missing."
                : null;
        }

        var word = stray?.Split('=')[0] ?? parsed.UnmatchedTokens[0];
        var known = command.Options.Select(option => option.Name).Concat(command.Subcommands.Select(each => each.Name));
        var fault =
            stray is not null ? $"There is no option '{word}'."
            : command is ToolCommand ? $"'{word}' is one argument too many."
            : $"There is no command '{word}'.";
        return $"{fault} {Spelling.Suggest(word, known, "")}".TrimEnd();
    }
}
