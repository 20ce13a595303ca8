using ImperfectEpq.Algebra;

namespace ImperfectEpq.Checking;

/// <summary>The main steps of a proof, in the order in which they are taken. An attempt that fails leaves none behind.</summary>
internal sealed class Outline
{
    private const int MostSteps = 8;
    private const int LargestShown = 40;
    private const int LongestShown = 70;

    private readonly List<Func<string>> _steps = [];

    /// <summary>The first few distinct steps, each a clause with no full stop.</summary>
    public IReadOnlyList<string> Steps => [.. _steps.Select(step => step()).Distinct().Take(MostSteps)];

    /// <summary>A formula as text, or some words in place of one that is too long to read.</summary>
    public static string Show(Expr value, string otherwise) =>
        Tidy.Size(value) <= LargestShown && TextPrinter.Print(value) is { Length: <= LongestShown } text && !text.Contains('$')
            ? text
            : otherwise;

    /// <summary>Records a step that has been shown, and is true so that it can end a chain of conditions.</summary>
    public bool Note(string step) => Note(() => step);

    public bool Note(Func<string> step)
    {
        _steps.Add(step);
        return true;
    }

    public bool Attempt(Func<bool> proof) => Run(proof, keepsSteps: true);

    /// <summary>A proof of a side condition, whose steps are of no interest.</summary>
    public bool Aside(Func<bool> proof) => Run(proof, keepsSteps: false);

    private bool Run(Func<bool> proof, bool keepsSteps)
    {
        var (mark, isProved) = (_steps.Count, false);
        try
        {
            return isProved = proof();
        }
        finally
        {
            if (!isProved || !keepsSteps)
                _steps.RemoveRange(mark, _steps.Count - mark);
        }
    }
}
