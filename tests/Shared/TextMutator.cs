namespace ImperfectEpq.Tests;

/// <summary>Damages a text in a few random places, for the fuzz tests.</summary>
internal static class TextMutator
{
    private const string Awkward = "\"\"''()[]{},,;;::..==\n\n\r\t  \\#%$€-−+*^~e0019²⁻₁θ\0\u001B\u00A0\u200B\uFEFF\uD835\uDF03";

    public static string Mutate(string text, Random random)
    {
        for (var edits = random.Next(1, 5); edits > 0 && text.Length > 0; edits--)
        {
            var start = random.Next(text.Length);
            var length = Math.Min(random.Next(1, 12), text.Length - start);
            text = random.Next(10) switch
            {
                < 3 => text.Remove(start, length),
                < 6 => text.Insert(start, Awkward[random.Next(Awkward.Length)].ToString()),
                < 9 => text.Insert(random.Next(text.Length), text.Substring(start, length)),
                _ => text[..start],
            };
        }

        return text;
    }
}
