namespace ImperfectEpq.Reporting;

/// <summary>All that a report's template shows, in HTML.</summary>
internal sealed record PageContent : IPagePart
{
    public required ShownSections Shown { get; init; }
    public required string Name { get; init; }
    public required string Description { get; init; }
    public required string Base { get; init; }
    public required bool IsOptimal { get; init; }
    public required string Status { get; init; }
    public required string Reason { get; init; }
    public required bool StoppedAtLimit { get; init; }
    public required IReadOnlyList<string> Conditions { get; init; }
    public required IReadOnlyList<string[]> Headline { get; init; }
    public required HtmlTable Outputs { get; init; }
    public required AuditSummary? Audit { get; init; }
    public required ModelSummary Model { get; init; }
    public required IReadOnlyList<TypesetSection> Derivation { get; init; }

    // Only a model without sets has these.
    public IReadOnlyList<string> Active { get; init; } = [];
    public IReadOnlyList<DrawnFigure> Charts { get; init; } = [];
    public IReadOnlyList<DrawnFigure> SensitivityCharts { get; init; } = [];
    public HtmlTable Elasticities { get; init; } = new([], [], []);

    // Only a model with sets has these.
    public IReadOnlyList<HtmlBlock> Plan { get; init; } = [];
    public IReadOnlyList<HtmlBlock> Members { get; init; } = [];
}

internal sealed record DrawnFigure(int Number, string Svg, string Caption) : IPagePart;

internal sealed record TypesetSection(string Title, IReadOnlyList<string> Lines, IReadOnlyList<string> Notes) : IPagePart;
