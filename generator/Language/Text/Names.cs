using System.Globalization;
using System.Text;

namespace ImperfectEpq.Language;

/// <summary>The plain spelling of names as papers print them.</summary>
internal static class Names
{
    // Both in the order of Unicode's Greek block. A letter that looks like a Latin one is that letter.
    private static readonly string[] SmallGreek =
        "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi o pi rho sigma sigma tau upsilon phi chi psi omega".Split(
            ' '
        );

    private static readonly string[] CapitalGreek =
        "A B Gamma Delta E Z H Theta I K Lambda M N Xi O Pi P Theta Sigma T Y Phi X Psi Omega".Split(' ');

    // Subscripts, then signs and variant forms that stand for a letter: micro, ohm, increment, Planck's h and so on.
    private const string Variants = "₀₁₂₃₄₅₆₇₈₉ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓᵦᵧᵨᵩᵪ\u00B5\u2126\u2206\u212AℎℓϵϑϰϕϱϖϐϴɛɑƟ";
    private const string Ordinary = "0123456789aehijklmnoprstuvxβγρφχμΩΔKhlεθκφρπβΘεαΘ";

    // An equation editor's italic and bold alphabets repeat these letters, once for each style.
    private const int StyledLatinStart = 0x1D400,
        StyledLatinEnd = 0x1D6A3,
        StyledGreekStart = 0x1D6A8,
        StyledGreekEnd = 0x1D7C9;
    private const string StyledLatin = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
    private const string StyledGreek = "ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΘΣΤΥΦΧΨΩ∇αβγδεζηθικλμνξοπρςστυφχψω∂εθκφρπ";

    /// <summary>
    /// <c>θ</c> is <c>theta</c>, <c>β₁</c> is <c>beta1</c>, <c>λU</c> is <c>lambdaU</c>. Invisible characters are dropped.
    /// </summary>
    public static string Plain(string name)
    {
        if (name.All(c => c < 0x80))
            return name;
        var plain = new StringBuilder();
        for (var i = 0; i < name.Length; i++)
        {
            if (Unstyled(name, i) is { } letter)
            {
                plain.Append(Spell(letter));
                i++;
            }
            else if (!IsInvisible(name[i]))
            {
                plain.Append(Spell(name[i]));
            }
        }

        return plain.ToString();
    }

    /// <summary>How many chars the letter at an offset takes; zero when no name can start there.</summary>
    public static int LetterWidth(string text, int offset)
    {
        if (Unstyled(text, offset) is { } letter)
            return char.IsLetter(letter) ? 2 : 0;

        // Raised letters are left out: xⁿ shows a power, and must not pass for a name.
        var c = text[offset];
        return c is '_' or '\u2206' || (char.IsLetter(c) && char.GetUnicodeCategory(c) != UnicodeCategory.ModifierLetter) ? 1 : 0;
    }

    /// <summary>Whether a character that is no letter may stand inside a name: a digit, a subscript or an accent.</summary>
    public static bool IsSuffix(char c) =>
        c < 0x80 ? char.IsDigit(c) : Variants.Contains(c) || IsInvisible(c) || char.GetUnicodeCategory(c) == UnicodeCategory.NonSpacingMark;

    /// <summary>Zero-width spaces, soft hyphens, direction marks and the byte-order mark.</summary>
    public static bool IsInvisible(char c) => c == '\u00AD' || char.GetUnicodeCategory(c) == UnicodeCategory.Format;

    private static char? Unstyled(string text, int at) =>
        !char.IsSurrogatePair(text, at)
            ? null
            : char.ConvertToUtf32(text, at) switch
            {
                >= StyledLatinStart and <= StyledLatinEnd and var code => StyledLatin[(code - StyledLatinStart) % StyledLatin.Length],
                >= StyledGreekStart and <= StyledGreekEnd and var code => StyledGreek[(code - StyledGreekStart) % StyledGreek.Length],
                _ => null,
            };

    private static string Spell(char c) =>
        (Variants.IndexOf(c) is >= 0 and var variant ? Ordinary[variant] : c) switch
        {
            >= 'α' and <= 'ω' and var small => SmallGreek[small - 'α'],
            >= 'Α' and <= 'Ω' and var capital => CapitalGreek[capital - 'Α'],
            var other => other.ToString(),
        };
}
