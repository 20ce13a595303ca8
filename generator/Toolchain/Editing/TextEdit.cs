namespace ImperfectEpq.Editing;

/// <summary>A replacement. The edits of one list do not overlap, and each refers to the text before any of them is made.</summary>
/// <param name="Span">What is replaced. It is empty for an insertion.</param>
/// <param name="NewText">What takes its place.</param>
public readonly record struct TextEdit(TextSpan Span, string NewText)
{
    internal static string Apply(string text, IEnumerable<TextEdit> edits) =>
        edits
            .OrderByDescending(edit => edit.Span.Start)
            .Aggregate(
                text,
                (before, edit) => string.Concat(before.AsSpan(0, edit.Span.Start), edit.NewText, before.AsSpan(edit.Span.End))
            );
}
