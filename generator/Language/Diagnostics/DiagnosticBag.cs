namespace ImperfectEpq.Language;

/// <summary>Collects the errors of one run, each once.</summary>
internal sealed class DiagnosticBag
{
    private readonly HashSet<Diagnostic> _diagnostics = [];

    public bool HasErrors => _diagnostics.Count > 0;

    public void Add(Diagnostic diagnostic) => _diagnostics.Add(diagnostic);

    public void AddRange(IEnumerable<Diagnostic> diagnostics) => _diagnostics.UnionWith(diagnostics);

    /// <summary>Runs something whose errors may not count, and hands them back without keeping them.</summary>
    public (T Result, IReadOnlyList<Diagnostic> Errors) Trial<T>(Func<T> action)
    {
        var before = _diagnostics.ToList();
        var result = action();
        var added = _diagnostics.Except(before).ToList();
        _diagnostics.ExceptWith(added);
        return (result, added);
    }

    /// <summary>The errors by file and position.</summary>
    public IReadOnlyList<Diagnostic> InOrder() =>
        [.. _diagnostics.OrderBy(d => d.Location.File.Path, StringComparer.Ordinal).ThenBy(d => (d.Location.Line, d.Location.Column))];
}
