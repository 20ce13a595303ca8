using ImperfectEpq.Language;
using ImperfectEpq.Reporting;

namespace ImperfectEpq;

/// <summary>An error in a model's file, a table or an option's value: the place, the cause and a fix to try.</summary>
public sealed class ModelDiagnostic
{
    // A longer line is cut to this much on each side of the fault.
    private const int ExcerptReach = 70;

    private readonly Diagnostic _error;

    internal ModelDiagnostic(Diagnostic error) => _error = error;

    /// <summary>The kind of error, such as EPQ020.</summary>
    public string Id => _error.Kind.Id;

    /// <summary>The file, or the name of the option, such as <c>--set K</c>.</summary>
    public string Path => _error.Location.File.Path;

    /// <summary>The line, counted from one.</summary>
    public int Line => _error.Location.Line;

    /// <summary>The column, counted from one.</summary>
    public int Column => _error.Location.Column;

    /// <summary>How many characters are at fault.</summary>
    public int Length => _error.Location.Length;

    /// <summary>What is wrong, as a sentence.</summary>
    public string Message => _error.Message;

    /// <summary>What to try, as a sentence.</summary>
    public string Fix => _error.Fix;

    /// <summary>Two lines for a terminal: the text around the fault, and a mark under it. It is null where the line is blank.</summary>
    public string? Excerpt
    {
        get
        {
            var line = _error.Location.File.LineText(Line).Replace('\t', ' ');
            if (string.IsNullOrWhiteSpace(line))
                return null;
            var start = Math.Min(Column - 1, line.Length);
            var (from, to) = (Math.Max(0, start - ExcerptReach), Math.Min(line.Length, start + ExcerptReach));
            var before = (from > 0 ? "..." : "") + UserText.Escape(line[from..start]);
            var marked = UserText.Escape(line[start..Math.Min(to, start + Length)]);
            var mark = new string(' ', TextRenderer.Width(before)) + "^".PadRight(TextRenderer.Width(marked), '~');
            return $"{before}{UserText.Escape(line[start..to])}{(to < line.Length ? "..." : "")}\n{mark}";
        }
    }

    /// <summary>All of it on one line, as a compiler would write it.</summary>
    public override string ToString() => _error.ToString();

    internal static IReadOnlyList<ModelDiagnostic> Of(IEnumerable<Diagnostic> errors) =>
        [.. errors.Select(error => new ModelDiagnostic(error))];
}
