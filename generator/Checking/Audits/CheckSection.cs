using ImperfectEpq.Compiler;
using ImperfectEpq.Language;

namespace ImperfectEpq.Checking;

/// <summary>A <c>check</c> section whose own definitions are bound. Threads may share it.</summary>
internal sealed class CheckSection
{
    private readonly ILookup<string, ErratumSyntax> _errata;
    private readonly CompiledModel? _compiled;

    private CheckSection(CheckSyntax syntax, Declarations declarations, Model? model, IClaimChecker claims)
    {
        (Syntax, Declarations, Claims) = (syntax, declarations, claims);
        _compiled = model is null ? null : new(model);
        _errata = syntax.Items.OfType<ErratumSyntax>().ToLookup(erratum => erratum.Label);
    }

    public CheckSyntax Syntax { get; }
    public Declarations Declarations { get; }
    public CompiledModel Compiled => _compiled ?? throw new InvalidOperationException("An indexed model has patterns instead.");
    public IClaimChecker Claims { get; }

    /// <summary>For an indexed model, makes its members and values for one thread; otherwise null.</summary>
    public Func<Runtime.Valuation>? Members { get; private init; }

    /// <summary>The claims, examples, tables and notes.</summary>
    public IEnumerable<CheckItemSyntax> Items => Syntax.Items.Where(item => item is not ErratumSyntax);

    public IEnumerable<Remark> StrayErrata
    {
        get
        {
            var labels = Checked(Syntax).Select(item => item.Label).ToList();
            return Syntax
                .Items.OfType<ErratumSyntax>()
                .Where(erratum => !labels.Contains(erratum.Label))
                .Select(erratum => new Remark(
                    erratum.Location,
                    erratum.Label,
                    "no claim, example or table of its section has this label"
                        + (Spelling.Nearest(erratum.Label, labels) is { } nearest ? $"; the nearest is \"{nearest}\"" : "")
                ));
        }
    }

    /// <summary>The section, or null when it or its model has errors.</summary>
    public static CheckSection? Bind(CheckSyntax syntax, Declarations model, DiagnosticBag diagnostics)
    {
        diagnostics.AddRange(
            from same in Checked(syntax).GroupBy(item => item.Label, item => item.Location)
            from again in same.Skip(1)
            select AuditErrors.DuplicateLabel.At(again, UserText.Excerpt(same.Key), same.First().Line)
        );
        var stated = model.With(syntax.Declarations, diagnostics);
        List<StatementSyntax> statements = [.. syntax.Declarations.Select(own => OptimalNames.OutsideClaims(own, stated))];
        var declarations = statements.SequenceEqual(syntax.Declarations) ? stated : model.With(statements, diagnostics);
        if (declarations.HasSets)
            return LoadMembers(declarations, diagnostics) is { } members
                ? new(syntax, declarations, null, new IndexedClaims(stated, members)) { Members = members }
                : null;
        var (bound, errors) = diagnostics.Trial(() => ModelBinder.Bind(declarations, diagnostics));

        // A definition whose value cannot be found is the fault of the claims that use it, and the others go on.
        if (errors.Count > 0 && errors.All(error => error.Kind.IsAboutValue))
            bound = ModelBinder.Bind(model.With([.. statements.Select(own => Blanked(own, errors))], diagnostics), diagnostics);
        var section =
            bound is null || diagnostics.HasErrors ? null : new CheckSection(syntax, declarations, bound, new ClaimChecker(stated));
        diagnostics.AddRange(errors);
        return section;
    }

    public IReadOnlyList<ErratumSyntax> ErrataOf(CheckItemSyntax item) => [.. _errata[item.Label]];

    private static Func<Runtime.Valuation>? LoadMembers(Declarations declarations, DiagnosticBag diagnostics)
    {
        if (IndexedModel.Compile(declarations, diagnostics) is not { } model)
            return null;
        var engine = new Analysis.IndexedEngine(model);
        var data = new SetTables(declarations, engine.Shape, diagnostics).Read();
        return diagnostics.HasErrors || Load() is null ? null : Load;

        Runtime.Valuation Load() => engine.Located(() => engine.Load(data));
    }

    private static StatementSyntax Blanked(StatementSyntax statement, IReadOnlyList<Diagnostic> errors) =>
        statement is DefinitionSyntax definition && errors.Any(error => statement.Location.Contains(error.Location))
            ? definition with
            {
                Value = new NameSyntax(definition.Value.Location, "undefined"),
            }
            : statement;

    // A note may take the label of the claim that it speaks of.
    private static IEnumerable<CheckItemSyntax> Checked(CheckSyntax syntax) =>
        syntax.Items.Where(item => item is not (ErratumSyntax or NoteSyntax));
}
