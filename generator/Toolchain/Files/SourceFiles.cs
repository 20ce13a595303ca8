using ImperfectEpq.Language;

namespace ImperfectEpq.Toolchain;

/// <summary>Reads model files from the disk into a workspace.</summary>
internal sealed class SourceFiles
{
    // No encoding takes more than four bytes a character.
    private const int MostBytes = 4 * Limits.FileLength;

    private readonly List<string> _read = [];

    /// <param name="isOnDisk">Whether the first file has a place on the disk. If not, imports stay off the disk too.</param>
    public SourceFiles(bool isOnDisk = true) => (IsOnDisk, Workspace) = (isOnDisk, new(isOnDisk ? ReadImport : _ => null, Diagnostics));

    public bool IsOnDisk { get; }

    /// <summary>The paths of the files that have been read.</summary>
    public IReadOnlyList<string> Paths => _read;

    public DiagnosticBag Diagnostics { get; } = new();
    public Workspace Workspace { get; }

    public static bool IsFileError(Exception error) => error is IOException or UnauthorizedAccessException or ArgumentException;

    /// <summary>The audit of the paper that a shipped model comes from, or else the model's own file; null for any other name.</summary>
    public static string? AuditOfShipped(string model) =>
        ShippedFiles.PathOfModel(model) is not { } path ? null
        : RelativePath.Resolve(path, "audit.epq") is var audit && ShippedFiles.Contains(audit) ? audit
        : path;

    public FileSyntax Load(string path) => Workspace.Load(ShippedFiles.Contains(path) ? ShippedFiles.Read(path) : Read(path));

    /// <summary>Loads a file that the user named, and refuses one that cannot be read.</summary>
    public FileSyntax LoadOrRefuse(string path)
    {
        try
        {
            return Load(path);
        }
        catch (Exception error) when (IsFileError(error))
        {
            throw ModelException.OfFile(path, "read", error);
        }
    }

    private SourceFile? ReadImport(string path)
    {
        try
        {
            return Read(path);
        }
        catch (Exception error) when (IsFileError(error))
        {
            return null;
        }
    }

    // A pipe or a device has no length to ask for, so the limit is applied while reading.
    public SourceFile Read(string path)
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

        _read.Add(path);
        return new(path, SourceText.Decode(bytes.ToArray()));
    }
}
