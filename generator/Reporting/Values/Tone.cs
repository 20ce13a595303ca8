namespace ImperfectEpq.Reporting;

/// <summary>How text stands out on a terminal. The values are ANSI's codes.</summary>
internal enum Tone
{
    Plain = 0,
    Strong = 1,
    Faint = 2,
    Bad = 31,
    Good = 32,
    Warning = 33,
}

internal static class Tones
{
    public static string Paint(this Tone tone, string text, bool hasColour) =>
        hasColour && tone != Tone.Plain && text.Length > 0 ? $"\e[{(int)tone}m{text}\e[0m" : text;
}
