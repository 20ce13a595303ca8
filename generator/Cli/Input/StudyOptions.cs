using System.CommandLine;
using ImperfectEpq.Compiler;
using ImperfectEpq.Language;

namespace ImperfectEpq.Cli;

/// <summary>MODEL, <c>--model</c> and <c>--set</c>, and on request the options that restrict a solve.</summary>
internal sealed class StudyOptions
{
    private readonly Option<string[]> _set = Repeated("--set", "NAME=VALUE", "Gives a parameter a value, such as 400 or 1/12.");
    private readonly Option<string[]> _fix = Repeated("--fix", "NAME=VALUE", "Holds a decision at a value, which may use parameters.");
    private readonly Option<string[]> _relax = Repeated("--relax", "NAME", "Drops a constraint.");
    private readonly Option<string[]> _when = Repeated("--when", "COND", "Adds a constraint, such as \"r <= 500\".");
    private readonly Option<string[]> _grid = Repeated("--grid", "NAME=LIST", "Limits a decision to listed values: 1:1999:1,2500.");
    private readonly Command _command;
    private readonly ModelOptions _model;

    public StudyOptions(Command command)
    {
        (_command, _model) = (command, new(command));
        command.Add(_set);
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

    /// <param name="invocation">The run.</param>
    /// <param name="wanted">Names to report. Those that are plain definitions become outputs.</param>
    public Study Read(Invocation invocation, params IEnumerable<string> wanted)
    {
        var chosen = _model.Read(invocation);
        var model = chosen.Declarations;

        // A broken file would make good options look wrong, so all its errors come first.
        if (chosen.Files.Diagnostics.HasErrors)
            ModelBinder.Bind(model, chosen.Files.Diagnostics);
        BadInputException.ThrowIfAny(chosen.Files.Diagnostics);

        var clauses = new ClausesSyntax
        {
            Fix = [.. Assignments(_fix, NameKind.Decision).Select(item => new AssignmentSyntax(item.NameSyntax, item.Formula()))],
            Grids = [.. Assignments(_grid, NameKind.Decision).Select(item => new GridSyntax(item.NameSyntax, item.Grid()))],
            Relax = [.. invocation.All(_relax).Select(name => NameIn(_relax.Name, NameKind.Constraint.Require(name, model, _relax.Name)))],
        };
        var conditions = invocation
            .All(_when)
            .Distinct()
            .Select(text => Assignment.Parse(new(_when.Name, text), Parser.ParseExpression))
            .Select(test => new RequireSyntax(test.Location, new(test.Location, $"when {test.Location.Text}"), test));
        var outputs = wanted
            .Distinct()
            .Where(name => IsUnreported(name, model))
            .Select(name => NameIn("--columns", name))
            .Select(name => new OutputSyntax(name.Location, name, null));
        return new(chosen, [.. conditions, .. outputs], clauses, Assignments(_set, NameKind.Parameter));

        List<Assignment> Assignments(Option<string[]> option, NameKind kind) => Assignment.ReadAll(option, invocation, model, kind);
    }

    private static NameSyntax NameIn(string option, string name) => new(new(new(option, name), 0, name.Length), name);

    private static bool IsUnreported(string name, Declarations model) =>
        model.Find(name) is { Statement: not (ParameterSyntax or DecisionSyntax) }
        && !model.Outputs.Contains(name)
        && model.Objective?.Name.Name != name;
}
