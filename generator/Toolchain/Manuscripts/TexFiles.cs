using System.Text.RegularExpressions;
using ImperfectEpq.Language;

namespace ImperfectEpq.Toolchain;

/// <summary>Reads a manuscript and the files that it includes, which must lie in its folder or below.</summary>
internal sealed partial class TexFiles(string mainPath)
{
    private const int MostFiles = 500;

    private readonly SourceFiles _sources = new();
    private long _length;

    public IReadOnlyList<string> Paths => _sources.Paths;

    private string Folder => Path.GetDirectoryName(Path.GetFullPath(mainPath))!;

    public List<TexToken> ReadMain()
    {
        try
        {
            return Tokens(_sources.Read(mainPath));
        }
        catch (Exception error) when (SourceFiles.IsFileError(error))
        {
            throw ModelException.OfFile(mainPath, "read", error);
        }
    }

    /// <summary>The tokens of an included file, or else why it is not read.</summary>
    public (List<TexToken> Tokens, string? Fault) Include(string name, Location place)
    {
        if (Paths.Count >= MostFiles)
            throw new DiagnosticException(
                LatexErrors.ManuscriptTooLarge.At(place, $"it includes more than {MostFiles} files", "See whether a file includes itself.")
            );
        try
        {
            var written = Path.Combine(Path.GetDirectoryName(mainPath)!, name);
            if (!IsInside(written))
                return ([], "it lies outside the paper's folder, or behind a link");
            var path = Path.Exists(written + ".tex") ? written + ".tex" : written;
            return !IsInside(path) ? ([], "it is a link")
                : !File.Exists(path) ? ([], "there is no such file")
                : new FileInfo(path).Length == 0 ? ([], null) // A pipe has no length either, and would never end.
                : (Tokens(_sources.Read(path)), null);
        }
        catch (Exception error) when (SourceFiles.IsFileError(error))
        {
            return ([], "it cannot be read");
        }
    }

    [GeneratedRegex(@"\\verb\*?([^\sA-Za-z*])[^\r\n]{0,200}?\1|\\(url|href)\{[^{}\r\n]{0,500}\}")]
    private static partial Regex Literal();

    private bool IsInside(string path)
    {
        for (var own = Path.GetFullPath(path); own is not null; own = Path.GetDirectoryName(own))
        {
            if (own == Folder)
                return true;
            if (new FileInfo(own).LinkTarget is not null)
                return false;
        }

        return false;
    }

    private List<TexToken> Tokens(SourceFile file)
    {
        if ((_length += file.Text.Length) > Limits.FileLength)
            throw new DiagnosticException(SyntaxErrors.FileTooLarge.At(new(file, 0, 0), Limits.FileLength));
        file = new(file.Path, Literal().Replace(file.Text, literal => new(' ', literal.Length)));

        // A comment takes its line end with it.
        var tokens = TexLexer.Read(new(file, 0, file.Text.Length));
        return
        [
            .. tokens
                .Where((token, i) => !token.IsComment && !(token.IsBlank && i > 0 && tokens[i - 1].IsComment))
                .TakeWhile(token => token.Text != @"\endinput"),
        ];
    }
}
