using System.CommandLine;
using ImperfectEpq.Compiler;

namespace ImperfectEpq.Cli;

/// <summary>MODEL, <c>--model</c> and <c>--set</c>, and on request the options that restrict a solve or add to it.</summary>
internal sealed class StudyOptions
{
    private readonly Option<string[]> _set = Repeated("--set", "NAME=VALUE", "Gives a parameter a value, such as 400 or 1/12.");
    private readonly Option<string[]> _tables = Repeated("--table", "SET=FILE", "Replaces the members of a set by the rows of a table.");
    private readonly Option<string[]> _fix = Repeated("--fix", "NAME=VALUE", "Holds a decision at a value, which may use parameters.");
    private readonly Option<string[]> _relax = Repeated("--relax", "NAME", "Drops a constraint.");
    private readonly Option<string[]> _when = Repeated("--when", "COND", "Adds a constraint, such as \"r <= 500\".");
    private readonly Option<string[]> _grid = Repeated("--grid", "NAME=LIST", "Limits a decision to listed values: 1:1999:1,2500.");
    private readonly Option<string[]> _columns = Repeated(
        "--columns",
        "LIST",
        "The columns to show, with decimal places if wanted: K,r:0,t1:3."
    );
    private readonly Option<bool> _certify = new("--certify")
    {
        Description = "Proves that no feasible point is better, or finds one that is.",
    };
    private readonly Command _command;
    private readonly ModelOptions _model;

    public StudyOptions(Command command)
    {
        (_command, _model) = (command, new(command));
        command.Add(_set);
        command.Add(_tables);
    }

    /// <summary>An option that may be given any number of times.</summary>
    public static Option<string[]> Repeated(string name, string form, string description) =>
        new(name) { HelpName = form, Description = description };

    /// <summary>Adds <c>--fix</c>, <c>--relax</c>, <c>--when</c> and <c>--grid</c>.</summary>
    public StudyOptions WithRestrictions()
    {
        foreach (var option in new[] { _fix, _relax, _when, _grid })
            _command.Add(option);
        return this;
    }

    public void AddCertify() => _command.Add(_certify);

    public void AddColumns() => _command.Add(_columns);

    /// <param name="invocation">The command line.</param>
    /// <param name="open">Says how a set's table is to be read, if the command has options for that.</param>
    public Study Read(Invocation invocation, Func<string, DataFile>? open = null) =>
        _model.Read(invocation) with
        {
            Set = invocation.All(_set),
            Tables = Tables(invocation, open ?? (path => new(path))),
            Fix = invocation.All(_fix),
            Relax = invocation.All(_relax),
            When = invocation.All(_when),
            Grid = invocation.All(_grid),
            Columns = invocation.All(_columns),
            Certify = invocation.Get(_certify),
        };

    private Dictionary<string, DataFile> Tables(Invocation invocation, Func<string, DataFile> open)
    {
        var tables = new Dictionary<string, DataFile>();
        foreach (var text in invocation.All(_tables))
        {
            if (text.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } set, { Length: > 0 } path])
                throw new BadInputException($"--table takes SET=FILE, and '{text}' is not of that form.");
            if (!tables.TryAdd(set, open(path)))
                throw new BadInputException($"--table: '{set}' is given twice.");
        }

        return tables;
    }
}
