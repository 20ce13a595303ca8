namespace ImperfectEpq.Reporting;

/// <summary>Which sections a report has. It has an audit whenever it is given one.</summary>
internal sealed record ShownSections(bool Optimum, bool Sensitivity, bool Model, bool Derivation) : IPagePart;
