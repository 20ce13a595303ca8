using ImperfectEpq.Language;

namespace ImperfectEpq.Editing;

internal static class Tokens
{
    /// <summary>The tokens of a stretch, with their places in its file. A file past the limit of length has none.</summary>
    public static List<Token> Of(Location stretch) =>
        stretch.Length > Limits.FileLength
            ? []
            : new Lexer(new(stretch.File.Path, stretch.Text))
                .ReadAll()
                .ConvertAll(token =>
                    token with
                    {
                        Location = new(stretch.File, stretch.Start + token.Location.Start, token.Location.Length),
                    }
                );

    public static List<Token> Of(string text) => Of(new Location(new("", text), 0, text.Length));

    public static Location Extent(IReadOnlyList<Token> tokens) => tokens[0].Location.To(tokens[^1].Location);
}
