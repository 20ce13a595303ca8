using ImperfectEpq.Language;

namespace ImperfectEpq.Editing;

/// <summary>A model or a check, with the names in force there.</summary>
/// <param name="header">The model's name in its first line.</param>
/// <param name="declarations">The names. Those of a check are a variant of its model.</param>
/// <param name="check">The check, or null for a model.</param>
/// <param name="isRooted">Whether every model that it builds on was found. If not, it has only its own names.</param>
internal sealed class Section(NameSyntax header, Declarations declarations, CheckSyntax? check, bool isRooted)
{
    public NameSyntax Header => header;
    public Declarations Declarations => declarations;
    public CheckSyntax? Check => check;
    public bool IsRooted => isRooted;
    public IReadOnlyList<StatementSyntax> Statements => declarations.Syntax.Statements;
    public IReadOnlyList<CheckItemSyntax> Items => check?.Items ?? [];

    /// <summary>The models that it is, extends or checks, nearest first.</summary>
    public IEnumerable<Declarations> Models => declarations.Lineage.Skip(check is null ? 0 : 1);

    public static IEnumerable<Section> Of(FileSyntax file, Workspace workspace, DiagnosticBag errors)
    {
        return file.Models.Select(OfModel).Concat(file.Checks.Select(OfCheck)).OrderBy(section => section.Header.Location.Start);

        Section OfModel(ModelSyntax model) =>
            workspace.Declare(model) is var found && found is not null
                ? new(model.Name, found, null, isRooted: true)
                : new(model.Name, Declarations.Of(model, null, new()), null, isRooted: false);

        Section OfCheck(CheckSyntax own) =>
            workspace.Declare(own.Model) is { } model
                ? new(own.Model, model.With(own.Declarations, errors), own, isRooted: true)
                : new(own.Model, Declarations.Of(new(own.Model, null, false, null, own.Declarations), null, new()), own, isRooted: false);
    }
}
