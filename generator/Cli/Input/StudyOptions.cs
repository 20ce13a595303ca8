using System.CommandLine;
using ImperfectEpq.Language;

namespace ImperfectEpq.Cli;

/// <summary>MODEL, <c>--model</c> and <c>--set</c>, and on request the options that restrict a solve.</summary>
internal sealed class StudyOptions
{
    private readonly Option<string[]> _set = new("--set") { Description = "Gives a parameter a value, such as 400 or 1/12.", HelpName = "NAME=VALUE" };
    private readonly Option<string[]> _fix = new("--fix") { Description = "Holds a decision at a value.", HelpName = "NAME=VALUE" };
    private readonly Command _command;
    private readonly ModelOptions _model;

    public StudyOptions(Command command)
    {
        (_command, _model) = (command, new(command));
        command.Add(_set);
    }

    /// <summary>Adds <c>--fix</c>, <c>--relax</c>, <c>--when</c> and <c>--grid</c>.</summary>
    public StudyOptions WithRestrictions()
    {
        _command.Add(_fix);
        return this;
    }

    public Study Read(Invocation invocation)
    {
        var chosen = _model.Read(invocation);
        var study = new Study(chosen, invocation.Terminal.Cancellation);
        study.Set(Assignment.ReadAll(_set, invocation, study.Declarations, NameKind.Parameter));
        study.Restrict(Assignment.ReadAll(_fix, invocation, study.Declarations, NameKind.Decision));
        return study;
    }
}
