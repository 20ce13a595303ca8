using ImperfectEpq.Language;

namespace ImperfectEpq.Cli;

/// <summary>Reads model files from the disk into a workspace.</summary>
internal sealed class SourceFiles
{
    // No encoding takes more than four bytes a character.
    private const int MostBytes = 4 * Limits.FileLength;

    private readonly Invocation _invocation;

    public SourceFiles(Invocation invocation) => (_invocation, Workspace) = (invocation, new(ReadImport, Diagnostics));

    public DiagnosticBag Diagnostics { get; } = new();
    public Workspace Workspace { get; }

    public FileSyntax Load(string path)
    {
        try
        {
            return Workspace.Load(ShippedFiles.Contains(path) ? ShippedFiles.Read(path) : Read(path));
        }
        catch (Exception error) when (BadInputException.IsFileError(error))
        {
            throw BadInputException.OfFile(path, "read", error);
        }
    }

    private SourceFile? ReadImport(string path)
    {
        try
        {
            return Read(path);
        }
        catch (Exception error) when (BadInputException.IsFileError(error))
        {
            return null;
        }
    }

    // A pipe or a device has no length to ask for, so the limit is applied while reading.
    private SourceFile Read(string path)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        using var bytes = new MemoryStream();
        var block = new byte[SourceText.SampleLength];
        for (int count; (count = file.Read(block)) > 0;)
        {
            bytes.Write(block, 0, count);
            if (bytes.Length > MostBytes)
                throw new DiagnosticException(SyntaxErrors.FileTooLarge.At(new(new(path, ""), 0, 0), Limits.FileLength));
        }

        _invocation.Inputs.Add(path);
        return new(path, SourceText.Decode(bytes.ToArray()));
    }
}
