namespace ImperfectEpq.Editing;

/// <summary>How much an <see cref="Annotation"/> matters.</summary>
public enum AnnotationLevel
{
    /// <summary>The file cannot be used as it is.</summary>
    Error = 0,

    /// <summary>It fails the check, as a refuted claim with no erratum does. An error in a mere part of a model is one too.</summary>
    Warning = 1,

    /// <summary>It holds, has an erratum that does, or is only a remark.</summary>
    Information = 2,
}

/// <summary>An error or a verdict, to be shown beside the text. Its texts are plain, and may quote the user's own.</summary>
public sealed class Annotation
{
    internal Annotation(TextSpan span, AnnotationLevel level, string code, string message) =>
        (Span, Level, Code, Message) = (span, level, code, message);

    /// <summary>Its place in the document. For a verdict that is the whole statement.</summary>
    public TextSpan Span { get; }

    /// <summary>How much it matters.</summary>
    public AnnotationLevel Level { get; }

    /// <summary>The kind of error, such as EPQ020, or the outcome: "proved", "agrees", "refuted", "erratum" and so on.</summary>
    public string Code { get; }

    /// <summary>An error's cause and what to try, or the gist of a verdict.</summary>
    public string Message { get; }

    /// <summary>For a verdict, the label of the claim, example, table or note. It is null for an error.</summary>
    public string? Label { get; internal init; }

    /// <summary>For a verdict, what <c>epq check --details</c> shows: the reason, the counterexample, the repair and so on.</summary>
    public IReadOnlyList<(string Name, string Text)> Evidence { get; internal init; } = [];

    /// <summary>The true place of an error that lies in another model's file, or null.</summary>
    public TextSpan? Origin { get; internal init; }

    /// <summary>Ways to mend it, the likeliest first.</summary>
    public IReadOnlyList<QuickFix> Fixes { get; internal init; } = [];
}
